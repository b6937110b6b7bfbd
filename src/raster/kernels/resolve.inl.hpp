// From a tile's samples to the picture's pixels, by a box filter: the average of the Vulkan specification's "Resolving
// Multisample Images".

/// The rounded mean of each `kSide` x `kSide` samples, for one row of pixels. Plain loops of known shape, which the
/// compiler turns into this target's vectors.
template <uint32_t kSide>
void average_row(const uint32_t* HWY_RESTRICT samples, uint32_t* HWY_RESTRICT pixels) {
  static_assert(kSide * kSide * 255 <= 0xFFFF, "each channel's sum has 16 bits");
  for (uint32_t x = 0; x < kTileSide / kSide; ++x) {
    uint32_t even = 0;
    uint32_t odd = 0;
    for (uint32_t j = 0; j < kSide; ++j) {
      for (uint32_t i = 0; i < kSide; ++i) {
        even += samples[j * kTileSide + x * kSide + i] & kEvenBytes;
        odd += samples[j * kTileSide + x * kSide + i] >> 8 & kEvenBytes;
      }
    }
    const auto mean = [](uint32_t sum) HWY_ATTR { return (sum + kSide * kSide / 2) / (kSide * kSide); };
    pixels[x] = pack_bytes(mean(even & 0xFFFF), mean(odd & 0xFFFF), mean(even >> 16), mean(odd >> 16));
  }
}

HWY_INLINE void write_rgb(const uint32_t* pixels, size_t count, uint8_t* to) {
  const auto* from = reinterpret_cast<const uint8_t*>(pixels);
  size_t x = 0;
#if HWY_TARGET != HWY_SCALAR
  // Four pixels at a time. Each store spills four bytes, so the last pixels are left to the loop below.
  constexpr hn::Full128<uint8_t> kBytes;
  static constexpr std::array<uint8_t, 16> kWithoutAlpha{0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, 0, 0, 0, 0};
  const auto order = hn::LoadU(kBytes, kWithoutAlpha.data());
  for (; x + 6 <= count; x += 4)
    hn::StoreU(hn::TableLookupBytes(hn::LoadU(kBytes, from + 4 * x), order), kBytes, to + 3 * x);
#endif
  for (; x < count; ++x) std::memcpy(to + 3 * x, from + 4 * x, 3);
}

/// Picture files keep colour apart from alpha.
inline void write_straight_rgba(const uint32_t* pixels, size_t count, uint8_t* to) {
  std::memcpy(to, pixels, count * sizeof(uint32_t));
  for (uint8_t* pixel = to; pixel != to + 4 * count; pixel += 4) {
    const int alpha = pixel[3];
    for (int c = 0; c < 3 && alpha != 255; ++c)
      pixel[c] = alpha == 0 ? 0 : std::min(255, (pixel[c] * 255 + alpha / 2) / alpha);
  }
}

/// The rounded mean of a block's multisamples.
HWY_INLINE void average_multisamples(const Lanes<uint32_t>* multisamples, int msaa, Lanes<uint32_t>& means) {
  const int shift = std::countr_zero(static_cast<unsigned>(msaa));
  const Words half = splat(0x10001U * (msaa / 2));
#pragma GCC unroll 2
  for (size_t i = 0; i < kBlockSamples; i += kLanes) {
    SplitColors sum{half, half};
    for (int s = 0; s < msaa; ++s) {
      const SplitColors color = split(load(&multisamples[s][i]));
      sum = {sum.even + color.even, sum.odd + color.odd};
    }
    store((hn::ShiftRightSame(sum.even, shift) & splat(kEvenBytes)) |
              (hn::ShiftLeftSame(sum.odd, 8 - shift) & splat(~kEvenBytes)),
          &means[i]);
  }
}

/// Puts the tile's samples row by row, each the mean of its multisamples.
inline void unpack_blocks(const Tile& tile, uint32_t* rows) {
  const int msaa = tile.view->grid.msaa;
  Lanes<uint32_t> means;
  for (size_t block = 0; block < kTileBlocks; ++block) {
    if (msaa > 1) average_multisamples(&tile.color[block * msaa], msaa, means);
    const uint32_t* samples = msaa > 1 ? means.data() : tile.color[block].data();
    uint32_t* corner = rows + (block / kBlocksAcross * kTileSide + block % kBlocksAcross) * kBlockSide;
#pragma GCC unroll 4
    for (size_t row = 0; row < kBlockSide; ++row) {
      std::memcpy(corner + row * kTileSide, samples + row * kBlockSide, kBlockSide * sizeof(uint32_t));
    }
  }
}

inline void resolve(const Tile& tile, const Target& target) {
  constexpr std::array kAveragers{average_row<2>, average_row<3>, average_row<4>, average_row<5>,
                                  average_row<6>, average_row<7>, average_row<8>};
  const int ssaa = tile.view->grid.ssaa;
  const Rect area = pixels_under(tile.samples, ssaa, target);
  alignas(64) std::array<uint32_t, kTileSamples> rows;
  alignas(64) std::array<uint32_t, kTileSide> averages;
  unpack_blocks(tile, rows.data());
  for (int y = 0; y < area.height; ++y) {
    const uint32_t* pixels = &rows[size_t{kTileSide} * y * ssaa];
    if (ssaa > 1) {
      kAveragers.at(ssaa - 2)(pixels, averages.data());
      pixels = averages.data();
    }
    uint8_t* row = target.image->at(area.x, area.y + y);
    target.image->channels == 3 ? write_rgb(pixels, area.width, row) : write_straight_rgba(pixels, area.width, row);
  }
}
