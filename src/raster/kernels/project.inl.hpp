// The geometry stages for a cluster of triangles: project its vertices, cull its triangles, bin those that are left.
//
// Guard-band clipping: a triangle that crosses only the picture's sides is not cut, so long as its corners fit the
// fixed-point range. See "Guard Band Clipping" in Microsoft's Windows driver documentation.

/// In `ScreenVertex::outside`: the vertex needs the clipper. The bits below stand each for a plane that it is beyond.
constexpr uint32_t kNeedsClipping = 1U << 31;
/// The vector path keeps a little inside the guard band, so that it never accepts a vertex that the clipper would cut.
constexpr double kGuardMargin = 0.99;

/// A draw's matrices and planes, from local coordinates, in floats.
struct Projector {
  Projector(const DrawPlan& draw_plan, const SampleGrid& sample_grid)
      : plan(draw_plan),
        grid(sample_grid),
        clip_x(to_floats(plan.clip_from_local.row(0))),
        clip_y(to_floats(plan.clip_from_local.row(1))),
        clip_w(to_floats(plan.clip_from_local.row(3))),
        parallel_depth(to_floats(pull_back(kParallelDepthRow, plan.clip_from_local))) {}

  const DrawPlan& plan;
  const SampleGrid& grid;
  Float4 clip_x, clip_y, clip_w, parallel_depth;
};

using ScreenVertices = std::array<ScreenVertex, Cluster::kMostVertices>;

HWY_INLINE Floats3 local_position(const Cluster& cluster, size_t i) {
  const float* x = cluster.local_positions + i;
  return {load(x), load(x + cluster.vertex_count), load(x + 2 * cluster.vertex_count)};
}

/// The clip stage's outcodes, with a bit more for each of the draw's own planes while bits last.
inline void find_outcodes(const DrawPlan& plan, const SampleGrid& grid, const Cluster& cluster, uint32_t* outside) {
  const auto mark = [&](Vec4 local_plane, uint32_t bits) HWY_ATTR {
    const Float4 plane = to_floats(local_plane);
    for (size_t i = 0; i < cluster.vertex_count; i += kLanes) {
      const auto inside = hn::RebindMask(kWords, apply_row(plane, local_position(cluster, i)) >= splat(0.F));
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

/// Model, look-at and projection in one matrix, then the divide and the screen.
inline void project_vertices(const Projector& projector, const Cluster& cluster, const uint32_t* outside,
                             ScreenVertices& vertices) {
  const Float4 x_row = to_floats(projector.grid.fixed_from_ndc.row(0));
  const Float4 y_row = to_floats(projector.grid.fixed_from_ndc.row(1));
  // The bounds matter only for vertices that go to the clipper, and for overflow.
  const auto snap = [](Floats fixed) HWY_ATTR {
    return as_words(hn::NearestInt(at_most(at_least(fixed, -kWidestSpan), kWidestSpan)));
  };
  for (size_t i = 0; i < cluster.vertex_count; i += kLanes) {
    const Floats3 local = local_position(cluster, i);
    const Floats inverse_w = splat(1.F) / apply_row(projector.clip_w, local);
    const Floats ndc_x = apply_row(projector.clip_x, local) * inverse_w;
    const Floats ndc_y = apply_row(projector.clip_y, local) * inverse_w;
    const Floats depth =
        projector.plan.perspective ? inverse_w : apply_row(projector.parallel_depth, local) * inverse_w;
    store_records({snap(ndc_x * splat(x_row[0]) + splat(x_row[3])), snap(ndc_y * splat(y_row[1]) + splat(y_row[3])),
                   as_words(depth), outside != nullptr ? load(outside + i) : splat(0U)},
                  &vertices[i]);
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

struct SampleBoxes {
  Ints min_x, min_y, max_x, max_y;

  HWY_INLINE uint32_t empty_bits() const { return bits_of(hn::Or(min_x > max_x, min_y > max_y)); }
};

/// The samples whose centres lie in each triangle's box, within a grid of this size at the origin.
HWY_INLINE SampleBoxes sample_boxes(const ScreenTriangles& t, int fraction_bits, int width, int height) {
  const auto first = [&](const std::array<Ints, 3>& v) HWY_ATTR {
    const Ints least = hn::Min(hn::Min(v[0], v[1]), v[2]);
    return hn::Max(hn::ShiftRightSame(least + splat((1 << fraction_bits) - 1), fraction_bits), splat(0));
  };
  const auto last = [&](const std::array<Ints, 3>& v, int size) HWY_ATTR {
    return hn::Min(hn::ShiftRightSame(hn::Max(hn::Max(v[0], v[1]), v[2]), fraction_bits), splat(size - 1));
  };
  return {first(t.x), first(t.y), last(t.x, width), last(t.y, height)};
}

struct TriangleList {
  std::array<uint16_t, Cluster::kMostPrimitives + 2 * kPacketLanes> numbers;
  size_t count = 0;
};

/// Lists the triangles that face the right way and may cover a sample, and apart from them those to be cut.
inline void cull_triangles(const Projector& projector, const Cluster& cluster, const ScreenVertices& vertices,
                           TriangleList& whole, TriangleList& to_cut) {
  const SampleGrid& grid = projector.grid;
  const Faces faces = projector.plan.faces;
  const bool clockwise_is_shown = faces == Faces::kBoth || (faces == Faces::kFront) == projector.plan.mirrored;
  const bool anticlockwise_is_shown = faces == Faces::kBoth || !clockwise_is_shown;
  std::array<uint16_t, Cluster::kMostPrimitives / kPacketLanes> whole_bits;
  for (uint32_t first = 0; first < cluster.primitive_count; first += kPacketLanes) {
    uint32_t keep = 0;
    uint32_t cut = 0;
    for (size_t i = 0; i < kPacketLanes; i += kLanes) {
      const Cluster::Corners* corners = cluster.corners + first + i;
      ScreenTriangles triangles;
      Words outside_any = splat(0U);
      Words outside_all = splat(~kNeedsClipping);
#pragma GCC unroll 3
      for (int k = 0; k < 3; ++k) {
        const Records v = load_records([&](size_t lane) HWY_ATTR { return load_quad(&vertices[corners[lane][k]]); });
        triangles.x[k] = as_ints(v.a);
        triangles.y[k] = as_ints(v.b);
        outside_any = outside_any | v.d;
        outside_all = outside_all & v.d;
      }
      const Floats area = doubled_area(triangles);
      const uint32_t shown = (clockwise_is_shown ? bits_of(area > splat(0.F)) : 0) |
                             (anticlockwise_is_shown ? bits_of(area < splat(0.F)) : 0);
      const uint32_t accepted = bits_of(outside_any == splat(0U));
      const uint32_t empty = sample_boxes(triangles, grid.fraction_bits, grid.width, grid.height).empty_bits();
      keep |= (accepted & shown & ~empty) << i;
      cut |= (~accepted & bits_of(outside_all == splat(0U))) << i;
    }
    const uint32_t real = (1U << std::min<uint32_t>(kPacketLanes, cluster.primitive_count - first)) - 1;
    whole_bits[first / kPacketLanes] = keep & real;
    if (cut != 0) to_cut.count += list_places<4>(cut & real, first, &to_cut.numbers[to_cut.count]);
  }
  for (uint32_t first = 0; first < cluster.primitive_count; first += kPacketLanes) {
    whole.count += list_places<4>(whole_bits[first / kPacketLanes], first, &whole.numbers[whole.count]);
  }
}

/// Bins up to 16 triangles. `numbers` has 16 entries all the same.
inline void bin_packet(const Projector& projector, const Cluster& cluster, const ScreenVertices& vertices,
                       const uint16_t* numbers, size_t count, BinWriter& bins) {
  const SampleGrid& grid = projector.grid;
  Packet& packet = bins.new_packet();
  packet.plan = &projector.plan;
  packet.barycentrics = nullptr;
  packet.count = count;
  SampleBoxes all{splat(grid.width), splat(grid.height), splat(0), splat(0)};
  for (size_t i = 0; i < kPacketLanes; i += kLanes) {
    ScreenTriangles triangles;
#pragma GCC unroll 3
    for (int k = 0; k < 3; ++k) {
      const Records v = load_records(
          [&](size_t lane) HWY_ATTR { return load_quad(&vertices[cluster.corners[numbers[i + lane]][k]]); });
      store(triangles.x[k] = as_ints(v.a), &packet.x[k][i]);
      store(triangles.y[k] = as_ints(v.b), &packet.y[k][i]);
      store(as_floats(v.c), &packet.depth[k][i]);
    }
    store(as_words(load(numbers + i)) + splat(cluster.first_primitive), &packet.primitive[i]);
    const SampleBoxes boxes = sample_boxes(triangles, grid.fraction_bits, grid.width, grid.height);
    all = {hn::Min(all.min_x, boxes.min_x), hn::Min(all.min_y, boxes.min_y), hn::Max(all.max_x, boxes.max_x),
           hn::Max(all.max_y, boxes.max_y)};
  }
  bins.add(packet, {hn::GetLane(hn::MinOfLanes(kInts, all.min_x)), hn::GetLane(hn::MinOfLanes(kInts, all.min_y)),
                    hn::GetLane(hn::MaxOfLanes(kInts, all.max_x)), hn::GetLane(hn::MaxOfLanes(kInts, all.max_y))});
}

/// Merges the two lists, since the later of two triangles in one plane must reach the tiles later.
inline void bin_in_order(const Projector& projector, const Cluster& cluster, const ScreenVertices& vertices,
                         const TriangleList& whole, const TriangleList& to_cut, PrimitiveAssembler& assembler,
                         BinWriter& bins) {
  size_t binned = 0;
  const auto bin_whole = [&](size_t end) HWY_ATTR {
    if (binned < end) assembler.flush();
    for (; binned + kPacketLanes <= end; binned += kPacketLanes)
      bin_packet(projector, cluster, vertices, &whole.numbers[binned], kPacketLanes, bins);
    if (binned == end) return;
    std::array<uint16_t, kPacketLanes> rest;
    for (size_t lane = 0; lane < kPacketLanes; ++lane) rest[lane] = whole.numbers[std::min(binned + lane, end - 1)];
    bin_packet(projector, cluster, vertices, rest.data(), end - binned, bins);
    binned = end;
  };
  for (const uint16_t number : std::span(to_cut.numbers).first(to_cut.count)) {
    size_t end = binned;
    while (end < whole.count && whole.numbers[end] < number) ++end;
    bin_whole(end);
    const Cluster::Corners& corners = cluster.corners[number];
    assembler.add_cut_triangle(cluster.first_primitive + number,
                               {vertices[corners[0]], vertices[corners[1]], vertices[corners[2]]});
  }
  bin_whole(whole.count);
  assembler.flush();
}

inline void bin_triangles(const DrawPlan& plan, std::span<const Cluster> clusters, const SampleGrid& grid,
                          PrimitiveAssembler& assembler, BinWriter& bins) {
  const Projector projector(plan, grid);
  const bool has_own_planes = !plan.environment->world_clip_planes.empty();
  alignas(64) ScreenVertices vertices;
  alignas(64) std::array<uint32_t, Cluster::kMostVertices> outside;
  for (const Cluster& cluster : clusters) {
    const ClipBox box(plan.clip_from_local, cluster.local_bounds);
    if (box.is_outside(1)) continue;
    assert(cluster.vertex_count <= Cluster::kMostVertices && cluster.vertex_count % kPacketLanes == 0);
    const bool may_be_cut = has_own_planes || !box.is_inside(grid.guard_band * kGuardMargin * kGuardMargin);
    if (may_be_cut) {
      outside.fill(0);
      find_outcodes(plan, grid, cluster, outside.data());
    }
    project_vertices(projector, cluster, may_be_cut ? outside.data() : nullptr, vertices);

    TriangleList whole;
    TriangleList to_cut;
    cull_triangles(projector, cluster, vertices, whole, to_cut);
    assert(whole.count + to_cut.count <= cluster.primitive_count);
    bin_in_order(projector, cluster, vertices, whole, to_cut, assembler, bins);
  }
}
