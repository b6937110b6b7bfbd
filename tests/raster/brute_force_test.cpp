// The vector rasterizer against the plainest one there is: every triangle tried at every sample.
#include <algorithm>

#include "raster/stage.hpp"
#include "support/catch.hpp"

namespace x3drender::test {
namespace {

using Triangle = std::array<Float3, 3>;

/// In 256ths of a sample, with 64-bit integers and the top-left rule.
bool covers(const Triangle& triangle, int ssaa, int sample_x, int sample_y) {
  const auto fixed = [&](int corner, int axis) { return std::llround(256.0 * ssaa * triangle[corner % 3][axis]); };
  const auto side = [&](int from, int64_t x, int64_t y) {
    return (fixed(from + 1, 0) - fixed(from, 0)) * (y - fixed(from, 1)) -
           (fixed(from + 1, 1) - fixed(from, 1)) * (x - fixed(from, 0));
  };
  const int64_t area = side(0, fixed(2, 0), fixed(2, 1));
  const int sign = area > 0 ? 1 : -1;
  for (int k = 0; k < 3; ++k) {
    const int64_t inside = sign * side(k, 256 * sample_x + 128, 256 * sample_y + 128);
    const int64_t dx = sign * (fixed(k + 1, 0) - fixed(k, 0));
    const int64_t dy = sign * (fixed(k + 1, 1) - fixed(k, 1));
    const bool top_or_left = dy < 0 || (dy == 0 && dx > 0);
    if (inside < 0 || (inside == 0 && !top_or_left)) return false;
  }
  return area != 0;
}

/// Level triangles of all sizes, on a lattice of half pixels so that edges often run through samples.
std::vector<Triangle> lattice_triangles(Dice& dice, size_t count, float width, float height) {
  std::vector<Triangle> triangles(count);
  for (size_t i = 0; i < count; ++i) {
    const float reach = i % 16 == 0 ? 600 : i % 4 == 0 ? 40 : 4;
    const float steps = i % 3 == 0 ? 16 : 2;
    const Float3 center = dice.in_box({0, 0, reach > 100 ? -90.F : -50.F}, {width, height, reach > 100 ? -40.F : 90.F});
    for (Float3& corner : triangles[i]) {
      corner = dice.in_box({center[0] - reach, center[1] - reach, 0}, {center[0] + reach, center[1] + reach, 0});
      corner = {std::round(corner[0] * steps) / steps, std::round(corner[1] * steps) / steps, center[2]};
    }
  }
  return triangles;
}

int grey_of(size_t triangle) { return static_cast<int>(1 + triangle * 37 % 255); }

int brute_force_pixel(const std::vector<Triangle>& triangles, int ssaa, int x, int y) {
  int sum = 0;
  for (int sample = 0; sample < ssaa * ssaa; ++sample) {
    float nearest = -1000;
    int grey = 0;
    for (size_t i = 0; i < triangles.size(); ++i) {
      if (triangles[i][0][2] < nearest ||
          !covers(triangles[i], ssaa, x * ssaa + sample % ssaa, y * ssaa + sample / ssaa))
        continue;
      nearest = triangles[i][0][2];
      grey = grey_of(i);
    }
    sum += grey;
  }
  return (sum + ssaa * ssaa / 2) / (ssaa * ssaa);
}

}  // namespace

TEST_CASE("coverage, depth and resolve match a brute-force rasterizer exactly") {
  const int ssaa = GENERATE(1, 2, 3, 8);
  const int width = 150 / ssaa;
  const int height = 90 / ssaa;
  Dice dice(ssaa);
  const auto triangles = lattice_triangles(dice, 96, static_cast<float>(width), static_cast<float>(height));
  Mesh mesh = soup({});
  for (size_t i = 0; i < triangles.size(); ++i) {
    const float grey = static_cast<float>(grey_of(i)) / 255;
    for (const Float3& corner : triangles[i]) {
      mesh.indices.push_back(mesh.positions.size());
      mesh.positions.push_back(corner);
      mesh.colors.values.push_back({grey, grey, grey, 1});
    }
  }
  Image expected(width, height, 3);
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) std::fill_n(expected.at(x, y), 3, brute_force_pixel(triangles, ssaa, x, y));
  }
  raster::View view = pixel_view(width, height);
  view.ssaa = ssaa;
  for (const std::string& simd : simd_targets()) {
    CAPTURE(ssaa, simd);
    CHECK((draw({flat_draw(mesh, {})}, view, width, height, {1, simd}).image == expected));
  }
}

TEST_CASE("slivers that hide each other within one draw leave the nearest at each sample") {
  Dice dice(5);
  std::vector<Triangle> slivers(500);
  for (Triangle& sliver : slivers) {
    const auto on_lattice = [](Float3 p) {
      return Float3{std::round(p[0] * 16) / 16, std::round(p[1] * 16) / 16, p[2]};
    };
    const Float3 tip = on_lattice(dice.in_box({-20, -20, -90}, {100, 90, 90}));
    const Float3 foot = on_lattice(dice.in_box({-20, -20, -90}, {100, 90, 90}));
    sliver = {tip, foot,
              on_lattice(dice.in_box({foot[0] - 9, foot[1] - 9, foot[2]}, {foot[0] + 9, foot[1] + 9, foot[2]}))};
  }
  Mesh mesh = soup(std::vector<Float3>(3 * slivers.size()));
  for (size_t i = 0; i < mesh.positions.size(); ++i) mesh.positions[i] = slivers[i / 3][i % 3];
  const Drawn drawn = draw({flat_draw(mesh, {1, 1, 1})}, pixel_view(80, 70), 80, 70);
  int wrong = 0;
  for (int pixel = 0; pixel < 80 * 70; ++pixel) {
    const int x = pixel % 80;
    const int y = pixel / 80;
    double nearest = Box3::kInfinity;
    for (size_t i = 0; i < slivers.size(); ++i) {
      if (!covers(slivers[i], 1, x, y)) continue;
      const Vec3 a = mesh.object_position(3 * i);
      const Vec3 normal = cross(mesh.object_position(3 * i + 1) - a, mesh.object_position(3 * i + 2) - a);
      nearest = std::min(nearest, dot(normal, Vec3{x + 0.5, y + 0.5, 0} - a) / normal.z);
    }
    wrong += drawn.eye_depth[pixel] == nearest || std::abs(drawn.eye_depth[pixel] - nearest) < 0.1 ? 0 : 1;
  }
  CHECK(wrong == 0);
}

TEST_CASE("points in no order cover their squares, whether they are splatted or shaded") {
  constexpr int kSide = 100;
  const int size = GENERATE(1, 3);
  const bool is_splatted = GENERATE(false, true);
  Dice dice(size);
  Mesh mesh = soup(std::vector<Float3>(9000), geometry::Primitive::kPoint);
  Image expected(kSide, kSide, 3);
  std::vector<float> nearest(size_t{kSide} * kSide, -100);
  for (size_t i = 0; i < mesh.positions.size(); ++i) {
    const int x = dice.below(kSide + 4) - 2;
    const int y = dice.below(kSide + 4) - 2;
    const auto z = static_cast<float>(dice.below(20));  // so that many tie
    mesh.positions[i] = {static_cast<float>(x) + 0.3F, static_cast<float>(y) + 0.7F, z};
    mesh.colors.values.push_back({static_cast<float>(grey_of(i)) / 255, 0, 0, 1});
    for (int row = std::max(y - size / 2, 0); row <= std::min(y + size / 2, kSide - 1); ++row) {
      for (int column = std::max(x - size / 2, 0); column <= std::min(x + size / 2, kSide - 1); ++column) {
        if (z < nearest[row * kSide + column]) continue;
        nearest[row * kSide + column] = z;
        *expected.at(column, row) = grey_of(i);
      }
    }
  }
  raster::Draw points = flat_draw(mesh, {});
  points.stroke.size = static_cast<float>(size);
  // Fog too thin to see.
  if (!is_splatted)
    points.environment = std::make_shared<raster::Environment>(raster::Environment{.fog = {{{0, 0, 0}, 1e9}}});
  for (const std::string& simd : simd_targets()) {
    CAPTURE(size, is_splatted, simd);
    CHECK((draw({points}, pixel_view(kSide, kSide), kSide, kSide, {1, simd}).image == expected));
  }
}

TEST_CASE("edges that span the widest picture are still exact") {
  constexpr int kWidth = 16384;
  const Triangle sliver{{{-3000, 0.25F, 0}, {19000, 2.75F, 0}, {-3000, 3.5F, 0}}};
  const Drawn drawn =
      draw({flat_draw(soup({sliver.begin(), sliver.end()}), {1, 1, 1})}, pixel_view(kWidth, 4), kWidth, 4);
  int wrong = 0;
  for (int y = 0; y < 4; ++y) {
    for (int x = 0; x < kWidth; ++x) wrong += (drawn.rgb(x, y)[0] == 255) != covers(sliver, 1, x, y) ? 1 : 0;
  }
  CHECK(wrong == 0);
}

TEST_CASE("perspective depth and attributes match rays cast at random triangles, clipped ones too") {
  constexpr int kSide = 96;
  Dice dice(GENERATE(1U, 2U, 3U));
  Mesh mesh = soup(std::vector<Float3>(36));
  for (Float3& position : mesh.positions) {
    position = dice.in_box({-4, -4, -6}, {4, 4, 1});
    const Float3 color = dice.in_box({0, 0, 0}, {1, 1, 1});
    mesh.colors.values.push_back({color[0], color[1], color[2], 1});
  }
  const Drawn drawn = draw({flat_draw(mesh, {})}, wide_view(0.5, 5), kSide, kSide);
  CHECK(drawn.stats.clipped > 0);

  int wrong = 0;
  for (int pixel = 0; pixel < kSide * kSide; ++pixel) {
    const int x = pixel % kSide;
    const int y = pixel / kSide;
    const Vec3 ray{(2 * x + 1.0) / kSide - 1, 1 - (2 * y + 1.0) / kSide, -1};
    double nearest = Box3::kInfinity;
    double red = 0;
    for (uint32_t first = 0; first < mesh.indices.size(); first += 3) {
      const Vec3 a = mesh.object_position(first);
      const Vec3 b = mesh.object_position(first + 1);
      const Vec3 c = mesh.object_position(first + 2);
      Vec3 weights{dot(ray, cross(b, c)), dot(ray, cross(c, a)), dot(ray, cross(a, b))};
      weights = weights / (weights.x + weights.y + weights.z);
      const double distance = -dot(weights, {a.z, b.z, c.z});
      if (std::min({weights.x, weights.y, weights.z}) < 0 || distance < 0.5 || distance > std::min(5.0, nearest))
        continue;
      nearest = distance;
      red = dot(weights,
                {mesh.colors.values[first][0], mesh.colors.values[first + 1][0], mesh.colors.values[first + 2][0]});
    }
    const bool same_depth = drawn.eye_depth[pixel] == nearest || std::abs(drawn.eye_depth[pixel] / nearest - 1) < 2e-3;
    wrong += same_depth && std::abs(drawn.rgb(x, y)[0] - 255 * red) < 1 ? 0 : 1;
  }
  // Snapping moves an edge by up to 1/512 of a pixel, which decides about one pixel in 500 along it.
  CHECK(wrong <= 6);
}

}  // namespace x3drender::test
