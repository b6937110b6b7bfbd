#include "raster/oit.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <span>
#include <tuple>

namespace x3drender::raster {
namespace {

constexpr size_t kMostListedFragments = size_t{1} << 19;

/// Fragments whose slabs overlap go in the file's order.
void sort_far_to_near(std::span<ListedFragment> fragments) {
  std::sort(fragments.begin(), fragments.end(), [](const auto& a, const auto& b) { return a.depth < b.depth; });
  for (auto first = fragments.begin(), end = first; first != fragments.end(); first = end) {
    float near_side = first->depth + first->thickness;
    for (++end; end != fragments.end() && end->depth <= near_side; ++end)
      near_side = std::max(near_side, end->depth + end->thickness);
    if (end - first == 1) continue;
    std::sort(first, end,
              [](const auto& a, const auto& b) { return std::tie(a.draw, a.arrival) < std::tie(b.draw, b.arrival); });
  }
}

}  // namespace

size_t OitBuffer::band_end(size_t first) const {
  size_t fragments = 0;
  for (size_t block = first; block < kTileBlocks; ++block) {
    fragments += size_t{fragment_counts[block]} * std::popcount(out_of_order[block]);
    if (fragments > kMostListedFragments && block > first) return block;
  }
  return kTileBlocks;
}

void OitBuffer::blend_fragment_list() {
  std::array<uint32_t, kTileSamples + 2> starts{};
  for (const ListedFragment& fragment : fragment_list) ++starts[fragment.sample + 2];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  by_sample_.resize(fragment_list.size());
  for (const ListedFragment& fragment : fragment_list) by_sample_[starts[fragment.sample + 1]++] = fragment;
  fragment_list.clear();

  for (size_t sample = 0; sample < kTileSamples; ++sample) {
    const auto fragments = std::span(by_sample_).subspan(starts[sample], starts[sample + 1] - starts[sample]);
    if (fragments.empty()) continue;
    sort_far_to_near(fragments);
    std::array<float, 3> color{};
    float transmittance = 1;
    for (const ListedFragment& fragment : fragments) {
      const float alpha = fragment.color[3];
      for (int c = 0; c < 3; ++c) color[c] = fragment.color[c] * alpha + color[c] * (1 - alpha);
      transmittance *= 1 - alpha;
    }
    BlendedBlock& block = blocks[sample / kBlockSamples];
    for (int c = 0; c < 3; ++c) block.color[c][sample % kBlockSamples] = color[c];
    block.transmittance[sample % kBlockSamples] = transmittance;
  }
}

}  // namespace x3drender::raster
