// The geometry stages for a cluster of triangles: project its vertices, cull its triangles, bin those that are left.

using ScreenVertices = std::array<ScreenVertex, Cluster::kMostVertices>;

/// `outside` is null if no vertex is.
inline void project_vertices(const Projector projector, const Cluster& cluster, const uint32_t* outside,
                             ScreenVertices& vertices) {
  const LocalPositions positions{cluster.local_positions, cluster.vertex_count};
  for (size_t i = 0; i < positions.count; i += kLanes) {
    const ScreenPlaces at = projector.project(positions[i]);
    store_records(
        {as_words(at.x), as_words(at.y), as_words(at.depth), outside != nullptr ? load(outside + i) : splat(0U)},
        &vertices[i]);
  }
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
      const uint32_t empty =
          bits_of(samples_in(box_around(triangles, ScreenShape::kTriangle), grid, grid.all_samples()).is_empty());
      keep |= (accepted & shown & ~empty) << i;
      cut |= (~accepted & bits_of(outside_all == splat(0U))) << i;
    }
    const uint32_t real = first_lanes(cluster.primitive_count - first);
    whole_bits[first / kPacketLanes] = keep & real;
    if (cut != 0) to_cut.count += list_places(cut & real, first, &to_cut.numbers[to_cut.count]);
  }
  for (uint32_t first = 0; first < cluster.primitive_count; first += kPacketLanes) {
    whole.count += list_places(whole_bits[first / kPacketLanes], first, &whole.numbers[whole.count]);
  }
}

/// Bins up to 16 triangles. `numbers` has 16 entries all the same.
inline void bin_packet(const Projector& projector, const Cluster& cluster, const ScreenVertices& vertices,
                       const uint16_t* numbers, size_t count, BinWriter& bins) {
  const SampleGrid& grid = projector.grid;
  Packet& packet = bins.new_packet();
  packet.plan = &projector.plan;
  packet.barycentrics = nullptr;
  packet.lanes = first_lanes(count);
  packet.shape = ScreenShape::kTriangle;
  Boxes all = no_boxes();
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
    all = all.joined(box_around(triangles, ScreenShape::kTriangle));
  }
  bins.add(packet, samples_in(all, grid, grid.all_samples()).around_all_lanes());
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

inline void bin_triangles(const Projector& projector, const Cluster& cluster, bool may_be_cut,
                          PrimitiveAssembler& assembler, BinWriter& bins) {
  assert(cluster.vertex_count <= Cluster::kMostVertices && cluster.vertex_count % kPacketLanes == 0);
  alignas(64) ScreenVertices vertices;
  alignas(64) std::array<uint32_t, Cluster::kMostVertices> outside;
  if (may_be_cut) {
    find_outcodes(projector.plan, projector.grid, {cluster.local_positions, cluster.vertex_count}, outside.data());
  }
  project_vertices(projector, cluster, may_be_cut ? outside.data() : nullptr, vertices);

  TriangleList whole;
  TriangleList to_cut;
  cull_triangles(projector, cluster, vertices, whole, to_cut);
  assert(whole.count + to_cut.count <= cluster.primitive_count);
  bin_in_order(projector, cluster, vertices, whole, to_cut, assembler, bins);
}
