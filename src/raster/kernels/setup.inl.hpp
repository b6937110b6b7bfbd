// Triangle setup: a packet's corners become edge functions and planes over one tile.
//
// Fixed-point edge functions with the top-left rule: Giesen, "Triangle rasterization in practice" (2013). Dropping the
// fraction's bits, so that 32-bit lanes suffice, is argued as in llvmpipe's lp_rast_tri_tmp.h.

struct PlaneLanes {
  Floats a, b, c;
};

HWY_INLINE PlaneLanes operator*(const PlaneLanes& p, Floats s) { return {p.a * s, p.b * s, p.c * s}; }
HWY_INLINE PlaneLanes operator+(const PlaneLanes& p, const PlaneLanes& q) { return {p.a + q.a, p.b + q.b, p.c + q.c}; }

HWY_INLINE void store(const PlaneLanes& plane, Planes<float>& to, size_t i) {
  store(plane.a, &to.a[i]);
  store(plane.b, &to.b[i]);
  store(plane.c, &to.c[i]);
}

/// One triangle's plane at the samples (x, y).
template <class T, class V>
HWY_INLINE V evaluate(const Planes<T>& planes, size_t lane, V x, V y) {
  return splat(planes.a[lane]) * x + (splat(planes.b[lane]) * y + splat(planes.c[lane]));
}

/// A packet's edge functions over one tile. A sample is covered where none is negative.
struct Edges {
  size_t count;
  std::array<Planes<int32_t>, 4> planes;  // under multisampling, at the multisample where each is highest
  std::array<std::array<Lanes<int32_t>, 4>, kMostMultisamples> multisample_offsets;
};

/// Moves an edge's c to its best multisample, and notes how much lower the others are. `sixteenths` is what c has
/// below its whole number.
HWY_INLINE Ints set_up_multisamples(Ints a, Ints b, Ints sixteenths, const SampleGrid& grid, Edges& edges, size_t k,
                                    size_t i) {
  Ints best = splat(INT32_MIN);
  for (int s = 0; s < grid.msaa; ++s) {
    const Ints offset = hn::ShiftRight<4>(sixteenths + a * splat(grid.pattern[s].x) + b * splat(grid.pattern[s].y));
    store(offset, &edges.multisample_offsets[s][k][i]);
    best = hn::Max(best, offset);
  }
  for (int s = 0; s < grid.msaa; ++s) {
    store(load(&edges.multisample_offsets[s][k][i]) - best, &edges.multisample_offsets[s][k][i]);
  }
  return best;
}

struct FixedPoints {
  Ints x, y;
};

/// Sets up edge k, and returns it in floats: in proportion to the screen-space barycentric of the corner opposite.
///
/// With the edge through (x0, y0), a sample is inside if a (x - x0) + b (y - y0) > 0, or = 0 on a top or left edge.
/// Samples lie on multiples of `one`, so the function can be divided by `one` and rounded down without changing any
/// sign. What remains is a i + b j + c for sample (i, j). Only c can overflow, and if it would, the edge is so far
/// from the tile that any large number of the same sign will do.
HWY_INLINE PlaneLanes set_up_edge(const FixedPoints& from, const FixedPoints& to, Floats area, const SampleGrid& grid,
                                  Edges& edges, size_t k, size_t i) {
  const int fraction_bits = grid.fraction_bits;
  const Ints flip = hn::BroadcastSignBit(as_ints(area));
  const Ints a = ((from.y - to.y) ^ flip) - flip;
  const Ints b = ((to.x - from.x) ^ flip) - flip;
  assert(within(a, -kWidestSpan, kWidestSpan) && within(b, -kWidestSpan, kWidestSpan));
  const auto top_left = hn::Or(a > splat(0), hn::And(a == splat(0), b > splat(0)));

  // (x0, y0) is split into the nearest sample and a rest, whose products fit 32 bits.
  assert(int64_t{kWidestSpan} << fraction_bits <= INT32_MAX);
  const Ints half = splat(1 << (fraction_bits - 1));
  const Ints sample_x = hn::ShiftRightSame(from.x + half, fraction_bits);
  const Ints sample_y = hn::ShiftRightSame(from.y + half, fraction_bits);
  const Ints rest = a * (hn::ShiftLeftSame(sample_x, fraction_bits) - from.x) +
                    b * (hn::ShiftLeftSame(sample_y, fraction_bits) - from.y);
  const Ints wrapped = as_ints(splat(0U) - as_words(a) * as_words(sample_x) - as_words(b) * as_words(sample_y));
  const Floats estimate = hn::Neg(to_float(a) * to_float(sample_x) + to_float(b) * to_float(sample_y));
  const auto fits = hn::Abs(estimate) < splat(0x1p30F);
  assert(within(hn::IfThenElseZero(fits, to_float(wrapped) - estimate), -0x1p28F, 0x1p28F));
  const Ints far_away = splat(1 << 30) | (as_ints(estimate) & splat(INT32_MIN));  // +-2^30
  const Ints whole = hn::IfThenElse(hn::RebindMask(kInts, fits), wrapped, far_away);

  const Ints sixteenths = hn::ShiftRightSame(rest - hn::IfThenZeroElse(top_left, splat(1)), fraction_bits - 4);
  const Ints part =
      grid.msaa == 1 ? hn::ShiftRight<4>(sixteenths) : set_up_multisamples(a, b, sixteenths, grid, edges, k, i);
  store(a, &edges.planes[k].a[i]);
  store(b, &edges.planes[k].b[i]);
  store(whole + part, &edges.planes[k].c[i]);
  const float per_unit = 1.F / static_cast<float>(1 << fraction_bits);
  return {to_float(a), to_float(b), unwrapped(wrapped, estimate) + to_float(rest) * splat(per_unit)};
}

struct DepthRanges {
  Floats nearest, farthest;
};

HWY_INLINE DepthRanges corner_depths(const Packet& packet, size_t i) {
  const Floats d0 = load(&packet.depth[0][i]);
  const Floats d1 = load(&packet.depth[1][i]);
  const Floats d2 = load(&packet.depth[2][i]);
  return {hn::Max(hn::Max(d0, d1), d2), hn::Min(hn::Min(d0, d1), d2)};
}

/// A depth that no part of each triangle is nearer than, even by its error and that of another like it.
HWY_INLINE Floats nearest_depths(const Packet& packet, size_t i) {
  if (packet.plan->fixed_depth) return splat(*packet.plan->fixed_depth);
  const auto [nearest, farthest] = corner_depths(packet, i);
  return nearest + most_depth_error(*packet.plan, nearest, farthest) * splat(2.F);
}

HWY_INLINE void set_up_depth(const Packet& packet, const std::array<PlaneLanes, 3>& screen_barycentrics,
                             Floats per_area, const SampleGrid& grid, Setup& setup, size_t i) {
  const DrawPlan& plan = *packet.plan;
  const DepthRanges corners = corner_depths(packet, i);
  Floats farthest = corners.farthest;
  Floats nearest = corners.nearest;
  // Measured from the farthest corner, so that no term is negative, and a corner close to the eye costs no precision.
  const auto rise = [&](int k) HWY_ATTR {
    return screen_barycentrics[k] * ((load(&packet.depth[k][i]) - farthest) * per_area);
  };
  PlaneLanes depth = rise(0) + rise(1) + rise(2);
  depth.c = depth.c + farthest;
  const Floats slope = hn::Abs(depth.a) + hn::Abs(depth.b);
  const Floats nearest_in_tile = hn::Min(hn::Abs(depth.c) + slope * splat(1.F * kTileSide), nearest);
  Floats error = hn::Min(depth_error(plan, slope, nearest_in_tile), most_depth_error(plan, nearest, farthest));
  if (plan.fixed_depth) {
    error = splat(0.F);
    nearest = farthest = splat(*plan.fixed_depth);
    depth = {error, error, nearest};
  } else if (plan.depth_offset_pixels != 0) {
    const Floats offset = slope * splat(plan.depth_offset_pixels * grid.ssaa) + nearest * splat(0x1p-16F);
    depth.c = depth.c - offset;
    nearest = nearest - offset;
    farthest = farthest - offset;
  }
  store(depth, setup.depth.plane, i);
  store(nearest, &setup.depth.nearest[i]);
  store(farthest, &setup.depth.farthest[i]);
  store(error, &setup.depth.error[i]);
  store(stamp_of(plan, error), &setup.stamp[i]);
  // A face that has been moved back has already made room for the lines on it.
  const bool is_bare_face = plan.stroke_radius == 0 && plan.depth_offset_pixels == 0;
  store(is_bare_face ? slope : splat(-plan.stroke_radius), &setup.spread[i]);
}

/// An attribute over w is linear on the screen, so each screen-space barycentric is scaled by its 1/w.
HWY_INLINE void set_up_barycentrics(const Packet& packet, std::array<PlaneLanes, 3> barycentrics, Floats per_area,
                                    Setup& setup, size_t i) {
  const Floats per_nearest = splat(1.F) / at_least(corner_depths(packet, i).nearest, kTiny);
#pragma GCC unroll 3
  for (int k = 0; k < 3; ++k) {
    barycentrics[k] =
        barycentrics[k] * (packet.plan->perspective ? load(&packet.depth[k][i]) * per_nearest * per_area : per_area);
  }
  store(barycentrics[0] + barycentrics[1] + barycentrics[2], setup.weight, i);
  if (packet.barycentrics == nullptr) {
    store(barycentrics[1], setup.barycentrics[0], i);
    store(barycentrics[2], setup.barycentrics[1], i);
    return;
  }
  const CornerBarycentrics& share = *packet.barycentrics;
  for (int k = 1; k < 3; ++k) {
    store(barycentrics[0] * load(&share[0][k][i]) + barycentrics[1] * load(&share[1][k][i]) +
              barycentrics[2] * load(&share[2][k][i]),
          setup.barycentrics[k - 1], i);
  }
}

/// A packet's corners, measured from the tile's first sample.
HWY_INLINE ScreenTriangles corners_in_tile(const Packet& packet, const Tile& tile, size_t i) {
  const int bits = tile.view->grid.fraction_bits;
  ScreenTriangles t;
#pragma GCC unroll 3
  for (int k = 0; k < 3; ++k) {
    t.x[k] = load(&packet.x[k][i]) - splat(tile.samples.x << bits);
    t.y[k] = load(&packet.y[k][i]) - splat(tile.samples.y << bits);
  }
  return t;
}

HWY_NOINLINE void set_up(const Packet& packet, const Tile& tile, Edges& edges, Setup& setup) {
  const SampleGrid& grid = tile.view->grid;
  const Floats one = splat(static_cast<float>(grid.one()));
  edges.count = packet.shape == ScreenShape::kTriangle ? 3 : 4;
  uint32_t clockwise = 0;
  for (size_t i = 0; i < kPacketLanes; i += kLanes) {
    if (!has_lanes(setup.lanes, i)) continue;
    const ScreenTriangles t = corners_in_tile(packet, tile, i);
    const std::array<FixedPoints, 3> corners{{{t.x[0], t.y[0]}, {t.x[1], t.y[1]}, {t.x[2], t.y[2]}}};
    const Floats area = doubled_area(t);
    clockwise |= bits_of(area > splat(0.F)) << i;
    std::array<PlaneLanes, 3> screen_barycentrics;
    screen_barycentrics[1] = set_up_edge(corners[2], corners[0], area, grid, edges, 1, i);
    screen_barycentrics[2] = set_up_edge(corners[0], corners[1], area, grid, edges, 2, i);
    if (packet.shape == ScreenShape::kTriangle) {
      screen_barycentrics[0] = set_up_edge(corners[1], corners[2], area, grid, edges, 0, i);
    } else {
      const FixedPoints fourth{fourth_corner(t.x), fourth_corner(t.y)};
      set_up_edge(corners[1], fourth, area, grid, edges, 0, i);
      set_up_edge(fourth, corners[2], area, grid, edges, 3, i);
      screen_barycentrics[0] = (screen_barycentrics[1] + screen_barycentrics[2]) * splat(-1.F);
      screen_barycentrics[0].c = screen_barycentrics[0].c + hn::Abs(area) / one;
    }
    const Floats per_area = one / hn::Abs(area);
    set_up_depth(packet, screen_barycentrics, per_area, grid, setup, i);
    set_up_barycentrics(packet, screen_barycentrics, per_area, setup, i);
    store(load(&packet.primitive[i]), &setup.primitive[i]);
  }
  setup.plan = packet.plan;
  const bool has_sides = packet.plan->primitive == geometry::Primitive::kTriangle;
  setup.back_faces = !has_sides ? 0 : packet.plan->mirrored ? ~clockwise : clockwise;
}
