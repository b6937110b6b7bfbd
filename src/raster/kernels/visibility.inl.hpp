// From a tile's bin to its fragments: coverage, then the early depth test, a packet at a time.

/// One triangle's depths at a block's samples from `first` on, or at one of their multisamples.
class DepthSampler {
 public:
  HWY_INLINE DepthSampler(const DepthPlanes& depth, size_t lane, size_t block)
      : a_(splat(depth.plane.a[lane])),
        b_(splat(depth.plane.b[lane])),
        c_(splat(depth.plane.c[lane])),
        nearest_(splat(depth.nearest[lane])),
        block_(block) {}
  HWY_INLINE DepthSampler(const KeptTriangle& depth, size_t block)
      : a_(splat(depth.a)), b_(splat(depth.b)), c_(splat(depth.c)), nearest_(splat(depth.nearest)), block_(block) {}

  /// The bound keeps rounding in a sliver from bringing it in front of what hides it.
  HWY_INLINE Floats at_samples(size_t first) const { return hn::Min(unbounded(first), nearest_); }
  HWY_INLINE Floats at_multisamples(size_t first, const Float2& offset) const {
    return hn::Min(unbounded(first) + (a_ * splat(offset[0]) + b_ * splat(offset[1])), nearest_);
  }

 private:
  HWY_INLINE Floats unbounded(size_t first) const {
    return a_ * sample_x<float>(block_, first) + (b_ * sample_y<float>(block_, first) + c_);
  }

  Floats a_, b_, c_, nearest_;
  size_t block_;
};

/// Leaves each candidate the samples where it is not hidden.
template <DepthTest kTest, bool kWritesDepth>
HWY_NOINLINE void test_samples(const Setup& setup, Candidates& candidates, Tile& tile) {
  for (size_t n = 0, count = candidates.count; n < count; ++n) {
    const size_t lane = candidates.places[n] / kTileBlocks;
    const size_t block = candidates.places[n] % kTileBlocks;
    const TieBreaker ties(setup, lane);
    const DepthSampler depth(setup.depth, lane, block);
    const uint32_t covered = candidates.samples[n];
    uint32_t passed = 0;
#pragma GCC unroll 2
    for (size_t i = 0; i < kBlockSamples; i += kLanes) {
      passed |= bits_of(test_depth<kTest, kWritesDepth>(ties, depth.at_samples(i), mask_of(covered, i), block, i, tile))
                << i;
    }
    candidates.samples[n] = passed;
  }
}

template <DepthTest kTest, bool kWritesDepth>
HWY_NOINLINE void test_multisamples(const Setup& setup, Candidates& candidates, Tile& tile) {
  const size_t msaa = tile.view->grid.msaa;
  const auto& offsets = tile.view->grid.multisample_offsets;
  for (size_t n = 0, count = candidates.count; n < count; ++n) {
    const size_t lane = candidates.places[n] / kTileBlocks;
    const size_t block = candidates.places[n] % kTileBlocks;
    const TieBreaker ties(setup, lane);
    const DepthSampler sampler(setup.depth, lane, block);
    MultisampleMasks& masks = candidates.multisamples[candidates.numbers[n]].masks;
    uint32_t any = 0;
    for (size_t s = 0; s < msaa; ++s) {
      const uint32_t covered = masks[s];
      const Float2 offset = offsets[s];
      uint32_t passed = 0;
#pragma GCC unroll 2
      for (size_t i = 0; i < kBlockSamples; i += kLanes) {
        const Floats depth = sampler.at_multisamples(i, offset);
        passed |= bits_of(test_depth<kTest, kWritesDepth>(ties, depth, mask_of(covered, i), block * msaa + s, i, tile))
                  << i;
      }
      masks[s] = passed;
      any |= passed;
    }
    candidates.samples[n] = any;
  }
}

template <DepthTest kTest, bool kWritesDepth>
HWY_INLINE void drop_hidden(const Setup& setup, Candidates& candidates, Tile& tile) {
  candidates.multisamples == nullptr ? test_samples<kTest, kWritesDepth>(setup, candidates, tile)
                                     : test_multisamples<kTest, kWritesDepth>(setup, candidates, tile);
  candidates.drop_empty();
}

/// Appends the packet's fragments to the tile's, and returns how many more the depth test hid. Only opaque ones write
/// their depths.
///
/// Each step is a loop of its own: one that stored at places that depend on its results would wait at every turn.
inline size_t add_fragments(const Packet& packet, Tile& tile) {
  assert(tile.setup_count < Tile::kMostSetups && tile.fragment_count < Tile::kMostFragments);
  Setup& setup = tile.setups[tile.setup_count];
  Candidates candidates;
  candidates.multisamples = tile.view->grid.msaa > 1 ? &tile.multisamples[tile.fragment_count] : nullptr;
  cover(packet, tile, setup, candidates);
  const size_t covered = candidates.count;
  if (covered == 0) return 0;
  const bool is_opaque = !packet.plan->transparent;
  switch (tile.depth_test) {
    case DepthTest::kNone: break;
    case DepthTest::kInOrder: drop_hidden<DepthTest::kInOrder, true>(setup, candidates, tile); break;
    case DepthTest::kAnyOrder:
      is_opaque ? drop_hidden<DepthTest::kAnyOrder, true>(setup, candidates, tile)
                : drop_hidden<DepthTest::kAnyOrder, false>(setup, candidates, tile);
      break;
    case DepthTest::kWithStrokes:
      is_opaque ? drop_hidden<DepthTest::kWithStrokes, true>(setup, candidates, tile)
                : drop_hidden<DepthTest::kWithStrokes, false>(setup, candidates, tile);
      break;
  }
  const size_t first_triangle = tile.setup_count * kPacketLanes;
  Fragment* fragments = &tile.fragments[tile.fragment_count];
  for (size_t n = 0; n < candidates.count; ++n) {
    fragments[n] = {static_cast<uint16_t>(first_triangle + candidates.places[n] / kTileBlocks),
                    static_cast<uint16_t>(candidates.places[n] % kTileBlocks), candidates.samples[n]};
  }
  for (size_t n = 0; candidates.multisamples != nullptr && n < candidates.count; ++n) {
    candidates.multisamples[n] = candidates.multisamples[candidates.numbers[n]];
  }
  tile.setup_count += candidates.count != 0 ? 1 : 0;
  tile.fragment_count += candidates.count;
  return covered - candidates.count;
}

/// For the blocks that these fragments lie in.
inline void update_hierarchical_z(std::span<const Fragment> fragments, Tile& tile) {
  if (!std::exchange(tile.has_hierarchical_z, true)) tile.hierarchical_z.fill(kNoDepth);
  const bool has_stamps = tile.depth_test != DepthTest::kInOrder;
  std::array<bool, kTileBlocks> listed{};
  std::array<uint16_t, kTileBlocks + 1> blocks;
  size_t count = 0;
  for (const Fragment& fragment : fragments) {
    blocks[count] = fragment.block;
    count += std::exchange(listed[fragment.block], true) ? 0 : 1;
  }
  const size_t msaa = tile.view->grid.msaa;
  for (const uint16_t block : std::span(blocks).first(count)) {
    Floats farthest = hn::Inf(kFloats);
    for (size_t slot = block * msaa; slot < (block + 1) * msaa; ++slot) {
      for (size_t i = 0; i < kBlockSamples; i += kLanes) {
        const Floats error = has_stamps ? error_in(load(&tile.stamps[slot][i])) : splat(0.F);
        farthest = hn::Min(farthest, load(&tile.depth[slot][i]) - error);
      }
    }
    tile.hierarchical_z[block] = hn::GetLane(hn::MinOfLanes(kFloats, farthest));
  }
}

constexpr size_t kHiddenWorthAnUpdate = 128;  // fragments

/// Replaces the tile's fragments by those of the next packets: all of them, or as many as the lists hold, or
/// those before some plain points.
inline void find_fragments(PacketReader& reader, size_t most_fragments, Tile& tile) {
  tile.setup_count = tile.fragment_count = 0;
  size_t up_to_date = 0;  // how many of the fragments hierarchical Z knows of
  size_t hidden = 0;      // since then
  while (!reader.is_done() && tile.setup_count < Tile::kMostSetups && tile.fragment_count < most_fragments) {
    if (reader.next_plan()->plain_points) return;
    const Packet& packet = reader.read(tile.view->grid);
    hidden += add_fragments(packet, tile);
    // Few draws hide much of themselves, so within one, hierarchical Z waits for signs that it would pay.
    const bool draw_ends = reader.next_plan() != packet.plan;
    if (tile.fragment_count == up_to_date || (!draw_ends && hidden < kHiddenWorthAnUpdate)) continue;
    prefetch(packet.plan);
    prefetch(packet.plan->material);
    if (!packet.plan->transparent && reader.next_plan() != nullptr) {
      update_hierarchical_z(std::span(tile.fragments).subspan(up_to_date, tile.fragment_count - up_to_date), tile);
    }
    up_to_date = tile.fragment_count;
    hidden = 0;
  }
}
