// Order-independent transparency: every fragment in front of the opaque ones is shaded, and blended in order of depth.
// Where they arrive out of order they go into an A-buffer, the stored and sorted fragment lists that Kerzner, Wyman,
// Butler and Gribble describe in "Toward Efficient and Accurate Order-Independent Transparency".

HWY_INLINE Floats depth_of(const Fragment& fragment, const Tile& tile, size_t first) {
  return depth_at(tile.setups[fragment.triangle / kPacketLanes], fragment.triangle % kPacketLanes,
                  samples_of_block(fragment.block, first));
}

inline void clear(BlendedBlock& block) {
  for (auto& channel : block.color) channel.fill(0);
  block.transmittance.fill(1);
  block.top_depth.fill(kNoDepth);
  block.top_stamp.fill(INT32_MIN);
}

/// The solid parts of a cut-out hide what is behind them, and belong in the depth picture.
HWY_NOINLINE void write_cut_out(const Fragment fragment, uint32_t samples, Tile& tile) {
  if (tile.depth_test == DepthTest::kInOrder) use_depth_test(tile.test_between_draws, tile);
  const TieBreaker ties(tile.setups[fragment.triangle / kPacketLanes], fragment.triangle % kPacketLanes);
  for (size_t i = 0; i < kBlockSamples; i += kLanes) {
    const Floats depth = depth_of(fragment, tile, i);
    if (tile.depth_test == DepthTest::kWithStrokes) {
      test_depth<DepthTest::kWithStrokes, true>(ties, depth, mask_of(samples, i), fragment.block, i, tile);
    } else {
      test_depth<DepthTest::kAnyOrder, true>(ties, depth, mask_of(samples, i), fragment.block, i, tile);
    }
  }
}

/// Lays a fragment over what its block has so far, and marks the samples where it belongs underneath.
HWY_INLINE void blend_over(const Fragment fragment, const Channel* colors, Tile& tile) {
  assert(fragment.batch_offset + size_t{1} * std::popcount(fragment.samples) <= tile.batch.count);
  BlendedBlock& block = tile.oit.blocks[fragment.block];
  if (tile.oit.fragment_counts[fragment.block]++ == 0) clear(block);
  const TieBreaker ties(tile.setups[fragment.triangle / kPacketLanes], fragment.triangle % kPacketLanes);
  uint32_t out_of_order = 0;
  uint32_t solid = 0;
  for (size_t i = 0; i < kBlockSamples; i += kLanes) {
    const MaskExpander expand(fragment.samples, i);
    const Floats alpha = hn::IfThenElseZero(mask_of(fragment.samples, i),
                                            saturate(expand(tile.batch.color[3].read() + fragment.batch_offset)));
    const Floats through = splat(1.F) - alpha;
    for (size_t c = 0; c < 3; ++c) {
      const Floats color = saturate(expand(colors[c].read() + fragment.batch_offset));
      store(color * alpha + load(&block.color[c][i]) * through, &block.color[c][i]);
    }
    store(load(&block.transmittance[i]) * through, &block.transmittance[i]);

    const auto shows = alpha > splat(0.F);
    const Floats depth = depth_of(fragment, tile, i);
    const Floats top_depth = load(&block.top_depth[i]);
    const Ints top_stamp = load(&block.top_stamp[i]);
    out_of_order |= bits_of(hn::And(shows, depth + ties.lead_over(top_stamp) < top_depth)) << i;
    store(hn::IfThenElse(shows, depth, top_depth), &block.top_depth[i]);
    store(hn::IfThenElse(hn::RebindMask(kInts, shows), ties.stamp, top_stamp), &block.top_stamp[i]);
    solid |= bits_of(alpha == splat(1.F)) << i;
  }
  if (solid != 0) write_cut_out(fragment, solid, tile);
  tile.oit.out_of_order[fragment.block] |= out_of_order;
}

HWY_NOINLINE void blend_batch(std::span<const Fragment> fragments, const Channel* colors, Tile& tile) {
  for (const Fragment& fragment : fragments) blend_over(fragment, colors, tile);
}

inline void list_fragments(const Fragment& fragment, const Channel* colors, Tile& tile) {
  Lanes<float> depths;
  for (size_t i = 0; i < kBlockSamples; i += kLanes) store(depth_of(fragment, tile, i), &depths[i]);
  const Setup& setup = tile.setups[fragment.triangle / kPacketLanes];
  const float error = setup.error[fragment.triangle % kPacketLanes];
  const int32_t draw = setup.plan->latest_stamp;
  std::array<Lanes<float>, 4> channels;
  for (size_t c = 0; c < 4; ++c) {
    const float* values = (c < 3 ? colors[c] : tile.batch.color[3]).read() + fragment.batch_offset;
    for (size_t i = 0; i < kBlockSamples; i += kLanes) store(saturate(load(values + i)), &channels[c][i]);
  }
  std::vector<ListedFragment>& list = tile.oit.fragment_list;
  const auto arrival = static_cast<uint32_t>(list.size());
  size_t i = 0;
  for (uint32_t samples = fragment.samples; samples != 0; samples &= samples - 1, ++i) {
    const uint32_t lane = std::countr_zero(samples);
    list.push_back({fragment.block * kBlockSamples + lane,
                    depths[lane] - error,
                    depths[lane] + error,
                    draw,
                    arrival,
                    {channels[0][i], channels[1][i], channels[2][i], channels[3][i]}});
  }
}

/// Draws the marked samples of some blocks again, this time into the fragment list.
inline void redraw_sorted(std::span<const Packet* const> packets, size_t first_block, size_t end_block, Tile& tile) {
  std::array<uint16_t, kTileBlocks> wanted{};
  const auto hierarchical_z = tile.hierarchical_z;
  tile.has_hierarchical_z = true;
  for (size_t block = 0; block < kTileBlocks; ++block) {
    if (block >= first_block && block < end_block) wanted[block] = tile.oit.out_of_order[block];
    if (wanted[block] == 0) tile.hierarchical_z[block] = std::numeric_limits<float>::infinity();  // hides the block
  }
  cover_all<false>(packets, packets.size(), tile, [&]() HWY_ATTR {
    for (Fragment& fragment : std::span(tile.fragments).first(tile.fragment_count))
      fragment.samples &= wanted[fragment.block];
    shade_fragments(tile, [&](std::span<const Fragment> fragments, const Channel* colors) HWY_ATTR {
      for (const Fragment& fragment : fragments) list_fragments(fragment, colors, tile);
    });
  });
  tile.oit.blend_fragment_list();
  tile.hierarchical_z = hierarchical_z;
}

inline void composite_over_opaque(Tile& tile) {
  for (uint32_t index = 0; index < kTileBlocks; ++index) {
    if (tile.oit.fragment_counts[index] == 0) continue;
    const BlendedBlock& block = tile.oit.blocks[index];
    uint32_t* corner = &tile.color[first_sample_of(index)];
    Lanes<uint32_t> result;
    for (size_t i = 0; i < kBlockSamples; i += kLanes) {
      const Words behind = load_window(corner, kTileSide, i);
      const Floats through = load(&block.transmittance[i]);
      const Floats3 in_front{load(&block.color[0][i]), load(&block.color[1][i]), load(&block.color[2][i])};
      const Floats3 color = in_front + unpack_rgb(behind) * through;
      store(pack_rgb(color) | pack<3>(mix(splat(1.F), unpack<3>(behind), through)), &result[i]);
    }
    for (size_t row = 0; row < kBlockSide; ++row) {
      std::memcpy(corner + row * kTileSide, &result[row * kBlockSide], kBlockSide * sizeof(uint32_t));
    }
  }
}

inline void draw_transparent(std::span<const Packet* const> packets, Tile& tile) {
  OitBuffer& oit = tile.oit;
  oit.fragment_counts.fill(0);
  oit.out_of_order.fill(0);
  cover_all<false>(packets, packets.size(), tile, [&]() HWY_ATTR {
    shade_fragments(tile, [&](std::span<const Fragment> fragments, const Channel* colors)
                              HWY_ATTR { blend_batch(fragments, colors, tile); });
  });
  for (size_t block = 0; block < kTileBlocks;) {
    const size_t end = oit.out_of_order[block] == 0 ? block + 1 : oit.band_end(block);
    if (oit.out_of_order[block] != 0) redraw_sorted(packets, block, end, tile);
    block = end;
  }
  composite_over_opaque(tile);
}
