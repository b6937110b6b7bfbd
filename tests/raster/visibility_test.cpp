#include <algorithm>

#include "raster/stage.hpp"
#include "support/catch.hpp"
#include "x3drender/transforms.hpp"

namespace x3drender::test {
namespace {

using Rgb = std::array<int, 3>;

/// Anticlockwise from +z, and covering the middle of any view along -z. z is `left` at x = -size and `right` at size.
Mesh pane(float size, float left, float right) {
  return soup({{-size, -size, left},
               {size, -size, right},
               {size, size, right},
               {-size, -size, left},
               {size, size, right},
               {-size, size, left}});
}

}  // namespace

TEST_CASE("back faces are culled, and a mirroring matrix does not swap the sides") {
  const bool mirrored = GENERATE(false, true);
  raster::Draw front = flat_draw(pane(1, -2, -2), {1, 1, 1});
  if (mirrored) front.world_from_object = scaling({-1, 1, 1});
  front.faces = raster::Faces::kFront;
  CHECK(draw({front}, wide_view(), 8, 8).rgb(4, 4)[0] == 255);
  front.faces = raster::Faces::kBack;
  CHECK(draw({front}, wide_view(), 8, 8).rgb(4, 4)[0] == 0);
}

TEST_CASE("depth tells a millionth apart with near 0.01 and far 1e6") {
  const float distance = GENERATE(0.02F, 10.F, 9e5F);
  const raster::Draw near = flat_draw(pane(2 * distance, -distance, -distance), {1, 0, 0});
  const raster::Draw far = flat_draw(pane(2 * distance, -distance * 1.000001F, -distance * 1.000001F), {0, 1, 0});
  CHECK(draw({near, far}, wide_view(0.01, 1e6), 8, 8).rgb(2, 5) == Rgb{255, 0, 0});
  CHECK(draw({far, near}, wide_view(0.01, 1e6), 8, 8).rgb(2, 5) == Rgb{255, 0, 0});
}

TEST_CASE("a model a million units away is drawn as at the origin") {
  Mesh mesh = soup({{-0.011F, -0.007F, -0.02F}, {0.013F, -0.003F, -0.02F}, {0.001F, 0.012F, -0.03F}});
  const Image at_origin = draw({flat_draw(mesh, {1, 1, 1})}, wide_view(0.01), 64, 64).image;
  mesh.origin = {1e6, -1e6, 1e6};
  raster::View view = wide_view(0.01);
  view.eye_from_world = translation(-mesh.origin);
  CHECK(*at_origin.at(32, 32) == 255);
  CHECK((draw({flat_draw(mesh, {1, 1, 1})}, view, 64, 64).image == at_origin));
}

TEST_CASE("hidden samples are not shaded") {
  std::vector<raster::Draw> draws;
  for (const float z : {-5.F, -2.F, -4.F, -3.F}) draws.push_back(flat_draw(pane(10, z, z), {-z / 10, 0, 0}));
  const Drawn drawn = draw(draws, wide_view(), 100, 70);
  CHECK(drawn.rgb(50, 30)[0] == 51);
  CHECK(drawn.stats.shaded_samples == 7000);
}

TEST_CASE("crossing panes of glass blend in order of depth on each side, in any file order") {
  std::vector draws{flat_draw(pane(4, -1, -3), {1, 0, 0, 0.5F}), flat_draw(pane(4, -3, -1), {0, 0, 1, 0.5F}),
                    flat_draw(pane(20, -9, -9), {0, 1, 0}), flat_draw(pane(20, -10, -10), {1, 1, 1, 0.5F})};
  for (int turn = 0; turn < 4; ++turn) {
    const Drawn drawn = draw(draws, wide_view(), 80, 80);
    CHECK(drawn.rgb(20, 40) == Rgb{128, 64, 64});
    CHECK(drawn.rgb(60, 40) == Rgb{64, 64, 128});
    std::rotate(draws.begin(), draws.begin() + 1, draws.end());
  }
}

TEST_CASE("thousands of shuffled layers blend as the sum says") {
  constexpr int kLayers = 3001;
  constexpr double kAlpha = 0.002;
  Mesh mesh = soup({});
  double red = 0;
  for (int i = 0; i < kLayers; ++i) {
    const int rank = i * 1237 % kLayers;  // 0 is nearest
    const float z = -1 - static_cast<float>(rank) / 100;
    const float value = rank < 500 ? 1 : 0;
    red += value * kAlpha * std::pow(1 - kAlpha, rank);
    for (const Float3& corner : {Float3{-200, -100, z}, Float3{200, -100, z}, Float3{0, 200, z}}) {
      mesh.indices.push_back(mesh.positions.size());
      mesh.positions.push_back(corner);
      mesh.colors.values.push_back({value, 0, 0, 1});
    }
  }
  const Drawn drawn = draw({flat_draw(mesh, {0, 0, 0, kAlpha})}, wide_view(), 20, 12);
  for (int x = 0; x < 20; ++x) CHECK(drawn.rgb(x, x / 2)[0] == Approx(255 * red).margin(0.6));
}

TEST_CASE("more opaque layers than a tile can list at once, from far to near") {
  std::vector<Float3> corners;
  for (int i = 9000; i > 0; --i) {
    const float z = -1 - static_cast<float>(i) / 100;
    corners.insert(corners.end(), {{-500, -200, z}, {500, -200, z}, {0, 500, z}});
  }
  CHECK(draw({flat_draw(soup(corners), {1, 1, 1})}, wide_view(), 16, 16).eye_depth[100] == Approx(1.01));
}

TEST_CASE("over a transparent background, colour is stored apart from alpha") {
  raster::View view = wide_view();
  view.background = {0, 1, 0, 0};
  const Drawn drawn = draw({flat_draw(pane(1, -2, -2), {1, 0, 0, 0.4F})}, view, 8, 8, {}, 4);
  CHECK(drawn.rgb(4, 4) == Rgb{255, 0, 0});
  CHECK(drawn.image.at(4, 4)[3] == 102);
  CHECK(drawn.image.at(0, 0)[3] == 0);
}

TEST_CASE("the backdrop is behind the farthest shape, and pixel draws are over the nearest, later ones on top") {
  raster::Draw sky = flat_draw(pane(1, -0.5F, -0.5F), {0, 0, 1});
  sky.space = raster::Space::kBackdrop;
  std::vector draws{flat_draw(soup({{0, 0, 0}, {8, 0, 0}, {0, 8, 0}}), {1, 1, 1, 0.5F}),
                    flat_draw(soup({{0, 0, 0}, {4, 0, 0}, {0, 4, 0}}), {1, 0, 0})};
  for (raster::Draw& overlay : draws) overlay.space = raster::Space::kPixels;
  draws.push_back(flat_draw(pane(4e8F, -9e8F, -9e8F), {0, 1, 0}));
  draws.push_back(sky);
  const Drawn drawn = draw(draws, wide_view(0.1, 1e9), 16, 16);
  CHECK(drawn.rgb(1, 1) == Rgb{255, 0, 0});
  CHECK(drawn.rgb(5, 0) == Rgb{128, 128, 255});
  CHECK(drawn.rgb(8, 8) == Rgb{0, 255, 0});
  CHECK(drawn.rgb(15, 15) == Rgb{0, 0, 255});
  CHECK(std::isinf(drawn.eye_depth.back()));
}

TEST_CASE("a point takes the pixel it is in, and a thin line the pixels of a DDA") {
  using geometry::Primitive;
  const auto lit_pixels = [](const Mesh& mesh) {
    const Drawn drawn = draw({flat_draw(mesh, {1, 1, 1})}, pixel_view(8, 8), 8, 8);
    std::vector<std::pair<int, int>> pixels;
    for (int i = 0; i < 64; ++i) {
      if (drawn.rgb(i / 8, i % 8)[0] != 0) pixels.emplace_back(i / 8, i % 8);
    }
    return pixels;
  };
  using Pixels = std::vector<std::pair<int, int>>;
  CHECK(lit_pixels(soup({{2, 3, 0}, {5.9F, 0.1F, 0}}, Primitive::kPoint)) == Pixels{{2, 3}, {5, 0}});
  CHECK(lit_pixels(soup({{1.5F, 1.5F, 0}, {4.5F, 2.5F, 0}}, Primitive::kLine)) ==
        Pixels{{1, 1}, {2, 1}, {3, 2}, {4, 2}});
  CHECK(lit_pixels(soup({{6, -1e6F, 0}, {6, 1, 0}}, Primitive::kLine)) == Pixels{{6, 0}, {6, 1}});
}

TEST_CASE("a wide line that is shorter than the snapping keeps its direction") {
  raster::Draw line =
      flat_draw(soup({{10.5F, 10.5F, 0}, {10.501F, 10.501F, 0}}, geometry::Primitive::kLine), {1, 1, 1});
  line.stroke.size = 16;
  const Drawn drawn = draw({line}, pixel_view(21, 21), 21, 21);
  CHECK(drawn.rgb(14, 6)[0] == 255);
  CHECK(drawn.rgb(10, 5)[0] == 0);
}

TEST_CASE("astronomical and singular matrices leave the rest of the picture alone") {
  const double scale = GENERATE(0.0, 1e-300, 1e38, 1e300, std::nan(""));
  std::vector<raster::Draw> draws{flat_draw(pane(1, -0.11F, -0.11F), {1, 1, 1})};
  for (const auto primitive :
       {geometry::Primitive::kPoint, geometry::Primitive::kLine, geometry::Primitive::kTriangle}) {
    Mesh mesh = pane(3e38F, -1, -3e38F);
    mesh.primitive = primitive;
    draws.push_back(dressed_draw(mesh, {.lighting = raster::Lighting::kPhong}));
    draws.back().world_from_object = translation({0, 0, -5}) * scaling({scale, 1, std::min(scale, 1.0)});
  }
  for (const std::string& simd : simd_targets()) CHECK(draw(draws, wide_view(), 9, 9, {1, simd}).rgb(0, 0)[0] == 255);
}

}  // namespace x3drender::test
