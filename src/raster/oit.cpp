#include "raster/oit.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <span>
#include <tuple>

namespace x3drender::raster {
namespace {

constexpr size_t kMostListedFragments = size_t{1} << 19;

/// Most samples have few fragments, and for those the library's sort is slow to start.
template <class Less>
void sort_few(std::span<ListedFragment> fragments, const Less& less) {
  if (fragments.size() > 24) return std::sort(fragments.begin(), fragments.end(), less);
  for (size_t i = 1; i < fragments.size(); ++i) {
    if (!less(fragments[i], fragments[i - 1])) continue;
    const ListedFragment moving = fragments[i];
    size_t j = i;
    for (; j > 0 && less(moving, fragments[j - 1]); --j) fragments[j] = fragments[j - 1];
    fragments[j] = moving;
  }
}

/// Fragments whose depths are within their errors go in the file's order.
void sort_far_to_near(std::span<ListedFragment> fragments) {
  sort_few(fragments, [](const auto& a, const auto& b) { return a.far_side < b.far_side; });
  for (size_t end = 1; end < fragments.size(); ++end) {
    if (fragments[end].far_side > fragments[end - 1].near_side) continue;
    const size_t first = end - 1;
    float near_side = fragments[first].near_side;
    for (; end < fragments.size() && fragments[end].far_side <= near_side; ++end)
      near_side = std::max(near_side, fragments[end].near_side);
    sort_few(fragments.subspan(first, end - first),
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
