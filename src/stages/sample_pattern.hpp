// Where a pixel's samples are under multisampling: the Vulkan specification's "Standard Sample Locations".
#pragma once

#include <span>

namespace x3drender::stages {

/// From the pixel's centre, in sixteenths of a pixel, y down.
struct SampleOffset {
  int x, y;
};

/// `count` is 1, 2, 4 or 8. No two samples share a row or a column, and their mean is the pixel's centre.
inline std::span<const SampleOffset> sample_pattern(int count) {
  static constexpr SampleOffset kPatterns[] = {{0, 0},  {4, 4}, {-4, -4}, {-2, -6}, {6, -2},  {-6, 2}, {2, 6}, {1, -3},
                                               {-1, 3}, {5, 1}, {-3, -5}, {-5, 5},  {-7, -1}, {3, 7},  {7, -7}};
  return std::span(kPatterns).subspan(count - 1, count);
}

}  // namespace x3drender::stages
