// From fragments to pixels. An opaque fragment replaces its sample. Transparent ones must be blended from far to near,
// whatever order they came in, so they are kept and sorted. Then each pixel is the mean of its samples.
#include <stdexcept>

#include "stages/stages.hpp"

namespace x3drender::stages {
namespace {

/// "Over". What is `behind` is premultiplied by its alpha, and so is the result.
Rgba over(Rgba front, Rgba behind) {
  return {front.rgb * front.alpha + behind.rgb * (1 - front.alpha), front.alpha + behind.alpha * (1 - front.alpha)};
}

/// Sample by sample. Fragments whose depths are within their errors keep the order in which they were drawn.
void sort_far_to_near(std::vector<SampleBuffer::Shaded>& fragments) {
  const auto key = [](const auto& f) { return std::pair(f.sample, -(f.depth.z + f.depth.error)); };
  std::sort(fragments.begin(), fragments.end(), [&](const auto& a, const auto& b) { return key(a) < key(b); });
  for (auto first = fragments.begin(), end = first; first != fragments.end(); first = end) {
    double nearest = first->depth.z - first->depth.error;
    for (++end; end != fragments.end() && key(*end) <= std::pair(first->sample, -nearest); ++end)
      nearest = std::min(nearest, end->depth.z - end->depth.error);
    std::sort(first, end, [](const auto& a, const auto& b) { return a.order < b.order; });
  }
}

void blend_transparent(SampleBuffer& buffer) {
  sort_far_to_near(buffer.transparent);
  for (const auto& [sample, order, depth, color] : buffer.transparent) {
    // Something opaque may have come in front of it since.
    SampleBuffer::Shaded& opaque = buffer.opaque[sample];
    if (opaque.order < order || !lies_over(opaque.depth, depth)) opaque.color = over(color, opaque.color);
  }
  buffer.transparent.clear();
}

/// A box filter. Premultiplied colours give a clear sample no say in the pixel's colour.
Rgba mean_of_pixel(const SampleBuffer& buffer, int x, int y) {
  Rgba sum{{}, 0};
  for (int row = y * buffer.ssaa; row < (y + 1) * buffer.ssaa; ++row) {
    for (int column = x * buffer.ssaa; column < (x + 1) * buffer.ssaa; ++column) {
      const Rgba& sample = buffer.opaque[size_t{1} * row * buffer.scissor.width + column].color;
      sum = {sum.rgb + sample.rgb, sum.alpha + sample.alpha};
    }
  }
  return {sum.alpha > 0 ? sum.rgb / sum.alpha : Vec3{}, sum.alpha / (buffer.ssaa * buffer.ssaa)};
}

uint8_t to_byte(double value) { return static_cast<uint8_t>(std::lround(std::clamp(value, 0.0, 1.0) * 255)); }

}  // namespace

SampleBuffer::SampleBuffer(int picture_width, int picture_height, int samples_a_side, Rect pixels, Rgba background)
    : ssaa(samples_a_side),
      viewport{0, 0, picture_width * ssaa, picture_height * ssaa},
      scissor{pixels.x * ssaa, pixels.y * ssaa, pixels.width * ssaa, pixels.height * ssaa},
      opaque(size_t{1} * scissor.width * scissor.height, {.color = over(background, {{}, 0})}) {}

void SampleBuffer::write(const Fragment& fragment, Rgba color) {
  const Shaded shaded{fragment.sample, ++written, fragment.depth, color};
  if (color.alpha == 1) {
    opaque[fragment.sample] = shaded;
  } else if (color.alpha > 0) {
    if (transparent.size() == kMostTransparent) throw std::length_error("too many transparent fragments");
    transparent.push_back(shaded);
  }
}

Image resolve(SampleBuffer& buffer) {
  blend_transparent(buffer);
  Image image(buffer.scissor.width / buffer.ssaa, buffer.scissor.height / buffer.ssaa, 4);
  for (int y = 0; y < image.height; ++y) {
    for (int x = 0; x < image.width; ++x) {
      const Rgba mean = mean_of_pixel(buffer, x, y);
      for (int c = 0; c < 3; ++c) image.at(x, y)[c] = to_byte(mean.rgb[c]);
      image.at(x, y)[3] = to_byte(mean.alpha);
    }
  }
  return image;
}

}  // namespace x3drender::stages
