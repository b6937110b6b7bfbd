#include "likeness.hpp"

#include <algorithm>
#include <cmath>

namespace x3drender::benchmark {
namespace {

constexpr double kVisibleDifference = 12;

Vec3 block_mean(const Image& image, int left, int top, int side) {
  Vec3 sum;
  for (int k = 0; k < side * side; ++k) {
    const uint8_t* pixel = image.at(left + k % side, top + k / side);
    sum = sum + Vec3{1.0 * pixel[0], 1.0 * pixel[1], 1.0 * pixel[2]};
  }
  return sum / (side * side);
}

double most_apart(Vec3 a, Vec3 b) { return std::max({std::abs(a.x - b.x), std::abs(a.y - b.y), std::abs(a.z - b.z)}); }

bool has_primitive(const pipeline::View& view, geometry::Primitive primitive) {
  return std::any_of(view.world->draws.begin(), view.world->draws.end(),
                     [&](const raster::Draw& draw) { return draw.mesh->mesh().primitive == primitive; });
}

}  // namespace

double share_differing(const Image& a, const Image& b, const pipeline::View& view) {
  const bool has_lines = has_primitive(view, geometry::Primitive::kLine), multisampled = view.msaa > 1;
  // Blocks of pixels are compared where OpenGL may put a stroke in the next pixel, or shade off the centroid.
  const int side = has_lines || has_primitive(view, geometry::Primitive::kPoint) ? 8 : multisampled ? 2 : 1;
  // Its multisampled line is a pixel wide square to itself, and ours along an axis: on a diagonal that is 29% less.
  const double slack = has_lines && multisampled ? 0.3 : 0;

  const Vec3 empty = Vec3{view.background.r, view.background.g, view.background.b} * 255;
  double drawn = 0, differing = 0;
  for (int y = 0; y + side <= a.height; y += side) {
    for (int x = 0; x + side <= a.width; x += side) {
      const Vec3 first = block_mean(a, x, y, side), second = block_mean(b, x, y, side);
      const double contrast = std::max(most_apart(first, empty), most_apart(second, empty));
      drawn += contrast > 1 ? 1 : 0;
      differing += most_apart(first, second) > std::max(kVisibleDifference, slack * contrast) ? 1 : 0;
    }
  }
  return differing / std::max(drawn, 1.0);
}

}  // namespace x3drender::benchmark
