// Sorting the A-buffer's fragments by block, and within each block from far to near.

/// Adds the depths of the tile's fragments to the A-buffer. Their other data are added as they are shaded.
HWY_NOINLINE void keep_depths(Tile& tile) {
  ABuffer& buffer = tile.a_buffer;
  KeptTriangle* triangles =
      buffer.triangles.with_room_for(buffer.triangle_count + tile.setup_count * kPacketLanes) + buffer.triangle_count;
  for (size_t n = 0; n < tile.setup_count; ++n) {
    const DepthPlanes& depth = tile.setups[n].depth;
    for (uint32_t lanes = tile.setups[n].lanes; lanes != 0; lanes &= lanes - 1) {
      const size_t lane = std::countr_zero(lanes);
      triangles[n * kPacketLanes + lane] = {depth.plane.a[lane],        depth.plane.b[lane], depth.plane.c[lane],
                                            depth.error[lane],          depth.nearest[lane], depth.farthest[lane],
                                            tile.setups[n].spread[lane]};
    }
  }

  const size_t count = tile.fragment_count;
  int32_t* far_sides = buffer.far_sides.with_room_for(buffer.fragment_count + count) + buffer.fragment_count;
  int32_t* near_sides = buffer.near_sides.with_room_for(buffer.fragment_count + count) + buffer.fragment_count;
  std::fill_n(&tile.fragments[count], kPacketLanes, Fragment(tile.fragments[count - 1]));
  constexpr float kToCenter = (kBlockSide - 1) / 2.F;
  const Floats reach = splat(tile.view->grid.block_reach());
  for (size_t n = 0; n < count; n += kLanes) {
    const Fragment* fragments = &tile.fragments[n];
    const Records plane =
        load_records([&](size_t lane) HWY_ATTR { return load_quad(&triangles[fragments[lane].triangle].a); });
    const Records corners =
        load_records([&](size_t lane) HWY_ATTR { return load_quad(&triangles[fragments[lane].triangle].nearest); });
    static_assert(sizeof(Fragment) == 8 && offsetof(Fragment, block) == 2);
    const Ints block = as_ints(hn::ShiftRight<16>(load_even_words(fragments)));
    const Floats x = to_float(hn::ShiftLeft<2>(block) & splat(kTileSide - 1)) + splat(kToCenter);
    const Floats y = to_float(hn::ShiftRight<2>(block) & splat(kTileSide - kBlockSide)) + splat(kToCenter);
    const Floats center = as_floats(plane.a) * x + as_floats(plane.b) * y + as_floats(plane.c);
    const Floats change = (hn::Abs(as_floats(plane.a)) + hn::Abs(as_floats(plane.b))) * reach;
    const Floats error = as_floats(plane.d);
    const Floats far_side = at_least(hn::Max(center - change, as_floats(corners.b)) - error, kTiny);
    store(as_ints(far_side), far_sides + n);
    store(as_ints(hn::Max(hn::Min(center + change, as_floats(corners.a)) + error, far_side)), near_sides + n);
  }
}

constexpr int kRankBits = 16;
constexpr uint32_t kLastRank = (1 << kRankBits) - 1;

/// Spreads the ranks over the depths that the fragments have.
HWY_INLINE void find_ranks(ABuffer& buffer) {
  const size_t count = buffer.fragment_count;
  int32_t* far_sides = &buffer.far_sides[0];
  const int32_t* near_sides = &buffer.near_sides[0];
  std::fill_n(far_sides + count, kPacketLanes, int32_t{far_sides[0]});
  Ints least = splat(INT32_MAX);
  Ints most = splat(0);
  for (size_t n = 0; n < count; n += kLanes) {
    least = hn::Min(least, load(far_sides + n));
    most = hn::Max(most, load(far_sides + n));
  }
  least = hn::MinOfLanes(kInts, least);
  const auto range = static_cast<uint32_t>(hn::GetLane(hn::MaxOfLanes(kInts, most) - least));
  const int shift = std::max<int>(std::bit_width(range), kRankBits) - kRankBits;
  uint32_t* ranks = buffer.ranks.with_room_for(count);
  for (size_t n = 0; n < count; n += kLanes) {
    const auto rank = [&](const int32_t* sides) HWY_ATTR {
      return hn::Min(hn::ShiftRightSame(as_words(load(sides + n) - least), shift), splat(kLastRank));
    };
    store(rank(far_sides) | hn::ShiftLeft<kRankBits>(rank(near_sides)), ranks + n);
  }
}

/// A short key is a far side's rank above a fragment's number.
constexpr int kNumberBits = 31 - kRankBits;
/// Counting takes time by the square of a list's length, but has no branches to mispredict.
constexpr size_t kMostSortedByCounting = 256;

/// Each key's place is the number of keys below it. Leaves the fragments' numbers in place of the keys.
HWY_INLINE void sort_by_counting(int32_t* keys, size_t count) {
  std::array<int32_t, kMostSortedByCounting> places;
  std::array<int32_t, kMostSortedByCounting> numbers;
  for (size_t first = 0; first < count; first += kPacketLanes) {
    std::array<Ints, kPacketLanes / kLanes> below;
    below.fill(splat(0));
    for (size_t k = 0; k < count; ++k) {
#pragma GCC unroll 2
      for (size_t i = 0; i < kPacketLanes; i += kLanes) {
        below[i / kLanes] = below[i / kLanes] - hn::VecFromMask(kInts, splat(keys[k]) < load(keys + first + i));
      }
    }
#pragma GCC unroll 2
    for (size_t i = 0; i < kPacketLanes; i += kLanes) {
      store(below[i / kLanes], &places[first + i]);
      store(load(keys + first + i) & splat((1 << kNumberBits) - 1), &numbers[first + i]);
    }
  }
  for (size_t k = 0; k < count; ++k) keys[places[k]] = numbers[k];
}

/// `numbers` may have ranks above them, which `number_mask` takes off.
HWY_NOINLINE void sort_by_radix(int32_t* numbers, size_t count, uint32_t number_mask, ABuffer& buffer) {
  buffer.long_keys.resize(count);
  for (size_t k = 0; k < count; ++k) {
    const uint32_t number = numbers[k] & number_mask;
    buffer.long_keys[k] = uint64_t{buffer.ranks[number] & kLastRank} << 32 | number;
  }
  radix_sort(buffer.long_keys, 32, kRankBits, buffer.spare_keys);
  for (size_t k = 0; k < count; ++k) numbers[k] = static_cast<int32_t>(buffer.long_keys[k]);
}

/// Fills `sorted` and `block_starts`.
HWY_NOINLINE void sort_fragments(ABuffer& buffer) {
  find_ranks(buffer);
  const size_t count = buffer.fragment_count;
  const KeptFragment* fragments = &buffer.fragments[0];
  const uint32_t* ranks = &buffer.ranks[0];
  int32_t* sorted = buffer.sorted.with_room_for(count);
  const bool keys_are_short = count <= 1 << kNumberBits;
  const uint32_t rank_mask = keys_are_short ? kLastRank : 0;
  // A counting sort. Counts go two places up, so that filling moves each start to where it belongs.
  auto& starts = buffer.block_starts;
  starts.fill(0);
  for (size_t n = 0; n < count; ++n) ++starts[fragments[n].block + 2];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  for (size_t n = 0; n < count; ++n)
    sorted[starts[fragments[n].block + 1]++] = (ranks[n] & rank_mask) << kNumberBits | n;

  for (size_t block = 0; block < kTileBlocks; ++block) {
    const size_t length = starts[block + 1] - starts[block];
    if (keys_are_short && length <= kMostSortedByCounting) {
      sort_by_counting(sorted + starts[block], length);
    } else if (length != 0) {
      sort_by_radix(sorted + starts[block], length, keys_are_short ? (1 << kNumberBits) - 1 : ~0U, buffer);
    }
  }
}
