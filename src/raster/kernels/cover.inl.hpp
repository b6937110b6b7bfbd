// Fine rasterization: which samples of a 4x4 block a triangle covers. Giesen, "Optimizing the basic rasterizer" (2013),
// says why edge functions suit such blocks where scanlines do not.

/// In fixed point, one multisample of a block's samples from lane `first` on.
HWY_INLINE FixedPoints fixed_places(size_t block, size_t first, stages::SampleOffset offset, const SampleGrid& grid) {
  return {hn::ShiftLeftSame(sample_x<int32_t>(block, first), grid.fraction_bits) + splat(offset.x * (grid.one() >> 4)),
          hn::ShiftLeftSame(sample_y<int32_t>(block, first), grid.fraction_bits) + splat(offset.y * (grid.one() >> 4))};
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
constexpr int32_t kWidestTwelveSided = 10;  // pixels

/// All in fixed point, with x and y from the top left corner of the disc's square.
HWY_INLINE auto is_in_disc(Ints x, Ints y, int32_t radius, const SampleGrid& grid) {
  const OctantNormals& normals =
      2 * radius > kWidestTwelveSided * grid.ssaa * grid.one() ? kTwentyFourSides : kTwelveSides;
  const Floats across = hn::Abs(to_float(x - splat(radius)));
  const Floats down = hn::Abs(to_float(y - splat(radius)));
  const auto along = [&](size_t k) HWY_ATTR {
    return hn::Max(across, down) * splat(normals[k][0]) + hn::Min(across, down) * splat(normals[k][1]);
  };
  return hn::Max(hn::Max(along(0), along(1)), along(2)) <= splat(static_cast<float>(radius) * normals[0][0]);
}

/// Takes the corners off the squares of those points that are discs.
HWY_NOINLINE void trim_to_discs(const Packet& packet, const Tile& tile, Candidates& candidates) {
  const SampleGrid& grid = tile.view->grid;
  for (size_t n = 0; n < candidates.count; ++n) {
    const size_t lane = candidates.places[n] / kTileBlocks;
    const size_t block = candidates.places[n] % kTileBlocks;
    const int32_t size = packet.x[1][lane] - packet.x[0][lane];
    if (size <= kWidestSquarePoint * grid.ssaa * grid.one()) continue;
    const int32_t left = packet.x[0][lane] - tile.samples.x * grid.one();
    const int32_t top = packet.y[0][lane] - tile.samples.y * grid.one();
    uint16_t* masks = grid.msaa > 1 ? candidates.multisamples[n].masks.data() : &candidates.samples[n];
    uint32_t any = 0;
    for (int s = 0; s < grid.msaa; ++s) {
      uint32_t inside = 0;
      for (size_t i = 0; i < kBlockSamples; i += kLanes) {
        const FixedPoints at = fixed_places(block, i, grid.pattern[s], grid);
        inside |= bits_of(is_in_disc(at.x - splat(left), at.y - splat(top), size / 2, grid)) << i;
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
