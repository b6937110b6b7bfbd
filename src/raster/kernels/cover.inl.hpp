// Fine rasterization and the early depth test: a packet's triangles become fragments, a 4x4 block of samples at a time.
// Giesen, "Optimizing the basic rasterizer" (2013), says why edge functions suit such blocks where scanlines do not.

struct SamplePlaces {
  Ints x, y;
};

/// The samples of a block, from lane `first` on.
HWY_INLINE SamplePlaces samples_of_block(uint32_t block, size_t first) {
  const Ints number = splat(static_cast<int32_t>(block));
  return {hn::ShiftLeft<2>(number & splat(kBlocksAcross - 1)) + (lane_numbers(first) & splat(3)),
          (hn::ShiftRight<2>(number) & splat(kTileSide - kBlockSide)) + hn::ShiftRight<2>(lane_numbers(first))};
}

/// The bound keeps rounding in a sliver from bringing it in front of what hides it.
HWY_INLINE Floats depth_at(const Setup& setup, size_t lane, const SamplePlaces& at) {
  return at_most(evaluate(setup.depth, lane, to_float(at.x), to_float(at.y)), setup.nearest_depth[lane]);
}

/// Returns a bit for each sample of the block that the triangle covers and is not hidden at.
template <DepthTest kTest, bool kWritesDepth>
HWY_INLINE uint16_t test_samples(const Setup& setup, size_t lane, uint32_t block, Tile& tile) {
  const TieBreaker ties(setup, lane);
  uint32_t samples = 0;
  for (size_t i = 0; i < kBlockSamples; i += kLanes) {
    const SamplePlaces at = samples_of_block(block, i);
    const Ints edges = evaluate(setup.edges[0], lane, at.x, at.y) | evaluate(setup.edges[1], lane, at.x, at.y) |
                       evaluate(setup.edges[2], lane, at.x, at.y);
    const auto covered = hn::RebindMask(kFloats, edges > splat(-1));
    samples |= bits_of(test_depth<kTest, kWritesDepth>(ties, depth_at(setup, lane, at), covered, block, i, tile)) << i;
  }
  return samples;
}

template <DepthTest kTest, bool kWritesDepth>
HWY_INLINE void test_blocks(const Setup& setup, const BlockList& list, size_t count, BlockList& passed, Tile& tile) {
  for (size_t n = 0; n < count; ++n)
    passed[n] = test_samples<kTest, kWritesDepth>(setup, list[n] / kTileBlocks, list[n] % kTileBlocks, tile);
}

/// Appends the packet's fragments to the tile's.
template <bool kWritesDepth>
void cover(const Packet& packet, Tile& tile) {
  assert(tile.setup_count < Tile::kMostSetups && tile.fragment_count < Tile::kMostFragments);
  Setup& setup = tile.setups[tile.setup_count];
  BlockList list;
  const size_t count = find_blocks(packet, tile, setup, list);

  // Two loops: were the first to store at places that depend on its results, each turn would wait for the last.
  BlockList passed;
  switch (tile.depth_test) {
    case DepthTest::kInOrder: test_blocks<DepthTest::kInOrder, kWritesDepth>(setup, list, count, passed, tile); break;
    case DepthTest::kAnyOrder: test_blocks<DepthTest::kAnyOrder, kWritesDepth>(setup, list, count, passed, tile); break;
    case DepthTest::kWithStrokes:
      test_blocks<DepthTest::kWithStrokes, kWritesDepth>(setup, list, count, passed, tile);
      break;
  }
  const size_t first_triangle = tile.setup_count * kPacketLanes;
  size_t fragment_count = tile.fragment_count;
  for (size_t n = 0; n < count; ++n) {
    // Written whether or not it is kept: a branch here could not be predicted.
    tile.fragments[fragment_count] = {static_cast<uint16_t>(first_triangle + list[n] / kTileBlocks),
                                      static_cast<uint16_t>(list[n] % kTileBlocks), passed[n]};
    fragment_count += passed[n] != 0 ? 1 : 0;
  }
  tile.setup_count += fragment_count != tile.fragment_count ? 1 : 0;
  tile.fragment_count = fragment_count;
}

/// For the blocks that these fragments lie in.
inline void update_hierarchical_z(std::span<const Fragment> fragments, Tile& tile) {
  assert(tile.depth_test != DepthTest::kInOrder);
  std::array<bool, kTileBlocks> listed{};
  std::array<uint16_t, kTileBlocks + 1> blocks;
  size_t count = 0;
  for (const Fragment& fragment : fragments) {
    blocks[count] = fragment.block;
    count += std::exchange(listed[fragment.block], true) ? 0 : 1;
  }
  for (const uint16_t block : std::span(blocks).first(count)) {
    const auto far_side = [&](size_t i)
                              HWY_ATTR { return load(&tile.depth[block][i]) - error_in(load(&tile.stamps[block][i])); };
    Floats farthest = far_side(0);
    for (size_t i = kLanes; i < kBlockSamples; i += kLanes) farthest = hn::Min(farthest, far_side(i));
    tile.hierarchical_z[block] = hn::GetLane(hn::MinOfLanes(kFloats, farthest));
  }
  tile.has_hierarchical_z = true;
}

/// Covers the first `count` packets in order, and has `take_fragments` empty the tile's lists whenever they fill,
/// and at the end.
template <bool kWritesDepth, class Take>
void cover_all(std::span<const Packet* const> packets, size_t count, Tile& tile, const Take& take_fragments) {
  size_t draw_start = 0;  // in the fragments
  for (size_t i = 0; i < count; ++i) {
    if (i + 3 < packets.size()) prefetch(packets[i + 3]);
    cover<kWritesDepth>(*packets[i], tile);
    const DrawPlan* next_plan = i + 1 < packets.size() ? packets[i + 1]->plan : nullptr;
    if (next_plan != packets[i]->plan && tile.fragment_count > draw_start) {
      prefetch(packets[i]->plan);
      prefetch(packets[i]->plan->material);
      // A draw seldom hides much of itself, so hierarchical Z is brought up to date only for the next one.
      if (kWritesDepth && next_plan != nullptr) {
        update_hierarchical_z(std::span(tile.fragments).subspan(draw_start, tile.fragment_count - draw_start), tile);
      }
      draw_start = tile.fragment_count;
    }
    if (i + 1 == count || tile.setup_count == Tile::kMostSetups || tile.fragment_count >= Tile::kMostFragments) {
      take_fragments();
      tile.setup_count = tile.fragment_count = draw_start = 0;
    }
  }
}
