#include "raster/oit.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "raster/radix_sort.hpp"

namespace x3drender::raster {
namespace {

/// Such bits are in the order of their floats. A NaN gives 0.
uint32_t ordered_bits(float depth) { return std::bit_cast<uint32_t>(std::max(0.F, depth)); }

}  // namespace

void ABuffer::clear() {
  fragments.clear();
  masks.clear();
  depths.clear();
  color_count = 0;
}

void ABuffer::add(std::span<const Fragment> added, const Multisamples* multisamples, std::span<const Setup> setups) {
  const auto first_triangle = static_cast<uint32_t>(depths.size() * kPacketLanes);
  for (const Setup& setup : setups) depths.push_back(setup.depth);
  for (size_t n = 0; multisamples != nullptr && n < added.size(); ++n) masks.push_back(multisamples[n].masks);

  constexpr float kToCenter = (kBlockSide - 1) / 2.F;
  const float reach = kToCenter + (multisamples != nullptr ? 0.5F : 0);
  auto next_color = static_cast<uint32_t>(color_count);
  fragments.resize(fragments.size() + added.size());
  KeptFragment* kept = fragments.data() + fragments.size() - added.size();
  for (const Fragment fragment : added) {
    const DepthPlanes& depth = setups[fragment.triangle / kPacketLanes].depth;
    const size_t lane = fragment.triangle % kPacketLanes;
    const int x = fragment.block % kBlocksAcross * kBlockSide;
    const int y = fragment.block / kBlocksAcross * kBlockSide;
    const float center =
        depth.plane.a[lane] * (x + kToCenter) + depth.plane.b[lane] * (y + kToCenter) + depth.plane.c[lane];
    const float change = (std::abs(depth.plane.a[lane]) + std::abs(depth.plane.b[lane])) * reach;
    *kept++ = {next_color,
               first_triangle + fragment.triangle,
               fragment.block,
               fragment.samples,
               ordered_bits(std::max(center - change, depth.farthest[lane]) - depth.error[lane]),
               ordered_bits(std::min(center + change, depth.nearest[lane]) + depth.error[lane])};
    next_color += std::popcount(fragment.samples);
  }
  const size_t room = next_color + 2 * kPacketLanes;
  if (colors.size() >= room) return;
  colors.resize(room);
  alphas.resize(room);
}

std::span<const uint64_t> ABuffer::sort() {
  uint32_t farthest = ~0U;
  uint32_t nearest = 0;
  for (const KeptFragment& fragment : fragments) {
    farthest = std::min(farthest, fragment.far_side);
    nearest = std::max(nearest, fragment.far_side);
  }
  const int shift = std::max<int>(std::bit_width(nearest - farthest), kRankBits) - kRankBits;
  keys_.resize(fragments.size());
  for (size_t n = 0; n < fragments.size(); ++n) {
    KeptFragment& fragment = fragments[n];
    fragment.near_side = (std::max(fragment.near_side, fragment.far_side) - farthest) >> shift;
    fragment.far_side = (fragment.far_side - farthest) >> shift;
    keys_[n] = (uint64_t{fragment.block} << kRankBits | fragment.far_side) << 32 | n;
  }
  radix_sort(keys_, 32, kRankBits + std::bit_width(kTileBlocks - 1U), spare_keys_);
  return keys_;
}

}  // namespace x3drender::raster
