// Coarse rasterization: the blocks of a tile that a packet's triangles may show in. A block is rejected if its most
// favourable corner is outside an edge, as in llvmpipe's lp_rast_tri_tmp.h, or if hierarchical Z hides it.
//
// Blocks are tested in windows of 4x4, which give 16 bits. A small triangle fits one window, and then the vector
// holds the same block of 16 triangles. A large one is visited window by window, with the vector holding 16 blocks.

/// The blocks that each triangle's box touches, inclusive.
struct BlockBoxes {
  Lanes<int32_t> min_x, min_y, max_x, max_y;
  Lanes<uint32_t> window;  // of a small triangle: the blocks still in the running
  uint32_t small = 0;      // a bit for each triangle still in the running
  uint32_t large = 0;
  bool all_tiny = true;  // the small ones need only 2x2 blocks of their windows
};

HWY_INLINE void find_block_boxes(const Packet& packet, const Tile& tile, BlockBoxes& blocks) {
  uint32_t touching = 0;
  uint32_t over_two = 0;
  uint32_t over_four = 0;
  for (size_t i = 0; i < kPacketLanes; i += kLanes) {
    const SampleBoxes samples = sample_boxes(corners_in_tile(packet, tile, i), tile.view->grid.fraction_bits,
                                             tile.samples.width, tile.samples.height);
    const auto block_of = [](Ints sample) HWY_ATTR { return hn::ShiftRight<2>(sample) & splat(kBlocksAcross - 1); };
    const SampleBoxes box{block_of(samples.min_x), block_of(samples.min_y), block_of(samples.max_x),
                          block_of(samples.max_y)};
    store(box.min_x, &blocks.min_x[i]);
    store(box.min_y, &blocks.min_y[i]);
    store(box.max_x, &blocks.max_x[i]);
    store(box.max_y, &blocks.max_y[i]);
    const Ints across = box.max_x - box.min_x;
    const Ints down = box.max_y - box.min_y;
    const Words row = (splat(2U) << (as_words(across) & splat(3U))) - splat(1U);
    const Words rows = (splat(16U) << hn::ShiftLeft<2>(as_words(down) & splat(3U))) - splat(1U);
    store(row * splat(0x1111U) & rows, &blocks.window[i]);
    touching |= (samples.empty_bits() ^ ((1U << kLanes) - 1)) << i;
    over_two |= bits_of(hn::Max(across, down) > splat(1)) << i;
    over_four |= bits_of(hn::Max(across, down) > splat(3)) << i;
  }
  touching &= (1U << packet.count) - 1;
  blocks.large = touching & over_four;
  blocks.small = touching & ~over_four;
  blocks.all_tiny = (blocks.small & over_two) == 0;
}

/// Clears one block's bit in the windows where `sign` is negative.
HWY_INLINE Words without_block(Words windows, int x, int y, Ints sign) {
  return hn::AndNot(as_words(hn::BroadcastSignBit(sign)) & splat(1U << (4 * y + x)), windows);
}

/// Drops the blocks where a small triangle's nearest corner is hidden. A wholly hidden packet then needs no setup.
template <int kSide>
HWY_INLINE void drop_hidden_blocks(const Packet& packet, const Tile& tile, BlockBoxes& blocks) {
  for (size_t i = 0; i < kPacketLanes; i += kLanes) {
    Lanes<uint32_t> first;
    store(as_words(hn::ShiftLeft<4>(load(&blocks.min_y[i])) + load(&blocks.min_x[i])), first.data());
    const Floats nearest = nearest_depths(packet, i);
    Words windows = load(&blocks.window[i]);
#pragma GCC unroll 4
    for (int y = 0; y < kSide; ++y) {
      const float* depths = &tile.hierarchical_z[y * kBlocksAcross];
      const Records row = load_records([&](size_t lane) HWY_ATTR { return load_quad(depths + first[lane]); });
      const std::array<Words, 4> farthest{row.a, row.b, row.c, row.d};
      for (int x = 0; x < kSide; ++x) {
        windows = without_block(windows, x, y, as_ints(hn::VecFromMask(kFloats, nearest < as_floats(farthest[x]))));
      }
    }
    store(windows, &blocks.window[i]);
    blocks.small &= ~(bits_of(windows == splat(0U)) << i);
  }
}

/// A plane is highest at a block's first sample if it falls along an axis, else at its last.
HWY_INLINE Ints highest(Ints first_sample, Ints slope) {
  return first_sample + hn::AndNot(hn::BroadcastSignBit(slope), splat(kBlockSide - 1));
}

/// An edge function at a block's most favourable corner. It wraps only for blocks past the tile, which are never kept.
HWY_INLINE Words best_of_edge(Ints a, Ints b, Ints c, Ints block_x, Ints block_y) {
  return as_words(a) * as_words(highest(hn::ShiftLeft<2>(block_x), a)) +
         as_words(b) * as_words(highest(hn::ShiftLeft<2>(block_y), b)) + as_words(c);
}

/// Drops the blocks that lie wholly outside an edge of a small triangle.
template <int kSide>
HWY_INLINE void drop_uncovered_blocks(const Setup& setup, BlockBoxes& blocks) {
  for (size_t i = 0; i < kPacketLanes; i += kLanes) {
    std::array<Words, 3> row_start, per_x, per_y;
    for (int k = 0; k < 3; ++k) {
      const Ints a = load(&setup.edges[k].a[i]);
      const Ints b = load(&setup.edges[k].b[i]);
      row_start[k] = best_of_edge(a, b, load(&setup.edges[k].c[i]), load(&blocks.min_x[i]), load(&blocks.min_y[i]));
      per_x[k] = hn::ShiftLeft<2>(as_words(a));
      per_y[k] = hn::ShiftLeft<2>(as_words(b));
    }
    Words windows = load(&blocks.window[i]);
#pragma GCC unroll 4
    for (int y = 0; y < kSide; ++y) {
      std::array<Words, 3> edge = row_start;
      for (int x = 0; x < kSide; ++x) {
        windows = without_block(windows, x, y, as_ints(edge[0] | edge[1] | edge[2]));
        edge = {edge[0] + per_x[0], edge[1] + per_x[1], edge[2] + per_x[2]};
      }
      row_start = {row_start[0] + per_y[0], row_start[1] + per_y[1], row_start[2] + per_y[2]};
    }
    store(windows, &blocks.window[i]);
  }
}

/// The blocks to test sample by sample, each as lane * 256 + block.
using BlockList = std::array<uint16_t, Tile::kMostFragmentsOfPacket + kPacketLanes>;

/// One window of a large triangle: a bit for each block that it may cover and is not hidden in.
HWY_INLINE uint32_t test_window(const Setup& setup, size_t lane, const BlockBoxes& boxes, int first_x, int first_y,
                                const Tile& tile) {
  // There is no telling how far a stroke may be lifted.
  const Floats lead = splat(setup.spread[lane] < 0 ? kOverlayDepth : setup.error[lane]);
  uint32_t bits = 0;
  for (size_t i = 0; i < kPacketLanes; i += kLanes) {
    const Ints x = splat(first_x) + (lane_numbers(i) & splat(3));
    const Ints y = splat(first_y) + hn::ShiftRight<2>(lane_numbers(i));
    Ints negative = (splat(boxes.max_x[lane]) - x) | (splat(boxes.max_y[lane]) - y);
#pragma GCC unroll 3
    for (const Planes<int32_t>& edge : setup.edges) {
      negative = negative | as_ints(best_of_edge(splat(edge.a[lane]), splat(edge.b[lane]), splat(edge.c[lane]), x, y));
    }
    const Floats nearest =
        evaluate(setup.depth, lane, to_float(highest(hn::ShiftLeft<2>(x), as_ints(splat(setup.depth.a[lane])))),
                 to_float(highest(hn::ShiftLeft<2>(y), as_ints(splat(setup.depth.b[lane])))));
    const Words farthest = load_window(&tile.hierarchical_z[first_y * kBlocksAcross + first_x], kBlocksAcross, i);
    bits |= (bits_of(nearest + lead >= as_floats(farthest)) & ~bits_of(negative < splat(0))) << i;
  }
  return bits;
}

HWY_INLINE size_t list_blocks(const Setup& setup, const BlockBoxes& boxes, const Tile& tile, BlockList& list) {
  struct Window {
    uint16_t origin, bits;
  };
  std::array<Window, kPacketLanes * kTileBlocks / 16> windows;
  size_t window_count = 0;
  const auto add = [&](int lane, int x, int y, uint32_t bits) HWY_ATTR {
    assert(window_count < windows.size());
    windows[window_count++] = {static_cast<uint16_t>(lane * kTileBlocks + y * kBlocksAcross + x),
                               static_cast<uint16_t>(bits)};
  };
  for (uint32_t lanes = boxes.small | boxes.large; lanes != 0; lanes &= lanes - 1) {
    const int lane = std::countr_zero(lanes);
    if ((boxes.small >> lane & 1) != 0) {
      add(lane, boxes.min_x[lane], boxes.min_y[lane], boxes.window[lane]);
      continue;
    }
    for (int y = boxes.min_y[lane]; y <= boxes.max_y[lane]; y += 4) {
      for (int x = boxes.min_x[lane]; x <= boxes.max_x[lane]; x += 4)
        add(lane, x, y, test_window(setup, lane, boxes, x, y, tile));
    }
  }
  size_t count = 0;
  for (const Window window : std::span(windows).first(window_count)) {
    count += list_places<kBlocksAcross>(window.bits, window.origin, &list[count]);
  }
  assert(count <= Tile::kMostFragmentsOfPacket);
  return count;
}

/// Sets the packet up, unless it is sure to show nothing, and lists its blocks.
HWY_INLINE size_t find_blocks(const Packet& packet, const Tile& tile, Setup& setup, BlockList& list) {
  BlockBoxes boxes;
  find_block_boxes(packet, tile, boxes);
  if (boxes.small != 0 && tile.has_hierarchical_z && packet.plan->stroke_radius == 0) {
    boxes.all_tiny ? drop_hidden_blocks<2>(packet, tile, boxes) : drop_hidden_blocks<4>(packet, tile, boxes);
  }
  if ((boxes.small | boxes.large) == 0) return 0;
  set_up(packet, tile, setup);
  if (boxes.small != 0)
    boxes.all_tiny ? drop_uncovered_blocks<2>(setup, boxes) : drop_uncovered_blocks<4>(setup, boxes);
  return list_blocks(setup, boxes, tile, list);
}
