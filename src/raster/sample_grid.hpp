// The samples of a viewport, the fixed-point coordinates over them, and their division into tiles.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "stages/sample_pattern.hpp"
#include "x3drender/clipping.hpp"
#include "x3drender/transforms.hpp"

namespace x3drender::raster {

inline constexpr int kTileSide = 64;  // samples
inline constexpr int kTileSamples = kTileSide * kTileSide;
inline constexpr int kBlockSide = 4;  // a block's 16 samples are tested together
inline constexpr int kBlockSamples = kBlockSide * kBlockSide;
inline constexpr int kBlocksAcross = kTileSide / kBlockSide;
inline constexpr int kTileBlocks = kBlocksAcross * kBlocksAcross;
inline constexpr int kMostMultisamples = 8;

/// Two fixed-point coordinates differ by at most this much. An edge function then changes by less than
/// 2 * 64 * kWidestSpan < 2^30 over a tile, so 32-bit lanes hold it exactly.
inline constexpr int32_t kWidestSpan = 3 << 21;
static_assert(int64_t{2} * kTileSide * kWidestSpan < 1 << 30);

/// Inclusive ranges of samples or of tiles.
struct Span2 {
  int32_t min_x, min_y, max_x, max_y;
};

/// The places where shading is done. Fixed-point coordinates put the centre of sample (i, j) at
/// (i, j) << fraction_bits. Under multisampling a sample is a pixel, and coverage, depth and colour are kept for
/// `msaa` multisamples around it.
struct SampleGrid {
  SampleGrid(int pixels_across, int pixels_down, int samples_a_side, int multisamples)
      : ssaa(samples_a_side),
        msaa(multisamples),
        pattern(stages::sample_pattern(msaa)),
        width(pixels_across * ssaa),
        height(pixels_down * ssaa),
        tile_step(kTileSide / ssaa * ssaa),
        tiles_across((width + tile_step - 1) / tile_step),
        tiles_down((height + tile_step - 1) / tile_step) {
    // Past 16384 samples a side, sub-sample precision gives way so that a guard band still fits.
    const double longest = std::max(width, height);
    while (1.5 * longest * one() > kWidestSpan) --fraction_bits;
    for (int s = 0; s < msaa; ++s) {
      multisample_offsets[s] = {pattern[s].x / 16.F, pattern[s].y / 16.F};
      reach = std::max({reach, std::abs(pattern[s].x) * one() / 16, std::abs(pattern[s].y) * one() / 16});
    }
    guard_band = (kWidestSpan - 16) / (longest * one());
    fixed_from_ndc =
        scaling({1.0 * one(), 1.0 * one(), 1}) * translation({-0.5, -0.5, 0}) * screen_matrix({0, 0, width, height});
  }

  int32_t one() const { return 1 << fraction_bits; }
  /// How far a block's multisamples can be from its centre, along either axis, in samples.
  float block_reach() const { return (kBlockSide - 1) / 2.F + (msaa > 1 ? 0.5F : 0); }
  Span2 all_samples() const { return {0, 0, width - 1, height - 1}; }
  size_t tile_count() const { return size_t{1} * tiles_across * tiles_down; }
  /// The samples of a tile.
  Rect tile(size_t index) const {
    const int x = static_cast<int>(index % tiles_across) * tile_step;
    const int y = static_cast<int>(index / tiles_across) * tile_step;
    return {x, y, std::min(tile_step, width - x), std::min(tile_step, height - y)};
  }

  int ssaa, msaa;
  std::span<const stages::SampleOffset> pattern;
  std::array<std::array<float, 2>, kMostMultisamples> multisample_offsets{};  // the same, in samples
  int width, height;                                                          // samples
  int tile_step;  // the most whole pixels that fit a tile, in samples
  int tiles_across, tiles_down;
  int fraction_bits = 8;
  int32_t reach = 0;  // how far a multisample is from its sample at most, along either axis, in fixed point
  /// Within this multiple of w, x and y fit the fixed-point range, so a triangle need not be cut at the sides.
  double guard_band = 1;
  /// The screen stage, at the scale of the fixed-point coordinates.
  Matrix4 fixed_from_ndc;
};

}  // namespace x3drender::raster
