#include "pipeline/plainness.hpp"

#include <cstring>

namespace x3drender::pipeline {

Content content_of(const Image& image, Rect area) {
  constexpr int kUnnoticed = 8;  // levels of 255
  constexpr int kRowStep = 16;   // the rows are taken in passes, so that the first pass settles most pictures
  const size_t channels = image.channels;
  const size_t row_bytes = channels * area.width;
  const uint8_t* ground = image.at(area.x, area.y);
  int left = area.width, right = -1, top = area.height, bottom = -1;
  const auto is_speck = [&] { return 16 * (right - left + 1) <= area.width && 16 * (bottom - top + 1) <= area.height; };
  const int64_t pixels = int64_t{area.width} * area.height;
  int64_t count = 0;
  for (int pass = 0; pass < kRowStep; ++pass) {
    for (int y = pass; y < area.height; y += kRowStep) {
      const uint8_t* row = image.at(area.x, area.y + y);
      if (std::memcmp(row, ground, channels) == 0 && std::memcmp(row, row + channels, row_bytes - channels) == 0)
        continue;
      for (int x = 0; x < area.width; ++x) {
        const auto is_near = [](int a, int b) { return std::abs(a - b) <= kUnnoticed; };
        if (std::equal(ground, ground + channels, row + x * channels, is_near)) continue;
        ++count;
        left = std::min(left, x);
        right = std::max(right, x);
        top = std::min(top, y);
        bottom = std::max(bottom, y);
      }
      // A few rows of a small picture are no fair sample of it.
      const int64_t pixels_of_passes = std::max(pixels * (pass + 1) / kRowStep, std::min<int64_t>(pixels, 20'000));
      if (!is_speck() && 100 * count > pixels_of_passes) return Content::kPicture;
    }
  }
  return right < 0 ? Content::kBlank : is_speck() ? Content::kSpeck : Content::kSparse;
}

}  // namespace x3drender::pipeline
