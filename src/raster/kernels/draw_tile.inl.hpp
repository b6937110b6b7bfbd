// One tile, from its bin to its pixels. This is sort-middle, tile-based rendering: a tile replays its own bin, as
// llvmpipe's tasks do (lp_rast_tri_tmp.h), and its samples never leave the cache.

inline void clear(Tile& tile) {
  const Color c = tile.view->view.background;
  const Words background = splat(pack_color({c.r * c.a, c.g * c.a, c.b * c.a, c.a}));
  for (size_t i = 0; i < kTileSamples; i += kLanes) store(background, &tile.color[i]);
  const bool is_whole = tile.samples.width == kTileSide && tile.samples.height == kTileSide;
  for (uint32_t block = 0; block < kTileBlocks; ++block) {
    for (size_t i = 0; i < kBlockSamples; i += kLanes) {
      store(splat(kNoDepth), &tile.depth[block][i]);
      if (is_whole) continue;
      // Samples past the tile's edge are given a depth that hides everything.
      const SamplePlaces at = samples_of_block(block, i);
      const auto is_own = hn::And(at.x < splat(tile.samples.width), at.y < splat(tile.samples.height));
      store(hn::IfThenElse(hn::RebindMask(kFloats, is_own), splat(kNoDepth), hn::Inf(kFloats)), &tile.depth[block][i]);
    }
  }
  tile.hierarchical_z.fill(kNoDepth);
  tile.has_hierarchical_z = false;
  tile.setup_count = tile.fragment_count = 0;
}

inline void draw_tile(std::span<const Packet* const> packets, const Target& target, Tile& tile) {
  const auto is_opaque = [](const Packet* packet) { return !packet->plan->transparent; };
  assert(std::is_partitioned(packets.begin(), packets.end(), is_opaque));
  const size_t opaque = std::partition_point(packets.begin(), packets.end(), is_opaque) - packets.begin();
  clear(tile);
  // A draw's packets are together, and in order. Transparent ones alone have nothing to be tested against.
  const bool is_simple = opaque == 0 || packets.front()->plan == packets.back()->plan;
  use_depth_test(is_simple ? DepthTest::kInOrder : tile.test_between_draws, tile);
  draw_opaque(packets, opaque, tile);
  if (opaque < packets.size()) draw_transparent(packets.subspan(opaque), tile);
  resolve(tile, target);
}
