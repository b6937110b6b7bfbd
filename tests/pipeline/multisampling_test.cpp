// Each test says what colour its scene has at any point of the picture. A pixel should be the mean over its samples.
#include <fmt/core.h>

#include <functional>

#include "support/catch.hpp"
#include "support/classic.hpp"
#include "support/dice.hpp"
#include "support/files.hpp"
#include "x3drender/option_names.hpp"
#include "x3drender/render.hpp"

namespace x3drender::test::multisampling {
namespace {

/// The Vulkan specification's standard sample locations, from a pixel's top left corner.
std::vector<Vec2> locations(int count) {
  if (count == 2) return {{0.75, 0.75}, {0.25, 0.25}};
  if (count == 4) return {{0.375, 0.125}, {0.875, 0.375}, {0.125, 0.625}, {0.625, 0.875}};
  return {{0.5625, 0.3125}, {0.4375, 0.6875}, {0.8125, 0.5625}, {0.3125, 0.1875},
          {0.1875, 0.8125}, {0.0625, 0.4375}, {0.6875, 0.9375}, {0.9375, 0.0625}};
}

/// Samples lie on sixteenths of a pixel, so an edge that is this far off one is never in doubt.
constexpr double kAside = 1.0 / 32;
constexpr Vec3 kRed{1, 0, 0}, kGreen{0, 1, 0}, kBlue{0, 0, 1}, kWhite{1, 1, 1}, kBlack{};

/// x and y are in pixels, y down; z is towards the eye.
std::string coordinates(const std::vector<Vec3>& points) {
  std::string text = " coord Coordinate { point [ ";
  for (const Vec3 p : points) text += fmt::format("{} {} {}, ", p.x, -p.y, p.z);
  return text + "] } ";
}

std::string triangles(const std::vector<Vec3>& corners, const std::string& fields = "") {
  return "TriangleSet { solid FALSE" + coordinates(corners) + fields + " }";
}

std::string rectangle(double left, double top, double right, double bottom, double z = 0) {
  const Vec3 a{left, top, z}, b{right, top, z}, c{right, bottom, z}, d{left, bottom, z};
  return triangles({a, b, c, a, c, d});
}

std::string shape(const std::string& geometry, Vec3 color = kWhite, double alpha = 1, const std::string& fields = "") {
  return fmt::format(
      "Shape {{ geometry {} appearance Appearance {{ {} material UnlitMaterial {{ emissiveColor {} {} {} "
      "transparency {} }} }} }}\n",
      geometry, fields, color.x, color.y, color.z, 1 - alpha);
}

/// How far a point is past a slanting line through the picture, on which no sample lies.
double past_slant(Vec2 p) { return p.x + p.y / 2 - 11 - kAside / 2; }

/// The corners of one triangle that fills the picture, and that comes in front of z = 0 at that line.
std::vector<Vec3> ramp() {
  std::vector<Vec3> corners;
  for (const Vec2 p : {Vec2{0, 0}, Vec2{32, 0}, Vec2{0, 32}}) corners.push_back({p.x, p.y, past_slant(p) / 4});
  return corners;
}

Vec3 over(Vec3 front, double alpha, Vec3 behind) { return front * alpha + behind * (1 - alpha); }
bool between(double low, double value, double high) { return low <= value && value < high; }

/// A test that makes one is run with each pipeline and each number of samples.
class Canvas {
 public:
  explicit Canvas(int width = 16, int height = 16)
      : options{.width = width,
                .height = height,
                .camera = {.fit = Fit::kNever, .near = 1, .far = 19},
                .pipeline = GENERATE(Pipeline::kReference, Pipeline::kFast),
                .msaa = GENERATE(2, 4, 8)},
        label_(Catch::MessageBuilder("INFO", CATCH_INTERNAL_LINEINFO, Catch::ResultWas::Info)
               << "--pipeline " << name_of(options.pipeline) << " --msaa " << samples()) {}

  int samples() const { return options.msaa.value_or(1); }

  Frame draw(const std::string& nodes) const {
    const Scene scene = classic_scene(
        fmt::format("OrthoViewpoint {{ fieldOfView [ 0 {} {} 0 ] }}\n", -options.height, options.width) + nodes);
    CHECK(warning_text(scene).empty());
    return Renderer({.threads = 1}).render(scene, options);
  }

  Image mean_of(const std::function<Vec3(Vec2)>& color_at) const {
    Image image(options.width, options.height, 3);
    const std::vector<Vec2> pattern = locations(samples());
    for (int y = 0; y < image.height; ++y) {
      for (int x = 0; x < image.width; ++x) {
        Vec3 sum;
        for (const Vec2 at : pattern) sum = sum + color_at({x + at.x, y + at.y});
        for (int c = 0; c < 3; ++c) image.at(x, y)[c] = static_cast<uint8_t>(std::lround(255 * sum[c] / samples()));
      }
    }
    return image;
  }

  /// Of the samples that a shape covers in the pixel of `p`, which is one of them.
  Vec2 centroid(Vec2 p, const std::function<bool(Vec2)>& covers) const {
    Vec3 sum;
    for (const Vec2 at : locations(samples())) {
      const Vec2 sample{std::floor(p.x) + at.x, std::floor(p.y) + at.y};
      if (covers(sample)) sum = sum + Vec3{sample.x, sample.y, 1};
    }
    return {sum.x / sum.z, sum.y / sum.z};
  }

  RenderOptions options;

 private:
  Catch::ScopedMessage label_;
};

/// The first value that is further off than rounding each sample to 8 bits explains, in words. Empty if there is none.
std::string difference(const Image& actual, const Image& expected, int rounding = 1) {
  if (actual.pixels.size() != expected.pixels.size()) return "another size";
  for (size_t i = 0; i < actual.pixels.size(); ++i) {
    if (std::abs(actual.pixels[i] - expected.pixels[i]) <= rounding) continue;
    const size_t pixel = i / actual.channels;
    return fmt::format("channel {} of pixel {},{} is {}, not {}", i % actual.channels, pixel % actual.width,
                       pixel / actual.width, actual.pixels[i], expected.pixels[i]);
  }
  return "";
}

const std::string kNone;

}  // namespace

TEST_CASE("under multisampling, an upright or level edge covers k of N samples, by the top-left rule", "[msaa]") {
  const Canvas canvas;
  // Bar j runs from j sixteenths into pixel 4 to as far into pixel 9.
  std::string rows, columns;
  for (int j = 0; j < 16; ++j) {
    rows += shape(rectangle(4 + j / 16.0, j, 9 + j / 16.0, j + 1));
    columns += shape(rectangle(j, 4 + j / 16.0, j + 1, 9 + j / 16.0));
  }
  Image across(16, 16, 3), down(16, 16, 3);
  for (int j = 0; j < 16; ++j) {
    // Along either axis the samples are at (i + 1/2) / N.
    const double before = std::ceil(j / 16.0 * canvas.samples() - 0.5) / canvas.samples();
    for (int i = 4; i <= 9; ++i) {
      const auto level = static_cast<uint8_t>(std::lround(255 * (i == 4 ? 1 - before : i == 9 ? before : 1)));
      std::fill_n(across.at(i, j), 3, level);
      std::fill_n(down.at(j, i), 3, level);
    }
  }
  CHECK(difference(canvas.draw(rows).image, across) == kNone);
  CHECK(difference(canvas.draw(columns).image, down) == kNone);
}

TEST_CASE("under multisampling, edges of any slope cover the samples of the standard patterns", "[msaa]") {
  const Canvas canvas(70, 13);
  // Wedges between a level top and an upright left side, which keep their samples, and a slope, which does not.
  const std::vector<Rect> wedges{{17, 21, 1000, 37}, {35, 70, 160, 80},  {300, 66, 129, 129}, {500, 75, 31, 124},
                                 {600, 90, 3, 100},  {700, 100, 411, 7}, {1020, 130, 9, 11}};
  std::vector<Vec3> corners;
  for (const auto& [x, y, width, height] : wedges) {
    for (const Vec3 sixteenths :
         {Vec3{1.0 * x, 1.0 * y}, Vec3{1.0 * x + width, 1.0 * y}, Vec3{1.0 * x, 1.0 * y + height}})
      corners.push_back(sixteenths / 16);
  }
  const Image expected = canvas.mean_of([&](Vec2 p) {
    for (const Rect& wedge : wedges) {
      const double x = 16 * p.x - wedge.x, y = 16 * p.y - wedge.y;
      if (x >= 0 && y >= 0 && x * wedge.height + y * wedge.width < wedge.width * wedge.height) return kWhite;
    }
    return kBlack;
  });
  CHECK(difference(canvas.draw(shape(triangles(corners))).image, expected) == kNone);
}

TEST_CASE("under multisampling, shared edges leave no crack and blend nothing twice", "[msaa]") {
  const Canvas canvas;
  // The corners are on sixteenths, so many edges run through samples.
  Dice dice(3);
  std::vector<Vec3> grid, corners;
  for (int y = -2; y <= 18; y += 2) {
    for (int x = -2; x <= 18; x += 2) grid.push_back({x + dice.below(11) / 16.0, y + dice.below(11) / 16.0});
  }
  for (int k = 0; k < 100; ++k) {
    for (const int step : {0, 1, 11, 1, 12, 11}) corners.push_back(grid[k / 10 * 11 + k % 10 + step]);
  }
  for (const double alpha : {1.0, 0.4}) {
    const Image even = canvas.mean_of([&](Vec2) { return kWhite * alpha; });
    CHECK(difference(canvas.draw(shape(triangles(corners), kWhite, alpha)).image, even, 0) == kNone);
  }
}

TEST_CASE("under multisampling, the line where two faces cross is anti-aliased", "[msaa]") {
  const Canvas canvas;
  const std::string level = shape(rectangle(0, 0, 16, 16), kRed), sloping = shape(triangles(ramp()), kGreen);
  const Image expected = canvas.mean_of([](Vec2 p) { return past_slant(p) > 0 ? kGreen : kRed; });
  CHECK(difference(canvas.draw(level + sloping).image, expected) == kNone);
  CHECK(difference(canvas.draw(sloping + level).image, expected) == kNone);
}

TEST_CASE("under multisampling, the later of two faces in one plane wins at each sample", "[msaa]") {
  const Canvas canvas;
  std::vector<Vec3> patch;
  for (const Vec2 p : {Vec2{2.25, 3.5}, Vec2{12.25, 3.5}, Vec2{2.25, 13.5}})
    patch.push_back({p.x, p.y, past_slant(p) / 4});
  const std::string whole = shape(triangles(ramp()), kRed), part = shape(triangles(patch), kGreen);
  const auto patched = [](Vec2 p) { return p.x >= 2.25 && p.y >= 3.5 && p.x + p.y < 15.75 ? kGreen : kRed; };
  CHECK(difference(canvas.draw(whole + part).image, canvas.mean_of(patched)) == kNone);
  CHECK(difference(canvas.draw(part + whole).image, canvas.mean_of([](Vec2) { return kRed; })) == kNone);
}

TEST_CASE("under multisampling, a triangle is shaded once in a pixel, with a pixel's footprint", "[msaa]") {
  Canvas canvas;
  const auto textured = [](const std::string& texture, double repeats) {
    return shape(triangles(ramp(), fmt::format("texCoord TextureCoordinate {{ point [ 0 0, {} 0, 0 0 ] }}", repeats)),
                 kWhite, 1, "texture PixelTexture { " + texture + " }");
  };
  // Only the middle third of each pixel is white.
  const Frame striped =
      canvas.draw(textured("image 3 1 1 0 255 0 textureProperties TextureProperties { minificationFilter "
                           "\"NEAREST_PIXEL\" magnificationFilter \"NEAREST_PIXEL\" }",
                           32));
  CHECK(difference(striped.image, canvas.mean_of([](Vec2) { return kWhite; })) == kNone);
  CHECK(striped.stats.shaded_samples == 16 * 16);

  // A pixel spans three texels. A sample's footprint would choose a finer mipmap level.
  const std::string minified = textured("image 8 1 1 0 255 255 0 90 200 30 140", 12);
  const Image multisampled = canvas.draw(minified).image;
  canvas.options.msaa.reset();
  canvas.options.ssaa = 1;
  CHECK(difference(multisampled, canvas.draw(minified).image) == kNone);
  canvas.options.ssaa = 2;
  CHECK(difference(multisampled, canvas.draw(minified).image, 8) != kNone);
}

TEST_CASE("under multisampling, a triangle is shaded at the centroid of the samples that it covers", "[msaa]") {
  const Canvas canvas;
  // Its grey runs from 0.25 to 0.75 within a pixel's width. The centres of most of its pixels are outside it.
  const std::string sliver =
      shape(triangles({{4.625, 0}, {5.625, 0}, {4.625, 16}},
                      "color Color { color [ 0.25 0.25 0.25, 0.75 0.75 0.75, 0.25 0.25 0.25 ] }"));
  const auto covers = [](Vec2 p) { return p.x >= 4.625 && p.x + p.y / 16 < 5.625; };
  const auto alone = [&](Vec2 p) {
    return covers(p) ? kWhite * (0.25 + (canvas.centroid(p, covers).x - 4.625) / 2) : kBlack;
  };
  CHECK(difference(canvas.draw(sliver).image, canvas.mean_of(alone)) == kNone);

  // Hidden samples count too.
  const std::string wide =
      shape(triangles({{4, -64}, {6, 8}, {4, 80}}, "color Color { color [ 0 0 0, 1 1 1, 0 0 0 ] }"));
  const std::string screen = shape(rectangle(0, 0, 4.5, 16, 1), kBlue) + shape(rectangle(5, 0, 16, 16, 1), kBlue);
  const Image expected = canvas.mean_of([](Vec2 p) { return between(4.5, p.x, 5) ? kWhite * 0.25 : kBlue; });
  CHECK(difference(canvas.draw(screen + wide).image, expected) == kNone);
  CHECK(difference(canvas.draw(wide + screen).image, expected) == kNone);
}

TEST_CASE("under multisampling, each sample blends its own layers from far to near, in any file order", "[msaa]") {
  const Canvas canvas;
  // The green crosses the red. The blue lies over both, and an opaque bar passes under the red and through the green.
  const std::array layers{shape(rectangle(1.25, 1.5, 14.5, 14.75), kRed, 0.6), shape(triangles(ramp()), kGreen, 0.5),
                          shape(rectangle(6.5, 0, 9.25, 16, 7), kBlue, 0.25), shape(rectangle(0, 5.5, 16, 8.25, -0.5))};
  const Image expected = canvas.mean_of([](Vec2 p) {
    const bool on_bar = between(5.5, p.y, 8.25);
    const double red = between(1.25, p.x, 14.5) && between(1.5, p.y, 14.75) ? 0.6 : 0;
    const double green = on_bar && past_slant(p) < -2 ? 0 : 0.5;
    const Vec3 base = on_bar ? kWhite : kBlack;
    const Vec3 both =
        past_slant(p) > 0 ? over(kGreen, green, over(kRed, red, base)) : over(kRed, red, over(kGreen, green, base));
    return over(kBlue, between(6.5, p.x, 9.25) ? 0.25 : 0, both);
  });
  std::array order{0, 1, 2, 3};
  do {
    CAPTURE(order);
    const Frame frame = canvas.draw(layers[order[0]] + layers[order[1]] + layers[order[2]] + layers[order[3]]);
    REQUIRE(difference(frame.image, expected, 2) == kNone);
  } while (std::next_permutation(order.begin(), order.end()));
}

TEST_CASE("under multisampling, transparent faces of one shape may cross", "[msaa]") {
  const Canvas canvas;
  std::vector<Vec3> corners = ramp();
  corners.insert(corners.end(), {{0, 0, 0}, {32, 0, 0}, {0, 32, 0}});
  const std::string colors = "color ColorRGBA { color [ 0 1 0 .8, 0 1 0 .8, 0 1 0 .8, 1 0 0 .8, 1 0 0 .8, 1 0 0 .8 ] }";
  const Image expected = canvas.mean_of([](Vec2 p) {
    return past_slant(p) > 0 ? Vec3{0.16, 0.8, 0} : Vec3{0.8, 0.16, 0};
  });
  CHECK(difference(canvas.draw(shape(triangles(corners, colors))).image, expected, 2) == kNone);
}

TEST_CASE("under multisampling, an alpha mask keeps or drops a pixel's covered samples together", "[msaa]") {
  const Canvas canvas;
  // Alpha is x / 16, so the cut is at x = 8.36.
  const std::string leaf =
      shape(triangles({{0, 10.5}, {16, 10.5}, {16, -200}}, "color ColorRGBA { color [ 0 1 0 0, 0 1 0 1, 0 1 0 1 ] }"),
            kWhite, 1, "alphaMode \"MASK\" alphaCutoff 0.5225");
  const std::string wall = shape(rectangle(0, 0, 16, 16, -1), kRed);
  const auto covers = [](Vec2 p) { return p.y < 10.5; };
  const Image expected =
      canvas.mean_of([&](Vec2 p) { return covers(p) && canvas.centroid(p, covers).x > 8.36 ? kGreen : kRed; });
  CHECK(difference(canvas.draw(leaf + wall).image, expected) == kNone);
  CHECK(difference(canvas.draw(wall + leaf).image, expected) == kNone);
}

TEST_CASE("under multisampling, a clip plane's cut is anti-aliased", "[msaa]") {
  const Canvas canvas;
  const std::string plane = fmt::format("ClipPlane {{ plane -1 0.5 0 {} }}", -past_slant({0, 0}));
  for (const double alpha : {1.0, 0.4}) {
    const Image expected = canvas.mean_of([&](Vec2 p) { return past_slant(p) < 0 ? kWhite * alpha : kBlack; });
    CHECK(difference(canvas.draw(plane + shape(rectangle(0, 0, 16, 16), kWhite, alpha)).image, expected) == kNone);
  }
}

TEST_CASE("under multisampling, a thin line is a pixel thick along its minor axis and stops at its ends", "[msaa]") {
  const Canvas canvas;
  const auto line = [](Vec3 from, Vec3 to) { return "LineSet { vertexCount 2" + coordinates({from, to}) + "}"; };
  const double start = 2.25 + kAside, level = 8.25 + kAside;
  for (const double slope : {0.0, 0.5, -0.5}) {
    CAPTURE(slope);
    const auto color_at = [&](double major, double minor) {
      const bool is_on = between(start, major, start + 10) && std::abs(minor - level - slope * (major - start)) < 0.5;
      return is_on ? kWhite * 0.8 : kBlack;
    };
    const Frame flat = canvas.draw(shape(line({start, level}, {start + 10, level + 10 * slope}), kWhite, 0.8));
    const Frame steep = canvas.draw(shape(line({level, start}, {level + 10 * slope, start + 10}), kWhite, 0.8));
    CHECK(difference(flat.image, canvas.mean_of([&](Vec2 p) { return color_at(p.x, p.y); })) == kNone);
    CHECK(difference(steep.image, canvas.mean_of([&](Vec2 p) { return color_at(p.y, p.x); })) == kNone);
  }
}

TEST_CASE("under multisampling, a wide line is a rectangle and a small point is a square", "[msaa]") {
  Canvas canvas;
  const Vec3 at{5.25 + kAside, 7.625 + kAside};
  const auto box = [&](Vec2 center, double width, double height) {
    return canvas.mean_of([&](Vec2 p) {
      return std::abs(p.x - center.x) < width / 2 && std::abs(p.y - center.y) < height / 2 ? kWhite : kBlack;
    });
  };
  for (const double size : {1, 3}) {
    canvas.options.point_size = size;
    CHECK(difference(canvas.draw(shape("PointSet {" + coordinates({at}) + "}")).image, box({at.x, at.y}, size, size)) ==
          kNone);
  }
  canvas.options.line_width = 3;
  const Frame line = canvas.draw(shape("LineSet { vertexCount 2" + coordinates({at, at + Vec3{6, 0, 0}}) + "}"));
  CHECK(difference(line.image, box({at.x + 3, at.y}, 7, 3)) == kNone);  // half a pixel past each end
}

TEST_CASE("under multisampling, a line in the course's pixels still fills its end pixels", "[msaa]") {
  Canvas canvas;
  canvas.options.course = true;
  const Image expected =
      canvas.mean_of([](Vec2 p) { return between(1, p.x, 5) && between(2, p.y, 3) ? kWhite : kBlack; });
  CHECK(difference(canvas.draw(shape("Polyline2D { lineSegments [ 1.5 2.5, 4.5 2.5 ] }")).image, expected) == kNone);
}

TEST_CASE("under multisampling, coverage becomes alpha on a transparent background", "[msaa]") {
  Canvas canvas;
  canvas.options.background = Color{0, 0, 1, 0};
  for (const double alpha : {1.0, 0.8}) {
    const Image image = canvas.draw(shape(rectangle(0, 0, 4.5, 16), kRed, alpha)).image;
    REQUIRE(image.channels == 4);
    const uint8_t* edge = image.at(4, 7);
    CHECK(std::vector<int>(edge, edge + 3) == std::vector{255, 0, 0});
    CHECK(edge[3] == Approx(255 * alpha / 2).margin(1));
    CHECK(image.at(3, 7)[3] == Approx(255 * alpha).margin(1));
    CHECK(image.at(5, 7)[3] == 0);
  }
}

TEST_CASE("under multisampling, the depth picture has each pixel's nearest opaque sample", "[msaa]") {
  Canvas canvas;
  canvas.options.depth = true;
  const Image depth = canvas
                          .draw(shape(rectangle(2.7, 0, 4.3, 16, 2)) + shape(rectangle(0, 0, 9.3, 16, -2)) +
                                shape(rectangle(0, 0, 16, 16, 4), kWhite, 0.5))
                          .depth;
  CHECK(std::vector<int>(depth.at(0, 7), depth.at(11, 7)) == std::vector{32, 32, 255, 255, 255, 32, 32, 32, 32, 32, 0});
}

TEST_CASE("under multisampling, every vector target gives the same bytes", "[msaa]") {
  for (const char* name : {"scenes/still-life.x3d", "scenes/clipping.x3d", "scenes/island.wrl"}) {
    const Scene scene = load_scene(source_path(name), {.fixed_fonts = true});
    for (const int samples : {2, 4, 8}) {
      const RenderOptions options{.width = 90, .height = 70, .depth = true, .msaa = samples};
      const Frame best = Renderer().render(scene, options);
      for (const std::string& simd : simd_targets()) {
        CAPTURE(name, samples, simd);
        const Frame other = Renderer({1, simd}).render(scene, options);
        CHECK(difference(other.image, best.image, 0) == kNone);
        CHECK(difference(other.depth, best.depth, 0) == kNone);
      }
    }
  }
}

TEST_CASE("multisampling takes 2, 4 or 8 samples, and not with supersampling", "[msaa]") {
  const Scene scene = classic_scene("Shape { geometry Box {} }");
  for (const int samples : {-2, 0, 1, 3, 16})
    CHECK_THROWS_WITH(render(scene, {.msaa = samples}), contains("must be 2, 4 or 8"));
  CHECK_THROWS_AS(render(scene, {.ssaa = 1, .msaa = 4}), UsageError);
}

}  // namespace x3drender::test::multisampling
