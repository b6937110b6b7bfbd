#pragma once

#include <array>
#include <cstdint>
#include <numeric>
#include <vector>

namespace x3drender::raster {

/// A stable sort by `bits` bits of each key, from bit `first` up, in time that is linear in the number of keys.
inline void radix_sort(std::vector<uint64_t>& keys, int first, int bits, std::vector<uint64_t>& spare) {
  constexpr int kDigitBits = 9;
  constexpr uint32_t kDigits = 1 << kDigitBits;
  spare.resize(keys.size());
  for (int shift = first; shift < first + bits; shift += kDigitBits) {
    std::array<uint32_t, kDigits + 1> starts{};
    for (const uint64_t key : keys) ++starts[(key >> shift) % kDigits + 1];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    for (const uint64_t key : keys) spare[starts[(key >> shift) % kDigits]++] = key;
    keys.swap(spare);
  }
}

}  // namespace x3drender::raster
