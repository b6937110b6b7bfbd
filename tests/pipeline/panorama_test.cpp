#include "camera/panorama.hpp"

#include "pipeline/patches.hpp"
#include "support/catch.hpp"
#include "support/classic.hpp"
#include "x3drender/render.hpp"
#include "x3drender/transforms.hpp"

namespace x3drender::test {

TEST_CASE("each pixel of a panorama is in one patch, and inside that patch's picture") {
  const auto kind = GENERATE(Lens::Kind::kCylindrical, Lens::Kind::kEquirectangular, Lens::Kind::kStereographic);
  const auto fov = GENERATE(std::optional<double>(), radians(0.01), radians(350));
  const Rect size =
      GENERATE(Rect{0, 0, 1, 1}, Rect{0, 0, 2, 3}, Rect{0, 0, 301, 2}, Rect{0, 0, 3, 200}, Rect{0, 0, 130, 71});
  const Lens lens{kind, camera::panorama_window(kind, fov, FovMode::kDiagonal, 1.0 * size.width / size.height)};
  std::vector<int> uses(size.width * size.height);
  int outside = 0;
  for (const pipeline::Patch& patch : pipeline::split_into_patches({lens, size.width, size.height})) {
    for (int y = patch.pixels.y; y < patch.pixels.y + patch.pixels.height; ++y) {
      for (int x = patch.pixels.x; x < patch.pixels.x + patch.pixels.width; ++x) {
        ++uses[y * size.width + x];
        const Vec2 point{lens.window.left + (x + 0.5) / size.width * lens.window.width(),
                         lens.window.top - (y + 0.5) / size.height * lens.window.height()};
        const Vec3 d = transform_direction(patch.patch_from_eye, camera::panorama_direction(kind, point));
        const Window& w = patch.window;
        outside += d.z < 0 && -d.x / d.z > w.left && -d.x / d.z < w.right && -d.y / d.z > w.bottom && -d.y / d.z < w.top
                       ? 0
                       : 1;
      }
    }
  }
  CHECK(uses == std::vector(uses.size(), 1));
  CHECK(outside == 0);
}

TEST_CASE("a panorama's patches have at most twice its pixels") {
  const auto kind = GENERATE(Lens::Kind::kCylindrical, Lens::Kind::kEquirectangular, Lens::Kind::kStereographic);
  const Lens lens{kind, camera::panorama_window(kind, {}, FovMode::kDiagonal, 2)};
  int pixels = 0;
  for (const pipeline::Patch& patch : pipeline::split_into_patches({lens, 2000, 1000}))
    pixels += patch.width * patch.height;
  CHECK(pixels <= 2 * 2000 * 1000);
}

TEST_CASE("a patch is nowhere much coarser than its panorama, however wide the field") {
  const double fov = GENERATE(180, 200, 220, 300, 340);
  const Rect size = GENERATE(Rect{0, 0, 400, 400}, Rect{0, 0, 800, 600}, Rect{0, 0, 300, 600});
  constexpr Lens::Kind kKind = Lens::Kind::kStereographic;
  const Lens lens{kKind,
                  camera::panorama_window(kKind, radians(fov), FovMode::kSmaller, 1.0 * size.width / size.height)};
  const pipeline::PixelDirections directions(lens, size.width, size.height);
  double coarsest = 0;  // in the panorama's pixels
  for (const pipeline::Patch& patch : pipeline::split_into_patches(directions)) {
    // The projection is conformal, so one length describes a pixel.
    const int x = patch.pixels.x + patch.pixels.width / 2, y = patch.pixels.y + patch.pixels.height / 2;
    const int beside = x > 0 ? x - 1 : 1;
    const double pixel = length(normalized(directions.at(x, y)) - normalized(directions.at(beside, y)));
    coarsest =
        std::max({coarsest, patch.window.width() / patch.width / pixel, patch.window.height() / patch.height / pixel});
  }
  CAPTURE(fov, size.width);
  CHECK(coarsest < 1.2);
}

TEST_CASE("a sphere map in a panorama follows the normal in the camera's own eye space") {
  // The wall's normal is +z all over, so s is 1/2: midway between a black texel and a white one.
  const Scene scene = classic_scene(
      "Viewpoint { position 0 0 0 } Shape { appearance Appearance { texture PixelTexture { image 2 1 1 0 255 "
      "repeatS FALSE } } geometry IndexedFaceSet { solid FALSE "
      "texCoord TextureCoordinateGenerator { mode \"SPHERE\" } coordIndex [0 1 2 3] "
      "coord Coordinate { point [-9 -9 -1, 9 -9 -1, 9 9 -1, -9 9 -1] } } }");
  const Image image =
      render(scene, {.width = 180, .height = 90, .camera = {.projection = Projection::kEquirectangular}});
  for (int x = 55; x < 125; ++x) CHECK(image.at(x, 45)[0] == Approx(127.5).margin(2));
}

TEST_CASE("a panorama on a clear background has no dark fringe, and its alpha adds up to the shape's area") {
  const Scene scene = classic_scene(
      "Viewpoint { position 0 0 4 } Shape { appearance Appearance { material Material { diffuseColor 0 0 0 "
      "emissiveColor 1 0 0 } } geometry Sphere { radius 3 } }");
  const Image image = render(scene, {.width = 200,
                                     .height = 200,
                                     .background = Color{0, 0, 0, 0},
                                     .camera = {.projection = Projection::kStereographic}});
  double area = 0;
  int dark = 0;
  for (size_t i = 0; i < image.pixels.size(); i += 4) {
    area += image.pixels[i + 3] / 255.0;
    dark += image.pixels[i + 3] > 0 && image.pixels[i] < 254 ? 1 : 0;
  }
  CHECK(dark == 0);
  CHECK(area == Approx(std::numbers::pi * std::pow(100 * std::tan(std::asin(0.75) / 2), 2)).epsilon(0.01));
}

}  // namespace x3drender::test
