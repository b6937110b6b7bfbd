// The geometry stages for a cluster of points. They are binned one by one, and gathered into packets in the tile.

/// A point has one vertex, so its barycentrics are free to say where a sample is in its square: (1 - s/2 - t/2, s/2,
/// t/2). Corner 0 is at the top left.
constexpr CornerBarycentrics kPointBarycentrics = in_every_lane({{{0.5F, 0, 0.5F}, {0, 0.5F, 0.5F}, {1, 0, 0}}});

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

/// What a cluster's points take to the tiles besides their places.
HWY_INLINE void find_colors_or_primitives(const DrawPlan& plan, const Cluster& cluster, uint32_t* values) {
  const Material& material = *plan.material;
  const geometry::Mesh& mesh = *plan.mesh;
  const bool has_own = plan.has_vertex_colors();
  const Floats3 tint = splat(has_own && !material.modulate_vertex_colors ? Float3{1, 1, 1} : material.color);
  for (size_t i = 0, last = cluster.primitive_count - 1; i <= last; i += kLanes) {
    if (!plan.plain_points) {
      store(as_words(lane_numbers(0)) + splat(static_cast<uint32_t>(cluster.first_primitive + i)), values + i);
      continue;
    }
    Floats3 color = tint;
    if (has_own) {
      const Records own = load_records([&](size_t lane) HWY_ATTR {
        return load_quad(&mesh.at_corner(mesh.colors, cluster.first_primitive + std::min(i + lane, last)));
      });
      color = color * Floats3{as_floats(own.a), as_floats(own.b), as_floats(own.c)};
    }
    store(ColorPacker(8).pack(color), values + i);
  }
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
  std::array<uint32_t, Cluster::kMostPrimitives> payload;
  find_colors_or_primitives(projector.plan, cluster, payload.data());
  bins.binned_count += kept_count;
  for (const uint16_t i : std::span(kept).first(kept_count)) {
    const ScreenPoint point{x[i], y[i], radius[i], depth[i], payload[i]};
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
