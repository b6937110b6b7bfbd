// The geometry stages for a cluster of lines, 16 at a time. Their shapes are those of stages/rasterize.cpp.

/// Corners 0 and 2 are at a line's start.
constexpr CornerBarycentrics kLineBarycentrics = in_every_lane({{{1, 0, 0}, {0, 1, 0}, {1, 0, 0}}});

/// A thin line is one pixel thick along its minor axis, so it lights the pixels that a DDA would. A wide one is a
/// rectangle. Unless they stop at their ends they reach half a pixel further, to take in the end pixels.
HWY_INLINE ScreenTriangles widen_lines(const Projector& projector, const ScreenPlaces& from, const ScreenPlaces& to) {
  const float half_pixel = static_cast<float>(projector.grid.ssaa * projector.grid.one()) / 2;
  const float width = projector.plan.draw->stroke.size;
  // Snapping makes a true diagonal exact for a thin line, but would turn a wide one that is very short.
  const Floats delta_y = width > 1 ? to.unsnapped_y - from.unsnapped_y : to_float(to.y - from.y);
  Floats delta_x = width > 1 ? to.unsnapped_x - from.unsnapped_x : to_float(to.x - from.x);
  const auto is_dot = hn::Abs(delta_x) + hn::Abs(delta_y) < splat(1e-6F);
  delta_x = hn::IfThenElse(is_dot, splat(1.F), delta_x);
  const auto is_shallow = hn::Abs(delta_x) >= hn::Abs(delta_y);
  Floats across_x = hn::IfThenZeroElse(is_shallow, splat(half_pixel));
  Floats across_y = hn::IfThenElseZero(is_shallow, splat(half_pixel));
  if (width > 1) {
    const Floats scale = splat(width * half_pixel) / hn::Sqrt(delta_x * delta_x + delta_y * delta_y);
    across_x = hn::Neg(delta_y * scale);
    across_y = delta_x * scale;
  }
  const Floats reach = splat(stops_at_its_ends(projector.plan, projector.grid) ? 0 : half_pixel) /
                       hn::Max(hn::Abs(delta_x), hn::Abs(delta_y));
  const auto corners = [&](Ints start, Ints end, Floats delta, Floats across) HWY_ATTR {
    const Ints along = hn::NearestInt(delta * reach);
    const Ints side = hn::NearestInt(across);
    const Ints nudge = splat(kStrokeNudge);
    return std::array{start - along - side + nudge, end + along - side + nudge, start - along + side + nudge};
  };
  return {corners(from.x, to.x, delta_x, across_x), corners(from.y, to.y, delta_y, across_y)};
}

/// Bins those of 16 lines that `lanes` names and that may cover a sample.
inline void bin_line_packet(const Projector& projector, const StrokeVertices& starts, const StrokeVertices& ends,
                            size_t first, uint32_t first_primitive, uint32_t lanes, BinWriter& bins) {
  Packet packet;
  packet.plan = &projector.plan;
  packet.barycentrics = &kLineBarycentrics;
  packet.lanes = 0;
  packet.shape = ScreenShape::kParallelogram;
  Boxes all = no_boxes();
  for (size_t i = 0; i < kPacketLanes; i += kLanes) {
    const auto is_wanted = hn::RebindMask(kInts, mask_of(lanes, i));
    const auto project = [&](const StrokeVertices& vertices) HWY_ATTR {
      const ScreenPlaces at = projector.project(vertices.local(first + i));
      return ScreenPlaces{hn::IfThenElseZero(is_wanted, at.x), hn::IfThenElseZero(is_wanted, at.y), at.depth,
                          at.unsnapped_x, at.unsnapped_y};
    };
    const ScreenPlaces from = project(starts);
    const ScreenPlaces to = project(ends);
    const ScreenTriangles corners = widen_lines(projector, from, to);
#pragma GCC unroll 3
    for (size_t k = 0; k < 3; ++k) {
      store(corners.x[k], &packet.x[k][i]);
      store(corners.y[k], &packet.y[k][i]);
      store(k == 1 ? to.depth : from.depth, &packet.depth[k][i]);
    }
    store(as_words(lane_numbers(i)) + splat(first_primitive), &packet.primitive[i]);

    const Boxes samples = samples_in(box_around(corners, packet.shape), projector.grid, projector.grid.all_samples());
    const auto has_area = hn::RebindMask(kInts, doubled_area(corners) != splat(0.F));
    const auto kept = hn::AndNot(samples.is_empty(), hn::And(is_wanted, has_area));
    const Boxes grown = all.joined(samples);
    all = {hn::IfThenElse(kept, grown.min_x, all.min_x), hn::IfThenElse(kept, grown.min_y, all.min_y),
           hn::IfThenElse(kept, grown.max_x, all.max_x), hn::IfThenElse(kept, grown.max_y, all.max_y)};
    packet.lanes |= bits_of(kept) << i;
  }
  if (packet.lanes != 0) bins.add(bins.new_packet() = packet, all.around_all_lanes());
}

inline void bin_lines(const Projector& projector, const Cluster& cluster, bool may_be_cut,
                      PrimitiveAssembler& assembler, BinWriter& bins) {
  const Stroke& stroke = projector.plan.draw->stroke;
  // The corners must fit what the vector path leaves of the guard band.
  const bool is_plain =
      stroke.dashes == 0xFFFFFFFF &&
      (stroke.size + 2.0) * projector.grid.ssaa * projector.grid.one() < (1 - kGuardMargin) * kWidestSpan;
  const StrokeVertices starts(projector, cluster, 0, may_be_cut);
  const StrokeVertices ends(projector, cluster, 1, may_be_cut);
  for (uint32_t first = 0; first < cluster.primitive_count; first += kPacketLanes) {
    uint32_t accepted = 0;
    uint32_t lanes = 0;  // not rejected
    for (size_t i = 0; i < kPacketLanes; i += kLanes) {
      const Words start = starts.outside(first + i);
      const Words end = ends.outside(first + i);
      accepted |= bits_of((start | end) == splat(0U)) << i;
      lanes |= bits_of((start & end & splat(~kNeedsClipping)) == splat(0U)) << i;
    }
    lanes &= first_lanes(cluster.primitive_count - first);
    // Lines must reach the tiles in order, so one that is cut takes the other 15 with it.
    if (is_plain && (lanes & ~accepted) == 0) {
      assembler.flush();
      bin_line_packet(projector, starts, ends, first, cluster.first_primitive + first, lanes, bins);
      continue;
    }
    for (; lanes != 0; lanes &= lanes - 1)
      assembler.add_line(cluster.first_primitive + first + std::countr_zero(lanes));
  }
  assembler.flush();
}
