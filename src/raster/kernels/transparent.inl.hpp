// Transparent surfaces: every fragment in front of the opaque ones is shaded into the A-buffer, and then blended.

/// Some thirty layers over a whole tile, whose colours still fit the cache. A tile with more is drawn in parts.
constexpr size_t kMostKeptFragments = 8192;
static_assert(kMostKeptFragments <= Tile::kMostFragments);

HWY_NOINLINE void keep_colors(size_t /*first*/, size_t /*end*/, const Channel* colors, Tile& tile) {
  ABuffer& buffer = tile.a_buffer;
  const size_t count = tile.batch.count;
  assert(buffer.color_count + count + kPacketLanes <= buffer.colors.size());
  uint32_t* packed = &buffer.colors[buffer.color_count];
  float* alphas = &buffer.alphas[buffer.color_count];
  for (size_t i = 0; i < count; i += kLanes) {
    store(pack_rgb<ABuffer::kColorBits>({load(colors[0], i), load(colors[1], i), load(colors[2], i)}), packed + i);
    store(saturate(load(tile.batch.color[3], i)), alphas + i);
  }
  buffer.color_count += count;
}

/// The solid parts of a cut-out belong in the depth picture.
HWY_NOINLINE void write_cut_outs(Tile& tile) {
  const ABuffer& buffer = tile.a_buffer;
  const SampleGrid& grid = tile.view->grid;
  for (size_t n = 0; n < buffer.fragments.size(); ++n) {
    const KeptFragment& fragment = buffer.fragments[n];
    const DepthSampler sampler(buffer.depths[fragment.triangle / kPacketLanes], fragment.triangle % kPacketLanes,
                               fragment.block);
    for (int s = 0; s < grid.msaa; ++s) {
      float* depths = tile.depth[fragment.block * grid.msaa + s].data();
      for (size_t i = 0; i < kBlockSamples; i += kLanes) {
        const Floats alpha = MaskExpander(fragment.samples, i)(&buffer.alphas[fragment.first_color]);
        const Floats depth = sampler.at_multisamples(i, grid.multisample_offsets[s]);
        const auto shows = mask_of(grid.msaa > 1 ? buffer.masks[n][s] : fragment.samples, i);
        const auto hides = hn::And(hn::And(shows, alpha == splat(1.F)), depth > load(depths + i));
        store(hn::IfThenElse(hides, depth, load(depths + i)), depths + i);
      }
    }
  }
}

/// Fills the A-buffer with the fragments within the scissor, and returns 1. But if `may_give_up` and they look set to
/// be too many, it returns how many parts they need instead. That is mostly known before any is shaded.
inline size_t keep_fragments(std::span<const BinItem* const> bin, bool may_give_up, Tile& tile) {
  ABuffer& buffer = tile.a_buffer;
  buffer.clear();
  for (PacketReader reader(bin, bin.size()); !reader.is_done();) {
    find_fragments(reader, kMostKeptFragments, tile);
    const size_t expected =
        (buffer.fragments.size() + tile.fragment_count) * bin.size() / std::max<size_t>(reader.items_read(), 1);
    if (may_give_up && !reader.is_done() && expected > kMostKeptFragments) return expected / kMostKeptFragments + 1;
    buffer.add(std::span(tile.fragments).first(tile.fragment_count),
               tile.view->grid.msaa > 1 ? tile.multisamples.data() : nullptr,
               std::span(tile.setups).first(tile.setup_count));
    shade_fragments(tile, keep_colors);
  }
  return 1;
}

/// The tile's samples in `count` blocks from `first` on: whole rows of blocks, or a part of one.
inline Span2 samples_of_blocks(int first, int count, const Tile& tile) {
  const int last = first + count - 1;
  return {first % kBlocksAcross * kBlockSide, first / kBlocksAcross * kBlockSide,
          std::min((last % kBlocksAcross + 1) * kBlockSide, tile.samples.width) - 1,
          std::min((last / kBlocksAcross + 1) * kBlockSide, tile.samples.height) - 1};
}

inline void draw_transparent(std::span<const BinItem* const> bin, bool keeps_depth, Tile& tile) {
  int count = kTileBlocks;  // a power of two that divides `first`
  for (int first = 0; first < kTileBlocks;) {
    tile.scissor = samples_of_blocks(first, count, tile);
    if (const size_t parts = keep_fragments(bin, count > 1, tile); parts > 1) {
      count = static_cast<int>(std::max<size_t>(count / std::bit_ceil(parts), 1));
      continue;
    }
    if (!tile.a_buffer.fragments.empty()) blend_fragments(tile);
    if (keeps_depth) write_cut_outs(tile);
    first += count;
    if (first % (2 * count) == 0 && tile.a_buffer.fragments.size() < kMostKeptFragments / 4) count *= 2;
  }
}
