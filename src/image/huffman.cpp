#include "image/huffman.hpp"

#include <algorithm>
#include <array>

namespace x3drender::image {
namespace {

/// The depth of each leaf in a Huffman tree. The weights ascend, and so do those of the nodes that join them, which
/// lets two queues stand for a heap.
std::vector<uint32_t> leaf_depths(std::vector<uint32_t> weights) {
  const size_t leaves = weights.size();
  std::vector<uint32_t> parents(2 * leaves - 1), depths(2 * leaves - 1);
  weights.resize(parents.size());
  for (size_t node = leaves, leaf = 0, inner = leaves; node < weights.size(); ++node) {
    for (int k = 0; k < 2; ++k) {
      const size_t child = leaf < leaves && (inner == node || weights[leaf] <= weights[inner]) ? leaf++ : inner++;
      parents[child] = node;
      weights[node] += weights[child];
    }
  }
  for (size_t node = depths.size() - 1; node-- > 0;) depths[node] = depths[parents[node]] + 1;
  depths.resize(leaves);
  return depths;
}

void assign_canonical_bits(std::vector<HuffmanCode>& codes) {
  std::array<uint32_t, 16> of_length{}, next{};
  for (const HuffmanCode& code : codes) ++of_length[code.length];
  for (size_t length = 2; length < next.size(); ++length) next[length] = 2 * (next[length - 1] + of_length[length - 1]);
  for (HuffmanCode& code : codes) {
    const uint32_t value = next[code.length]++;
    for (int bit = 0; bit < code.length; ++bit) code.bits = code.bits << 1 | (value >> bit & 1);
  }
}

}  // namespace

std::vector<HuffmanCode> huffman_codes(std::span<const uint32_t> counts, int longest) {
  std::vector<std::pair<uint32_t, uint32_t>> used;  // count and symbol
  for (uint32_t symbol = 0; symbol < counts.size(); ++symbol) {
    if (counts[symbol] > 0) used.emplace_back(counts[symbol], symbol);
  }
  // A complete code has at least two symbols.
  for (uint32_t symbol = 0; used.size() < 2; ++symbol) {
    if (counts[symbol] == 0) used.emplace_back(1, symbol);
  }
  std::sort(used.begin(), used.end());

  std::vector<uint32_t> weights(used.size());
  for (size_t i = 0; i < used.size(); ++i) weights[i] = used[i].first;
  std::vector<uint32_t> depths = leaf_depths(weights);
  // The lightest leaf is the deepest. More even weights give a shallower tree.
  while (depths.front() > static_cast<uint32_t>(longest)) {
    for (uint32_t& weight : weights) weight = (weight + 1) / 2;
    depths = leaf_depths(weights);
  }

  std::vector<HuffmanCode> codes(counts.size());
  for (size_t i = 0; i < used.size(); ++i) codes[used[i].second].length = depths[i];
  assign_canonical_bits(codes);
  return codes;
}

}  // namespace x3drender::image
