#include "raster/stage.hpp"
#include "raster/texture.hpp"
#include "support/catch.hpp"
#include "x3drender/transforms.hpp"

namespace x3drender::test {
namespace {

/// Fills `wide_view` at z = -1, with texture coordinates from `low` to `high`.
Mesh screen_quad(float low = 0, float high = 1) {
  Mesh mesh = soup({{-1, -1, -1}, {1, -1, -1}, {1, 1, -1}, {-1, 1, -1}});
  mesh.indices = {0, 1, 2, 0, 2, 3};
  mesh.texture_coordinates = {{{{low, low}, {high, low}, {high, high}, {low, high}}}};
  return mesh;
}

Image grey_image(int width, std::vector<uint8_t> pixels) {
  Image image(width, static_cast<int>(pixels.size()) / width, 1);
  image.pixels = std::move(pixels);
  return image;
}

raster::TextureMap map_of(const Image& image, const raster::Sampling& sampling = {}) {
  return {std::make_shared<raster::Texture>(image, sampling, Workers(1))};
}

Image noise_image(Dice& dice, int width, int height, int channels) {
  Image image(width, height, channels);
  for (uint8_t& byte : image.pixels) byte = static_cast<uint8_t>(dice.between(0, 255));
  return image;
}

/// A little of everything that the kernels can do.
std::vector<raster::Draw> medley(Dice& dice) {
  auto environment = std::make_shared<raster::Environment>();
  environment->lights = {{.kind = raster::Light::Kind::kSpot,
                          .ambient_intensity = 0.3F,
                          .position = {1, 1, 0},
                          .attenuation = {0.5F, 0.1F, 0.01F},
                          .beam_width = 0.3,
                          .cut_off_angle = 1}};
  environment->fog = {{0.2F, 0.3F, 0.4F}, 20, true};
  const raster::TextureMap noise = map_of(noise_image(dice, 37, 20, 3), {.wrap_t = raster::Wrap::kMirror});
  std::vector<raster::Draw> draws;
  for (int i = 0; i < 24; ++i) {
    Mesh mesh = soup(std::vector<Float3>(120), static_cast<geometry::Primitive>(i % 8 < 2 ? 1 + i % 8 : 3));
    mesh.texture_coordinates.resize(1);
    Float3 center{};
    for (size_t k = 0; k < mesh.positions.size(); ++k) {
      if (k % 6 == 0) center = dice.in_box({-5, -5, -8}, {5, 5, 0});
      const Float3 random = dice.in_box({-1, -1, -1}, {1, 1, 1});
      mesh.positions[k] = {center[0] + random[0], center[1] + random[1], center[2] + random[2]};
      mesh.texture_coordinates[0].values.push_back({3 * random[1], 3 * random[2]});
      if (i % 2 == 0) mesh.normals.values.push_back(random);
      if (i % 5 == 0) mesh.colors.values.push_back({random[0] * random[0], 0.5F, 1, 1});
    }
    raster::Material material{.lighting = static_cast<raster::Lighting>(i % 3),
                              .alpha = i % 7 < 2 ? 0.6F : 1,
                              .specular = {0.5F, 0.5F, 0.5F},
                              .ambient_intensity = 0.2F,
                              .shininess = 0.3F,
                              .roughness = 0.4F};
    if (i % 4 != 0) material.layers.push_back({noise, static_cast<raster::Combine>(i % 19)});
    if (i % 5 == 1) material.normal_map = material.emissive_map = noise;
    draws.push_back(dressed_draw(mesh, material));
    draws.back().environment = environment;
  }
  return draws;
}

}  // namespace

TEST_CASE("diffuse and specular light follow the standard's equation at every sample") {
  const float shininess = GENERATE(0.02F, 0.25F, 1.F);
  raster::View view = wide_view();
  view.world_headlight = Vec3{-0.3, 0.2, -1};
  const raster::Material material{.lighting = raster::Lighting::kPhong,
                                  .color = {0.3F, 0, 0},
                                  .emissive = {0.1F, 0, 0},
                                  .specular = {0.6F, 0, 0},
                                  .shininess = shininess};
  const Drawn drawn = draw({dressed_draw(screen_quad(), material)}, view, 100, 100);
  const Vec3 to_light = -normalized(*view.world_headlight);
  double worst = 0;
  for (int y = 0; y < 100; ++y) {
    for (int x = 0; x < 100; ++x) {
      const Vec3 to_viewer = -normalized({(x + 0.5) / 50 - 1, 1 - (y + 0.5) / 50, -1});
      const double expected =
          0.1 + 0.3 * to_light.z + 0.6 * std::pow(normalized(to_light + to_viewer).z, 128 * shininess);
      worst = std::max(worst, std::abs(drawn.rgb(x, y)[0] - 255 * expected));
    }
  }
  CHECK(worst < 0.6);
}

TEST_CASE("a highlight fades out to the last level, from a directional light and from a point") {
  constexpr int kSide = 320;
  const float shininess = GENERATE(0.07F, 0.08F, 0.3F);
  const bool is_point = GENERATE(false, true);
  Mesh mesh = screen_quad();
  mesh.normals.values = {{-0.96F, 0, 0.28F}, {0.96F, 0, 0.28F}, {0.96F, 0, 0.28F}, {-0.96F, 0, 0.28F}};
  raster::Draw quad = dressed_draw(
      mesh, {.lighting = raster::Lighting::kPhong, .color = {0, 0, 0}, .specular = {1, 0, 0}, .shininess = shininess});
  const raster::Light light{.kind = is_point ? raster::Light::Kind::kPoint : raster::Light::Kind::kDirectional,
                            .position = {0.5, 1, 2},
                            .direction = {0.2, 0.1, -1},
                            .attenuation = {1, 0.02F, 0}};
  quad.environment = std::make_shared<raster::Environment>(raster::Environment{.lights = {light}});
  const Drawn drawn = draw({quad}, wide_view(), kSide, kSide);
  double worst = 0;
  for (int y = 0; y < kSide; ++y) {
    for (int x = 0; x < kSide; ++x) {
      const Vec3 place{(2 * x + 1.0) / kSide - 1, 1 - (2 * y + 1.0) / kSide, -1};
      const Vec3 to_light = is_point ? light.position - place : -light.direction;
      const double cosine =
          dot(normalized({0.96 * place.x, 0, 0.28}), normalized(normalized(to_light) - normalized(place)));
      const double expected =
          std::pow(std::max(cosine, 0.0), 128 * shininess) / (is_point ? 1 + 0.02 * length(to_light) : 1);
      worst = std::max(worst, std::abs(drawn.rgb(x, y)[0] - 255 * expected));
    }
  }
  CHECK(worst < 0.6);
}

TEST_CASE("Phong, Gouraud and flat shading light the sample, the corners and the face") {
  Mesh mesh = screen_quad();
  mesh.normals.values = {{-0.8F, 0, 0.6F}, {0.8F, 0, 0.6F}, {0.8F, 0, 0.6F}, {-0.8F, 0, 0.6F}};
  const raster::Draw quad = dressed_draw(mesh, {.lighting = raster::Lighting::kPhong});
  raster::View view = wide_view();
  view.world_headlight = Vec3{0, 0, -1};
  // A quarter of the way across, the normal is along (-0.4, 0, 0.6).
  CHECK(draw({quad}, view, 2, 2).rgb(0, 0)[0] == 212);
  view.shading = Shading::kGouraud;
  CHECK(draw({quad}, view, 2, 2).rgb(0, 0)[0] == 153);
  view.shading = Shading::kFlat;
  CHECK(draw({quad}, view, 2, 2).rgb(0, 0)[0] == 255);
}

TEST_CASE("a texture drawn at its own size comes out texel for texel") {
  Dice dice(1);
  const Image image = noise_image(dice, 75, 41, 3);
  CHECK((draw({dressed_draw(screen_quad(), {.layers = {{map_of(image)}}})}, wide_view(), 75, 41).image == image));
}

TEST_CASE("each wrap mode, between and beyond the texels") {
  using raster::Wrap;
  const auto row = [](Wrap wrap) {
    const raster::Sampling sampling{.wrap_s = wrap, .border = {0.4F, 0.4F, 0.4F, 1}};
    Mesh mesh = screen_quad();
    for (auto& st : mesh.texture_coordinates[0].values) st = {2 * st[0] - 0.125F, 0.5F};
    const Drawn drawn =
        draw({dressed_draw(mesh, {.layers = {{map_of(grey_image(2, {0, 200}), sampling)}}})}, wide_view(), 8, 1);
    std::vector<int> values(8);
    for (int x = 0; x < 8; ++x) values[x] = drawn.rgb(x, 0)[0];
    return values;  // at s = 0, 0.25, 0.5, ...
  };
  CHECK(row(Wrap::kRepeat) == std::vector{100, 0, 100, 200, 100, 0, 100, 200});
  CHECK(row(Wrap::kClamp) == std::vector{0, 0, 100, 200, 200, 200, 200, 200});
  CHECK(row(Wrap::kMirror) == std::vector{0, 0, 100, 200, 200, 200, 100, 0});
  CHECK(row(Wrap::kBorder) == std::vector{51, 0, 100, 200, 151, 102, 102, 102});
}

TEST_CASE("the mipmap level follows the texels that a sample spans, and blends between levels") {
  // Stripes two texels wide: level 1 still has them, level 2 is their mean. Samples fall on the white ones.
  std::vector<uint8_t> stripes(size_t{64} * 64);
  for (size_t i = 0; i < stripes.size(); ++i) stripes[i] = i % 4 < 2 ? 200 : 0;
  const raster::TextureMap map = map_of(grey_image(64, stripes));
  const auto seen = [&](float texels_per_sample) {
    Mesh mesh = screen_quad();
    for (auto& st : mesh.texture_coordinates[0].values) st = {1.F / 64, st[1] * texels_per_sample / 8};
    return draw({dressed_draw(mesh, {.layers = {{map}}})}, wide_view(), 8, 8).rgb(3, 3)[0];
  };
  CHECK(seen(1) == 200);
  CHECK(seen(2) == 200);
  CHECK(seen(2 * std::numbers::sqrt2_v<float>) == Approx(150).margin(1));
  CHECK(seen(4) == 100);
  CHECK(seen(1e6F) == 100);
}

TEST_CASE("texture coordinates are perspective-correct") {
  // The middle of the picture looks at x = 0, half way along a wall whose ends are 1 and 3 away.
  Mesh wall = screen_quad();
  wall.positions = {{-1, -9, -1}, {1, -9, -3}, {1, 9, -3}, {-1, 9, -1}};
  const raster::TextureMap ramp = map_of(grey_image(2, {0, 200}), {.wrap_s = raster::Wrap::kClamp, .mipmaps = false});
  CHECK(draw({dressed_draw(wall, {.layers = {{ramp}}})}, wide_view(), 51, 51).rgb(25, 25)[0] == Approx(100).margin(1));
}

TEST_CASE("every vector target gives the same bytes") {
  Dice dice(11);
  const std::vector<raster::Draw> draws = medley(dice);
  raster::View view = wide_view(0.7);
  view.world_headlight = Vec3{0, 0, -1};
  view.shading = GENERATE(Shading::kPhong, Shading::kGouraud, Shading::kFlat);
  view.ssaa = view.shading == Shading::kPhong ? 3 : 1;
  const Drawn first = draw(draws, view, 320, 200, {1});
  CHECK(first.stats.shaded_samples > 50000);
  for (const std::string& simd : simd_targets()) {
    CAPTURE(simd);
    const Drawn other = draw(draws, view, 320, 200, {1, simd});
    CHECK((other.image == first.image));
    CHECK((other.eye_depth == first.eye_depth));
  }
}

TEST_CASE("an unknown vector target is refused with the list of known ones") {
  CHECK_THROWS_WITH(draw({}, wide_view(), 1, 1, {1, "mmx"}), contains(simd_targets().back()));
}

}  // namespace x3drender::test
