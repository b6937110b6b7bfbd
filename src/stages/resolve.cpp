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
Rgba mean_color(std::span<const SampleBuffer::Shaded> samples) {
  Rgba sum{{}, 0};
  for (const auto& sample : samples) sum = {sum.rgb + sample.color.rgb, sum.alpha + sample.color.alpha};
  return {sum.alpha > 0 ? sum.rgb / sum.alpha : Vec3{}, sum.alpha / samples.size()};
}

uint8_t to_byte(double value) { return static_cast<uint8_t>(std::lround(std::clamp(value, 0.0, 1.0) * 255)); }

}  // namespace

SampleBuffer::SampleBuffer(int width, int height, int cells_a_side, int samples_a_cell, Rect pixels, Rgba background)
    : ssaa(cells_a_side),
      msaa(samples_a_cell),
      viewport{0, 0, width * ssaa, height * ssaa},
      scissor{pixels.x * ssaa, pixels.y * ssaa, pixels.width * ssaa, pixels.height * ssaa},
      opaque(size_t{1} * scissor.width * scissor.height * msaa, {.color = over(background, {{}, 0})}) {}

size_t SampleBuffer::first_sample(int64_t cell_x, int64_t cell_y) const {
  const int64_t pixel = (cell_y - scissor.y) / ssaa * (scissor.width / ssaa) + (cell_x - scissor.x) / ssaa;
  return pixel * samples_per_pixel() + (cell_y % ssaa * ssaa + cell_x % ssaa) * msaa;
}

void SampleBuffer::write(const Fragment& fragment, Rgba color) {
  ++written;
  for (const auto& [sample, depth] : fragment.samples) {
    if (color.alpha == 1) {
      opaque[sample] = {sample, written, depth, color};
    } else if (color.alpha > 0) {
      if (transparent.size() == kMostTransparent) throw std::length_error("too many transparent fragments");
      transparent.push_back({sample, written, depth, color});
    }
  }
}

Image resolve(SampleBuffer& buffer) {
  blend_transparent(buffer);
  Image image(buffer.scissor.width / buffer.ssaa, buffer.scissor.height / buffer.ssaa, 4);
  const size_t count = buffer.samples_per_pixel();
  for (size_t pixel = 0; pixel < buffer.opaque.size() / count; ++pixel) {
    const Rgba mean = mean_color({&buffer.opaque[pixel * count], count});
    for (int c = 0; c < 4; ++c) image.pixels[4 * pixel + c] = to_byte(c < 3 ? mean.rgb[c] : mean.alpha);
  }
  return image;
}

}  // namespace x3drender::stages
