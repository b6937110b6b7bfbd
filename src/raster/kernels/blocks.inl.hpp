// Coarse rasterization: the blocks of a tile that a packet's triangles may show in. A block is rejected if its most
// favourable corner is outside an edge, as in llvmpipe's lp_rast_tri_tmp.h, or if hierarchical Z hides it.
//
// A small triangle fits a window of 4x4 blocks, and then the vector holds the same block of 16 triangles. For a large
// or a long one it holds the tile's 16 rows of blocks, and finds where each edge crosses them.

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
    const Boxes samples =
        samples_in(box_around(corners_in_tile(packet, tile, i), packet.shape), tile.view->grid, tile.scissor);
    const auto block_of = [](Ints sample) HWY_ATTR { return hn::ShiftRight<2>(sample) & splat(kBlocksAcross - 1); };
    const Boxes box{block_of(samples.min_x), block_of(samples.min_y), block_of(samples.max_x), block_of(samples.max_y)};
    store(box.min_x, &blocks.min_x[i]);
    store(box.min_y, &blocks.min_y[i]);
    store(box.max_x, &blocks.max_x[i]);
    store(box.max_y, &blocks.max_y[i]);
    const Ints across = box.max_x - box.min_x;
    const Ints down = box.max_y - box.min_y;
    const Words row = (splat(2U) << (as_words(across) & splat(3U))) - splat(1U);
    const Words rows = (splat(16U) << hn::ShiftLeft<2>(as_words(down) & splat(3U))) - splat(1U);
    store(row * splat(0x1111U) & rows, &blocks.window[i]);
    touching |= bits_of(hn::Not(samples.is_empty())) << i;
    over_two |= bits_of(hn::Max(across, down) > splat(1)) << i;
    over_four |= bits_of(hn::Max(across, down) > splat(3)) << i;
  }
  touching &= packet.lanes;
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
    if (!has_lanes(blocks.small, i)) continue;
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
HWY_INLINE void drop_uncovered_blocks(const Edges& edges, BlockBoxes& blocks) {
  // A parallelogram's edge 0 is left out: it is an end of a line, where the box does nearly as well.
  for (size_t i = 0; i < kPacketLanes; i += kLanes) {
    if (!has_lanes(blocks.small, i)) continue;
    std::array<Words, 3> row_start, per_x, per_y;
#pragma GCC unroll 3
    for (size_t k = 0; k < 3; ++k) {
      const Planes<int32_t>& edge = edges.planes[edges.count - 1 - k];
      const Ints a = load(&edge.a[i]);
      const Ints b = load(&edge.b[i]);
      row_start[k] = best_of_edge(a, b, load(&edge.c[i]), load(&blocks.min_x[i]), load(&blocks.min_y[i]));
      per_x[k] = hn::ShiftLeft<2>(as_words(a));
      per_y[k] = hn::ShiftLeft<2>(as_words(b));
    }
    Words windows = load(&blocks.window[i]);
#pragma GCC unroll 4
    for (int y = 0; y < kSide; ++y) {
      std::array<Words, 3> edge = row_start;
#pragma GCC unroll 4
      for (int x = 0; x < kSide; ++x) {
        windows = without_block(windows, x, y, as_ints(edge[0] | edge[1] | edge[2]));
        edge = {edge[0] + per_x[0], edge[1] + per_x[1], edge[2] + per_x[2]};
      }
      row_start = {row_start[0] + per_y[0], row_start[1] + per_y[1], row_start[2] + per_y[2]};
    }
    store(windows, &blocks.window[i]);
  }
}

/// Turns an edge's value at the start of a row of blocks into the first block that it lets in, or the one after the
/// last. Both are yet to be rounded to the nearest.
struct Crossings {
  Lanes<int32_t> first_row;  // that value in row 0
  Lanes<float> blocks_per_unit, to_first, to_end;
};

HWY_INLINE void find_crossings(const Planes<int32_t>& edge, uint32_t lanes, Crossings& crossings) {
  constexpr float kMargin = 0.01F;  // blocks; far more than the floats can lose
  constexpr float kNoBound = 1e30F;
  for (size_t i = 0; i < kPacketLanes; i += kLanes) {
    if (!has_lanes(lanes, i)) continue;
    const Ints b = load(&edge.b[i]);
    store(b * highest(splat(0), b) + load(&edge.c[i]), &crossings.first_row[i]);
    // A level edge lets in all of a row or none of it, as one that is nearly level would.
    const Floats a = to_float(load(&edge.a[i]));
    const auto falls = a < splat(0.F);
    store(splat(-1.F / kBlockSide) / hn::IfThenElse(falls, a, at_least(a, 0x1p-10F)), &crossings.blocks_per_unit[i]);
    store(hn::IfThenElse(falls, splat(-kNoBound), splat(-0.25F - kMargin)), &crossings.to_first[i]);
    store(hn::IfThenElse(falls, splat(0.5F + kMargin), splat(kNoBound)), &crossings.to_end[i]);
  }
}

/// For each row, a bit for each block that a large triangle may cover. Returns a bit for each row that has any.
HWY_INLINE uint32_t find_rows(const Edges& edges, const std::array<Crossings, 4>& crossings, const BlockBoxes& boxes,
                              size_t lane, Lanes<uint32_t>& rows) {
  static_assert(kBlocksAcross == kPacketLanes);
  uint32_t used = 0;
#pragma GCC unroll 2
  for (size_t i = 0; i < kPacketLanes; i += kLanes) {
    Floats first = to_float(splat(boxes.min_x[lane]));
    Floats end = to_float(splat(boxes.max_x[lane])) + splat(1.F);
    const auto narrow = [&](size_t k) HWY_ATTR {
      const Ints value =
          splat(edges.planes[k].b[lane]) * hn::ShiftLeft<2>(lane_numbers(i)) + splat(crossings[k].first_row[lane]);
      const Floats crossing = to_float(value) * splat(crossings[k].blocks_per_unit[lane]);
      first = hn::Max(first, crossing + splat(crossings[k].to_first[lane]));
      end = hn::Min(end, crossing + splat(crossings[k].to_end[lane]));
    };
    narrow(0);
    narrow(1);
    narrow(2);
    if (edges.count == 4) narrow(3);
    const Words from_first = splat(~0U) << rounded(at_most(first, kBlocksAcross));
    const Words blocks = hn::AndNot(splat(~0U) << rounded(at_least(end, 0)), from_first);
    store(blocks, &rows[i]);
    used |= bits_of(as_ints(blocks) > splat(0)) << i;
  }
  return used & ((2U << boxes.max_y[lane]) - (1U << boxes.min_y[lane]));
}

/// Clears the blocks of the `used` rows where hierarchical Z hides a large triangle, and returns the rows that are
/// left.
HWY_INLINE uint32_t drop_hidden_rows(const DepthPlanes& depth, size_t lane, const Tile& tile, uint32_t used,
                                     Lanes<uint32_t>& rows) {
  const Floats a = splat(depth.plane.a[lane]);
  const Floats b = splat(depth.plane.b[lane]);
  const Floats lead = splat(depth.error[lane]) * splat(kErrorsInLead);
  const Floats nearest = splat(depth.nearest[lane]) + lead;
  // From a block's first sample to its nearest multisample.
  const Floats reach = splat(tile.view->grid.block_reach());
  const Floats rise = (a + b) * splat((kBlockSide - 1) / 2.F) + (hn::Abs(a) + hn::Abs(b)) * reach;
  const Floats first_block = splat(depth.plane.c[lane]) + rise + lead;
  uint32_t left = 0;
  for (; used != 0; used &= used - 1) {
    const size_t row = std::countr_zero(used);
    const Floats rise_to_row = b * splat(kSampleCoordinates<float, true>[row][0]);
    uint32_t shown = 0;
#pragma GCC unroll 2
    for (size_t i = 0; i < kPacketLanes; i += kLanes) {
      const Floats in_first_row = first_block + a * to_float(hn::ShiftLeft<2>(lane_numbers(i)));
      shown |=
          bits_of(hn::Min(in_first_row + rise_to_row, nearest) >= load(&tile.hierarchical_z[row * kBlocksAcross + i]))
          << i;
    }
    rows[row] &= shown;
    left |= static_cast<uint32_t>(rows[row] != 0) << row;
  }
  return left;
}

/// Something for each block that a packet's triangles may show in.
using BlockList = std::array<uint16_t, Tile::kMostFragmentsOfPacket + kPacketLanes>;

/// For each byte of a window, its blocks' numbers counted from the window's first.
constexpr auto kBlocksOfBits = [] {
  auto table = kPlacesOfBits;
  for (auto& places : table) {
    for (uint16_t& place : places) place = place / 4 * kBlocksAcross + place % 4;
  }
  return table;
}();

HWY_INLINE size_t list_blocks(const Edges& edges, const Setup& setup, const BlockBoxes& boxes, bool may_be_hidden,
                              const Tile& tile, BlockList& list) {
  std::array<Crossings, 4> crossings;
  for (size_t k = 0; boxes.large != 0 && k < edges.count; ++k)
    find_crossings(edges.planes[k], boxes.large, crossings[k]);
  size_t count = 0;
  for (uint32_t lanes = boxes.small | boxes.large; lanes != 0; lanes &= lanes - 1) {
    const uint32_t lane = std::countr_zero(lanes);
    const uint32_t first_row = lane * kTileBlocks + boxes.min_y[lane] * kBlocksAcross;
    if ((boxes.small >> lane & 1) != 0) {
      count += list_places(boxes.window[lane], first_row + boxes.min_x[lane], &list[count], kBlocksOfBits,
                           2 * kBlocksAcross);
      continue;
    }
    Lanes<uint32_t> rows;
    uint32_t used = find_rows(edges, crossings, boxes, lane, rows);
    if (may_be_hidden) used = drop_hidden_rows(setup.depth, lane, tile, used, rows);
    for (; used != 0; used &= used - 1) {
      const uint32_t row = std::countr_zero(used);
      count += list_places(rows[row], lane * kTileBlocks + row * kBlocksAcross, &list[count]);
    }
  }
  assert(count <= Tile::kMostFragmentsOfPacket);
  return count;
}

/// Sets the packet up, unless it is sure to show nothing, and lists its blocks, each as lane * 256 + block.
HWY_NOINLINE size_t find_blocks(const Packet& packet, const Tile& tile, Edges& edges, Setup& setup, BlockList& list) {
  BlockBoxes boxes;
  find_block_boxes(packet, tile, boxes);
  // There is no telling how far a stroke may be lifted.
  const bool may_be_hidden =
      tile.has_hierarchical_z && (packet.plan->stroke_radius == 0 || tile.depth_test != DepthTest::kWithStrokes);
  if (boxes.small != 0 && may_be_hidden) {
    boxes.all_tiny ? drop_hidden_blocks<2>(packet, tile, boxes) : drop_hidden_blocks<4>(packet, tile, boxes);
  }
  setup.lanes = boxes.small | boxes.large;
  if (setup.lanes == 0) return 0;
  set_up(packet, tile, edges, setup);
  if (boxes.small != 0)
    boxes.all_tiny ? drop_uncovered_blocks<2>(edges, boxes) : drop_uncovered_blocks<4>(edges, boxes);
  return list_blocks(edges, setup, boxes, may_be_hidden, tile, list);
}
