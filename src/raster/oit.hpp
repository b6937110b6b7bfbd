// Order-independent transparency (OIT): a tile's transparent fragments are shaded once and kept, then blended in order
// of depth. This is Carpenter's A-buffer (1984), with a list for each block of samples rather than for each pixel.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "raster/fragment.hpp"

namespace x3drender::raster {

struct KeptFragment {
  uint32_t first_color;
  uint32_t triangle;  // the index of its depth planes times 16, plus its lane
  uint16_t block, samples;
  /// Bounds on its depths in the block, errors included, as the bits of floats that are not negative. Sorting turns
  /// them into ranks.
  uint32_t far_side, near_side;
};

/// One fragment at each sample of a block. It need not be the same fragment at all of them.
struct Layer {
  Lanes<float> depth, error;
  Lanes<int32_t> order;  // in the file
  Lanes<uint32_t> color;
  Lanes<float> alpha;
};

class ABuffer {
 public:
  static constexpr int kColorBits = 10;

  void clear();
  /// Keeps the depths of some fragments, whose colours are to follow in the same order. `multisamples` is null
  /// without multisampling.
  void add(std::span<const Fragment> added, const Multisamples* multisamples, std::span<const Setup> setups);
  /// Returns the fragments' numbers, in the low 32 bits: by block, then by far side, then in the file's order.
  std::span<const uint64_t> sort();

  static uint32_t block_of(uint64_t sorted) { return sorted >> (32 + kRankBits); }

  std::vector<KeptFragment> fragments;  // in the file's order
  std::vector<MultisampleMasks> masks;  // for each, under multisampling
  std::vector<DepthPlanes> depths;

  // For each sample of each fragment, with room to spare for a vector.
  std::vector<uint32_t> colors;  // red, green and blue, apart from alpha
  std::vector<float> alphas;
  size_t color_count = 0;

  std::vector<Layer> layers;  // working memory for a block whose fragments cross

 private:
  static constexpr int kRankBits = 19;

  std::vector<uint64_t> keys_, spare_keys_;
};

}  // namespace x3drender::raster
