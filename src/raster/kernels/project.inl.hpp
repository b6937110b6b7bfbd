// The geometry stages that triangles, lines and points share: outcodes, projection, areas and boxes.
//
// Guard-band clipping: a triangle that crosses only the picture's sides is not cut, so long as its corners fit the
// fixed-point range. See "Guard Band Clipping" in Microsoft's Windows driver documentation.

/// In `ScreenVertex::outside`: the vertex needs the clipper. The bits below stand each for a plane that it is beyond.
constexpr uint32_t kNeedsClipping = 1U << 31;
/// The vector path keeps a little inside the guard band, so that it never accepts a vertex that the clipper would cut.
constexpr double kGuardMargin = 0.99;

struct ScreenPlaces {
  Ints x, y;  // fixed point
  Floats depth;
  Floats unsnapped_x, unsnapped_y;
};

/// A draw's matrices and planes, from local coordinates, in floats.
struct Projector {
  Projector(const DrawPlan& draw_plan, const SampleGrid& sample_grid)
      : plan(draw_plan),
        grid(sample_grid),
        clip_x(to_floats(plan.clip_from_local.row(0))),
        clip_y(to_floats(plan.clip_from_local.row(1))),
        clip_w(to_floats(plan.clip_from_local.row(3))),
        parallel_depth(to_floats(pull_back(kParallelDepthRow, plan.clip_from_local))),
        fixed_x(to_floats(grid.fixed_from_ndc.row(0))),
        fixed_y(to_floats(grid.fixed_from_ndc.row(1))) {}

  /// Model, look-at and projection in one matrix, then the divide and the screen.
  HWY_INLINE ScreenPlaces project(const Floats3& local) const {
    // The bounds matter only for vertices that go to the clipper, and for overflow.
    const auto bounded = [](Floats fixed) HWY_ATTR { return at_most(at_least(fixed, -kWidestSpan), kWidestSpan); };
    const Floats inverse_w = splat(1.F) / apply_row(clip_w, local);
    const Floats x = bounded(apply_row(clip_x, local) * inverse_w * splat(fixed_x[0]) + splat(fixed_x[3]));
    const Floats y = bounded(apply_row(clip_y, local) * inverse_w * splat(fixed_y[1]) + splat(fixed_y[3]));
    return {hn::NearestInt(x), hn::NearestInt(y),
            plan.perspective ? inverse_w : apply_row(parallel_depth, local) * inverse_w, x, y};
  }

  /// Whether any vertex in the box may be beyond a plane.
  bool may_cut(const ClipBox& box) const {
    return !plan.environment->world_clip_planes.empty() ||
           !box.is_inside(grid.guard_band * kGuardMargin * kGuardMargin);
  }

  const DrawPlan& plan;
  const SampleGrid& grid;
  Float4 clip_x, clip_y, clip_w, parallel_depth;
  Float4 fixed_x, fixed_y;
};

/// Every x, then every y, then every z.
struct LocalPositions {
  HWY_INLINE Floats3 operator[](size_t i) const {
    return {load(values + i), load(values + count + i), load(values + 2 * count + i)};
  }

  const float* values;
  size_t count;  // a multiple of 16
};

/// The clip stage's outcodes, with a bit more for each of the draw's own planes while bits last.
inline void find_outcodes(const DrawPlan& plan, const SampleGrid& grid, const LocalPositions positions,
                          uint32_t* outside) {
  std::fill_n(outside, positions.count, 0);
  const auto mark = [&](Vec4 local_plane, uint32_t bits) HWY_ATTR {
    const Float4 plane = to_floats(local_plane);
    for (size_t i = 0; i < positions.count; i += kLanes) {
      const auto inside = hn::RebindMask(kWords, apply_row(plane, positions[i]) >= splat(0.F));
      store(load(outside + i) | hn::IfThenZeroElse(inside, splat(bits)), outside + i);
    }
  };
  const std::array<Vec4, 6> planes = frustum_planes(grid.guard_band * kGuardMargin);
  uint32_t bit = 1;
  for (const Vec4& plane : planes) {
    mark(pull_back(plane, plan.clip_from_local), kNeedsClipping | bit);
    bit <<= 1;
  }
  if (plan.space != Space::kWorld) return;
  for (const Vec4& plane : plan.environment->world_clip_planes) {
    mark(pull_back(pull_back(plane, plan.draw->world_from_object), translation(plan.mesh->origin)),
         kNeedsClipping | bit);
    bit <<= 1;
  }
}

/// A triangle in each lane.
struct ScreenTriangles {
  std::array<Ints, 3> x, y;
};

/// A whole number to a float's precision, from its low 32 bits and an estimate that has lost them to cancellation.
HWY_INLINE Floats unwrapped(Ints wrapped, Floats estimate) {
  const Floats low = to_float(wrapped);
  const Floats rounder = splat(0x1.8p55F);  // adding it rounds to a multiple of 2^32
  return low + (((estimate - low) + rounder) - rounder);
}

/// Twice the signed area, positive if clockwise on the screen. Its sign is exact.
HWY_INLINE Floats doubled_area(const ScreenTriangles& t) {
  const Ints x1 = t.x[1] - t.x[0];
  const Ints y1 = t.y[1] - t.y[0];
  const Ints x2 = t.x[2] - t.x[0];
  const Ints y2 = t.y[2] - t.y[0];
  const Floats estimate = to_float(x1) * to_float(y2) - to_float(y1) * to_float(x2);
  const Ints wrapped = as_ints(as_words(x1) * as_words(y2) - as_words(y1) * as_words(x2));
  const Floats area = unwrapped(wrapped, estimate);
  assert(within(area - estimate, -0x1p28F, 0x1p28F));
  return area;
}

/// The corner of a parallelogram that is opposite corner 0.
HWY_INLINE Ints fourth_corner(const std::array<Ints, 3>& corners) { return corners[1] + corners[2] - corners[0]; }

/// Inclusive, in any unit.
struct Boxes {
  Ints min_x, min_y, max_x, max_y;

  HWY_INLINE auto is_empty() const { return hn::Or(min_x > max_x, min_y > max_y); }
  HWY_INLINE Boxes joined(const Boxes& other) const {
    return {hn::Min(min_x, other.min_x), hn::Min(min_y, other.min_y), hn::Max(max_x, other.max_x),
            hn::Max(max_y, other.max_y)};
  }
  HWY_INLINE Span2 around_all_lanes() const {
    return {hn::GetLane(hn::MinOfLanes(kInts, min_x)), hn::GetLane(hn::MinOfLanes(kInts, min_y)),
            hn::GetLane(hn::MaxOfLanes(kInts, max_x)), hn::GetLane(hn::MaxOfLanes(kInts, max_y))};
  }
};

HWY_INLINE Boxes no_boxes() { return {splat(INT32_MAX), splat(INT32_MAX), splat(INT32_MIN), splat(INT32_MIN)}; }

HWY_INLINE Boxes box_around(const ScreenTriangles& t, ScreenShape shape) {
  const auto corner = [](Ints x, Ints y) HWY_ATTR { return Boxes{x, y, x, y}; };
  const Boxes three = corner(t.x[0], t.y[0]).joined(corner(t.x[1], t.y[1])).joined(corner(t.x[2], t.y[2]));
  return shape == ScreenShape::kTriangle ? three : three.joined(corner(fourth_corner(t.x), fourth_corner(t.y)));
}

/// The samples, among those of `bounds`, that fixed-point boxes may cover.
HWY_INLINE Boxes samples_in(const Boxes& fixed, const SampleGrid& grid, const Span2& bounds) {
  const auto first = [&](Ints least, int32_t bound) HWY_ATTR {
    return hn::Max(hn::ShiftRightSame(least + splat(grid.one() - 1 - grid.reach), grid.fraction_bits), splat(bound));
  };
  const auto last = [&](Ints most, int32_t bound) HWY_ATTR {
    return hn::Min(hn::ShiftRightSame(most + splat(grid.reach), grid.fraction_bits), splat(bound));
  };
  return {first(fixed.min_x, bounds.min_x), first(fixed.min_y, bounds.min_y), last(fixed.max_x, bounds.max_x),
          last(fixed.max_y, bounds.max_y)};
}
