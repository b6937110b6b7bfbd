// Fine rasterization: which samples of a 4x4 block a triangle covers. Giesen, "Optimizing the basic rasterizer" (2013),
// says why edge functions suit such blocks where scanlines do not.

/// [block's column][lane] is a sample's x in the tile; with `kDown`, [block's row][lane] is its y.
template <class T, bool kDown>
constexpr auto kSampleCoordinates = [] {
  std::array<Lanes<T>, kBlocksAcross> table{};
  for (int block = 0; block < kBlocksAcross; ++block) {
    for (int lane = 0; lane < kBlockSamples; ++lane) {
      const int coordinate = block * kBlockSide + (kDown ? lane / kBlockSide : lane % kBlockSide);
      table[block][lane] = static_cast<T>(coordinate);
    }
  }
  return table;
}();

/// Of a block's samples, from lane `first` on.
template <class T>
HWY_INLINE auto sample_x(size_t block, size_t first) {
  return load(&kSampleCoordinates<T, false>[block % kBlocksAcross][kLanes >= kBlockSide ? 0 : first]);
}
template <class T>
HWY_INLINE auto sample_y(size_t block, size_t first) {
  return load(&kSampleCoordinates<T, true>[block / kBlocksAcross][first]);
}

/// The blocks that a packet's triangles may show in, and what is known of them so far.
struct Candidates {
  /// Drops those with no samples left.
  HWY_INLINE void drop_empty() {
    size_t kept = 0;
    for (size_t first = 0; first < count; first += kPacketLanes) {
      uint32_t bits = 0;
      for (size_t i = 0; i < kPacketLanes; i += kLanes) bits |= bits_of(load(&samples[first + i]) > splat(0)) << i;
      bits &= first_lanes(count - first);
      compress(bits, &places[first], &places[kept]);
      compress(bits, &samples[first], &samples[kept]);
      if (multisamples != nullptr) compress(bits, &numbers[first], &numbers[kept]);
      kept += std::popcount(bits);
    }
    count = kept;
  }

  size_t count;
  Multisamples* multisamples;  // null without multisampling
  BlockList places;            // lane * 256 + block
  BlockList samples;           // a bit each
  BlockList numbers;           // in `multisamples`
};

/// One triangle's edge functions at a block's samples from `first` on, stepped from those at its first lanes.
template <size_t kEdges>
HWY_INLINE std::array<Ints, kEdges> edge_values(const Edges& edges, size_t lane, size_t block, size_t first) {
  std::array<Ints, kEdges> values;
#pragma GCC unroll 4
  for (size_t k = 0; k < kEdges; ++k) {
    const Planes<int32_t>& edge = edges.planes[k];
    values[k] = evaluate(edge, lane, sample_x<int32_t>(block, 0), sample_y<int32_t>(block, 0)) +
                splat(edge.a[lane]) * splat(static_cast<int32_t>(first % kBlockSide)) +
                splat(edge.b[lane]) * splat(static_cast<int32_t>(first / kBlockSide));
  }
  return values;
}

template <size_t kEdges>
HWY_NOINLINE void cover_samples(const Edges& edges, Candidates& candidates) {
  for (size_t n = 0, count = candidates.count; n < count; ++n) {
    const size_t place = candidates.places[n];
    uint32_t outside = 0;
#pragma GCC unroll 2
    for (size_t i = 0; i < kBlockSamples; i += kLanes) {
      const auto values = edge_values<kEdges>(edges, place / kTileBlocks, place % kTileBlocks, i);
      outside |= bits_of((values[0] | values[1] | values[2] | values.back()) < splat(0)) << i;
    }
    candidates.samples[n] = ~outside;
  }
}

template <size_t kEdges>
HWY_NOINLINE void cover_multisamples(const Edges& edges, const SampleGrid& grid, Candidates& candidates) {
  constexpr size_t kVectors = kBlockSamples / kLanes;
  std::array<int32_t, kMostMultisamples> centroid_terms{};
  const int msaa = grid.msaa;
  for (int s = 0; s < msaa; ++s) centroid_terms[s] = grid.pattern[s].x + grid.pattern[s].y * 64 + 4096;
  for (size_t n = 0, count = candidates.count; n < count; ++n) {
    const size_t lane = candidates.places[n] / kTileBlocks;
    const size_t block = candidates.places[n] % kTileBlocks;
    Multisamples& multisamples = candidates.multisamples[n];
    std::array<std::array<Ints, kEdges>, kVectors> values;
    std::array<Ints, kVectors> centroids;
#pragma GCC unroll 2
    for (size_t v = 0; v < kVectors; ++v) {
      values[v] = edge_values<kEdges>(edges, lane, block, v * kLanes);
      centroids[v] = splat(16 + 16 * 64);
    }
    uint32_t any = 0;
    for (int s = 0; s < msaa; ++s) {
      uint32_t samples = 0;
#pragma GCC unroll 2
      for (size_t v = 0; v < kVectors; ++v) {
        Ints signs = splat(0);
#pragma GCC unroll 4
        for (size_t k = 0; k < kEdges; ++k)
          signs = signs | (values[v][k] + splat(edges.multisample_offsets[s][k][lane]));
        const auto covered = signs > splat(-1);
        centroids[v] = centroids[v] + hn::IfThenElseZero(covered, splat(centroid_terms[s]));
        samples |= bits_of(covered) << (v * kLanes);
      }
      multisamples.masks[s] = samples;
      any |= samples;
    }
#pragma GCC unroll 2
    for (size_t v = 0; v < kVectors; ++v) store(centroids[v], &multisamples.centroids[v * kLanes]);
    candidates.samples[n] = any;
    candidates.numbers[n] = n;
  }
}

/// A disc is a regular polygon with a corner on the x axis. By its symmetry one eighth of it will do, which has at
/// most three edges: these are their normals, the first of which also gives the edges' distance from the centre.
using OctantNormals = std::array<std::array<float, 2>, 3>;
constexpr OctantNormals kTwelveSides{{{0.96592583F, 0.25881905F}, {0.70710678F, 0.70710678F}, {0, 0}}};
constexpr OctantNormals kTwentyFourSides{
    {{0.99144486F, 0.13052619F}, {0.92387953F, 0.38268343F}, {0.79335334F, 0.60876143F}}};
constexpr float kWidestTwelveSided = 10;  // pixels

/// Takes the corners off the squares of those points that are discs.
HWY_NOINLINE void trim_to_discs(const Packet& packet, const Tile& tile, Candidates& candidates) {
  const SampleGrid& grid = tile.view->grid;
  const float per_fixed = 1.F / static_cast<float>(grid.one());
  for (size_t n = 0; n < candidates.count; ++n) {
    const size_t lane = candidates.places[n] / kTileBlocks;
    const size_t block = candidates.places[n] % kTileBlocks;
    const float radius = static_cast<float>(packet.x[1][lane] - packet.x[0][lane]) * per_fixed / 2;
    const float pixels = 2 * radius / static_cast<float>(grid.ssaa);
    if (pixels <= kWidestSquarePoint) continue;
    const OctantNormals& normals = pixels > kWidestTwelveSided ? kTwentyFourSides : kTwelveSides;
    const float center_x = static_cast<float>(packet.x[0][lane] - tile.samples.x * grid.one()) * per_fixed + radius;
    const float center_y = static_cast<float>(packet.y[0][lane] - tile.samples.y * grid.one()) * per_fixed + radius;
    uint16_t* masks = grid.msaa > 1 ? candidates.multisamples[n].masks.data() : &candidates.samples[n];
    uint32_t any = 0;
    for (int s = 0; s < grid.msaa; ++s) {
      uint32_t inside = 0;
      for (size_t i = 0; i < kBlockSamples; i += kLanes) {
        const Floats x = hn::Abs(sample_x<float>(block, i) + splat(grid.multisample_offsets[s][0] - center_x));
        const Floats y = hn::Abs(sample_y<float>(block, i) + splat(grid.multisample_offsets[s][1] - center_y));
        const auto along = [&](size_t k) HWY_ATTR {
          return hn::Max(x, y) * splat(normals[k][0]) + hn::Min(x, y) * splat(normals[k][1]);
        };
        inside |= bits_of(hn::Max(hn::Max(along(0), along(1)), along(2)) <= splat(radius * normals[0][0])) << i;
      }
      any |= masks[s] &= inside;
    }
    candidates.samples[n] = any;
  }
}

/// Sets the packet up, and leaves the blocks where it covers a sample, unless they are sure to be hidden.
HWY_INLINE void cover(const Packet& packet, const Tile& tile, Setup& setup, Candidates& candidates) {
  const SampleGrid& grid = tile.view->grid;
  Edges edges;
  candidates.count = find_blocks(packet, tile, edges, setup, candidates.places);
  if (candidates.count == 0) return;
  if (grid.msaa == 1) {
    edges.count == 3 ? cover_samples<3>(edges, candidates) : cover_samples<4>(edges, candidates);
  } else {
    edges.count == 3 ? cover_multisamples<3>(edges, grid, candidates) : cover_multisamples<4>(edges, grid, candidates);
  }
  if (packet.shape == ScreenShape::kDisc) trim_to_discs(packet, tile, candidates);
  candidates.drop_empty();
}
