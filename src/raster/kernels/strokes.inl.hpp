// The geometry stages for lines and points. Each becomes one parallelogram on the screen, 16 at a time. Their shapes
// are those of stages/, which has them in plain code.

/// One end of each line of a cluster, or each of its points.
class StrokeVertices {
 public:
  HWY_INLINE StrokeVertices(const Projector& projector, const Cluster& cluster, size_t end, bool may_be_cut)
      : count_((cluster.primitive_count + kPacketLanes - 1) / kPacketLanes * kPacketLanes) {
    const geometry::Mesh& mesh = *projector.plan.mesh;
    const size_t corners = mesh.corners_per_primitive();
    const uint32_t* indices = &mesh.indices[cluster.first_primitive * corners + end];
    const Float3* positions = mesh.positions.data();
    for (size_t i = 0, last = cluster.primitive_count - 1; i < count_; ++i) {
      const Float3 position = positions[indices[std::min(i, last) * corners]];
      values_[i] = position[0];
      values_[count_ + i] = position[1];
      values_[2 * count_ + i] = position[2];
    }
    if (may_be_cut) {
      find_outcodes(projector.plan, projector.grid, {values_.data(), count_}, outside_.data());
    } else {
      outside_.fill(0);
    }
  }

  HWY_INLINE Floats3 local(size_t i) const { return LocalPositions{values_.data(), count_}[i]; }
  HWY_INLINE Words outside(size_t i) const { return load(&outside_[i]); }

 private:
  size_t count_;
  alignas(64) std::array<float, 3 * Cluster::kMostPrimitives> values_;
  alignas(64) std::array<uint32_t, Cluster::kMostPrimitives> outside_;
};

/// The same shares in every lane.
constexpr CornerBarycentrics in_every_lane(const std::array<Float3, 3>& shares) {
  CornerBarycentrics lanes{};
  for (size_t k = 0; k < 3; ++k) {
    for (size_t j = 0; j < 3; ++j) lanes[k][j].fill(shares[k][j]);
  }
  return lanes;
}

/// Corners 0 and 2 are at a line's start.
constexpr CornerBarycentrics kLineBarycentrics = in_every_lane({{{1, 0, 0}, {0, 1, 0}, {1, 0, 0}}});
/// A point has one vertex, so its barycentrics are free to say where a sample is in its square: (1 - s/2 - t/2, s/2,
/// t/2). Corner 0 is at the top left.
constexpr CornerBarycentrics kPointBarycentrics = in_every_lane({{{0.5F, 0, 0.5F}, {0, 0.5F, 0.5F}, {1, 0, 0}}});

/// A thin line is one pixel thick along its minor axis, so it lights the pixels that a DDA would. A wide one is a
/// rectangle. Unless they stop at their ends they reach half a pixel further, to take in the end pixels.
HWY_INLINE ScreenTriangles widen_lines(const Projector& projector, const ScreenPlaces& from, const ScreenPlaces& to) {
  const float half_pixel = static_cast<float>(projector.grid.ssaa * projector.grid.one()) / 2;
  const float width = projector.plan.draw->stroke.size;
  const Floats delta_y = to_float(to.y - from.y);
  const auto is_dot = hn::RebindMask(kFloats, hn::And(to.x == from.x, to.y == from.y));
  const Floats delta_x = hn::IfThenElse(is_dot, splat(1.F), to_float(to.x - from.x));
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
      return ScreenPlaces{hn::IfThenElseZero(is_wanted, at.x), hn::IfThenElseZero(is_wanted, at.y), at.depth};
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

/// In fixed point.
HWY_INLINE Ints point_radii(const Projector& projector, const Floats3& local) {
  const Stroke& stroke = projector.plan.draw->stroke;
  Floats divisor = splat(stroke.attenuation[0]);
  if (stroke.attenuation[1] != 0 || stroke.attenuation[2] != 0) {
    const Floats3 position = apply_rows(projector.plan.shading_from_local, local);
    divisor = polynomial<3>(hn::Sqrt(dot(position, position)), stroke.attenuation);
  }
  // A point under a pixel would come and go between the samples.
  const Floats size = at_least(at_most(at_least(splat(stroke.size) / divisor, stroke.min_size), stroke.max_size), 1);
  const float half_pixel = static_cast<float>(projector.grid.ssaa * projector.grid.one()) / 2;
  return hn::NearestInt(at_most(size * splat(half_pixel), kWidestSpan));
}

inline void bin_points(const Projector projector, const Cluster& cluster, bool may_be_cut, BinWriter& bins) {
  const SampleGrid& grid = projector.grid;
  const StrokeVertices vertices(projector, cluster, 0, may_be_cut);
  using Column = std::array<int32_t, Cluster::kMostPrimitives>;
  Column x, y, radius, first_tile, more_across, more_down;
  std::array<float, Cluster::kMostPrimitives> depth;
  std::array<uint16_t, Cluster::kMostPrimitives + kPacketLanes> kept;
  size_t kept_count = 0;
  const auto tile_of = [per_step = 1.F / static_cast<float>(grid.tile_step)](Ints sample)
                           HWY_ATTR { return to_int((to_float(sample) + splat(0.5F)) * splat(per_step)); };
  for (uint32_t first = 0; first < cluster.primitive_count; first += kPacketLanes) {
    uint32_t lanes = 0;
    for (size_t i = first; i < first + kPacketLanes; i += kLanes) {
      const ScreenPlaces at = projector.project(vertices.local(i));
      const Ints center_x = at.x + splat(kStrokeNudge);
      const Ints center_y = at.y + splat(kStrokeNudge);
      const Ints r = point_radii(projector, vertices.local(i));
      const Boxes samples =
          samples_in({center_x - r, center_y - r, center_x + r, center_y + r}, grid, grid.all_samples());
      store(center_x, &x[i]);
      store(center_y, &y[i]);
      store(r, &radius[i]);
      store(at.depth, &depth[i]);
      store(tile_of(samples.min_y) * splat(grid.tiles_across) + tile_of(samples.min_x), &first_tile[i]);
      store(tile_of(samples.max_x) - tile_of(samples.min_x), &more_across[i]);
      store(tile_of(samples.max_y) - tile_of(samples.min_y), &more_down[i]);
      lanes |= (bits_of(vertices.outside(i) == splat(0U)) & ~bits_of(samples.is_empty())) << (i - first);
    }
    kept_count += list_places(lanes & first_lanes(cluster.primitive_count - first), first, &kept[kept_count]);
  }
  bins.binned_count += kept_count;
  for (const uint16_t i : std::span(kept).first(kept_count)) {
    const ScreenPoint point{x[i], y[i], radius[i], depth[i], cluster.first_primitive + i};
    for (int32_t row = 0; row <= more_down[i]; ++row) {
      for (int32_t column = 0; column <= more_across[i]; ++column) {
        bins.add(point, first_tile[i] + row * grid.tiles_across + column);
      }
    }
  }
}

/// Up to 16 points, a lane each.
struct PointLanes {
  Lanes<int32_t> x{}, y{}, radius{};
};

/// A point is a disc, unless a texture needs the whole square or it is too small for its corners to show.
constexpr int32_t kWidestSquarePoint = 4;  // pixels

/// Gives a packet, which has its points' depths and primitives, their squares.
inline void widen_points(const PointLanes& points, const SampleGrid& grid, Packet& packet) {
  bool has_disc = false;
  for (size_t i = 0; i < kPacketLanes; i += kLanes) {
    const Ints radius = load(&points.radius[i]);
    has_disc |= !hn::AllFalse(kInts, radius > splat(kWidestSquarePoint * grid.ssaa * grid.one() / 2));
    // Kept within the span that the tiles' arithmetic allows.
    const auto side = [&](const Lanes<int32_t>& center, Ints offset, int axis) HWY_ATTR {
      const auto middle = static_cast<int32_t>(grid.fixed_from_ndc(axis, 3));
      return hn::Clamp(load(&center[i]) + offset, splat(middle - kWidestSpan / 2), splat(middle + kWidestSpan / 2));
    };
#pragma GCC unroll 3
    for (size_t k = 0; k < 3; ++k) {
      store(side(points.x, k == 1 ? radius : hn::Neg(radius), 0), &packet.x[k][i]);
      store(side(points.y, k == 2 ? radius : hn::Neg(radius), 1), &packet.y[k][i]);
      store(load(&packet.depth[0][i]), &packet.depth[k][i]);
    }
  }
  packet.barycentrics = &kPointBarycentrics;
  packet.shape = has_disc && packet.plan->material->layers.empty() ? ScreenShape::kDisc : ScreenShape::kParallelogram;
}

inline void bin_clusters(const DrawPlan& plan, std::span<const Cluster> clusters, const SampleGrid& grid,
                         PrimitiveAssembler& assembler, BinWriter& bins) {
  using geometry::Primitive;
  const Projector projector(plan, grid);
  if (plan.mesh->primitive == Primitive::kPoint) bins.begin_points(plan);
  for (const Cluster& cluster : clusters) {
    const ClipBox box(plan.clip_from_local, cluster.local_bounds);
    if (box.is_outside(visible_band(plan, grid))) continue;
    const bool may_be_cut = projector.may_cut(box);
    switch (plan.mesh->primitive) {
      case Primitive::kTriangle: bin_triangles(projector, cluster, may_be_cut, assembler, bins); break;
      case Primitive::kLine: bin_lines(projector, cluster, may_be_cut, assembler, bins); break;
      case Primitive::kPoint: bin_points(projector, cluster, may_be_cut, bins); break;
    }
  }
}
