#include <thread>

#include "support/catch.hpp"
#include "support/files.hpp"
#include "x3drender/animation.hpp"
#include "x3drender/shard.hpp"

namespace x3drender::test {
namespace {

using Rgb = std::array<int, 3>;

Rgb rgb_at(const Image& image, int x, int y) { return {image.at(x, y)[0], image.at(x, y)[1], image.at(x, y)[2]}; }

/// A shape that shows one colour however it is lit.
std::string glowing(const std::string& color, const std::string& geometry, const std::string& position = "0 0 0") {
  return "<Transform translation='" + position + "'><Shape><Appearance><Material diffuseColor='0 0 0' emissiveColor='" +
         color + "'/></Appearance>" + geometry + "</Shape></Transform>";
}

Scene scene_of(const std::string& nodes) { return parse_scene(x3d_file(nodes)); }

/// Where the red pixels are, on average, and how many.
Vec3 red_centroid(const Image& image) {
  Vec3 sum;
  for (int y = 0; y < image.height; ++y) {
    for (int x = 0; x < image.width; ++x) sum = sum + Vec3{x + 0.5, y + 0.5, 1} * (image.at(x, y)[0] / 255.0);
  }
  return {sum.x / sum.z, sum.y / sum.z, sum.z};
}

const char* const kSlidingBox =
    "<Transform DEF='T'><Billboard><Shape><Appearance><Material/></Appearance><Box size='30 30 "
    "30'/></Shape></Billboard>"
    "</Transform><TimeSensor DEF='C' loop='true'/><PositionInterpolator DEF='P' key='0 1' keyValue='0 0 0 20 0 0'/>"
    "<ROUTE fromNode='C' fromField='fraction_changed' toNode='P' toField='set_fraction'/>"
    "<ROUTE fromNode='P' fromField='value_changed' toNode='T' toField='translation'/>";

}  // namespace

TEST_CASE("the nearer of two boxes hides the other in every projection, in either order") {
  const std::string outer = glowing("1 0 0", "<Box/>");
  const std::string inner = glowing("0 1 0", "<Box size='1.9 1.9 1.9'/>");
  for (const Scene& scene : {scene_of(outer + inner), scene_of(inner + outer)}) {
    for (int projection = 0; projection <= static_cast<int>(Projection::kStereographic); ++projection) {
      INFO("projection " << projection);
      const Image image =
          render(scene, {.width = 80,
                         .height = 80,
                         .camera = {.fit = Fit::kAlways, .projection = static_cast<Projection>(projection)}});
      CHECK(rgb_at(image, 40, 40) == Rgb{255, 0, 0});
      CHECK(rgb_at(image, 0, 40) == Rgb{0, 0, 0});
      CHECK(rgb_at(image, 40, 0) == Rgb{0, 0, 0});
      CHECK(red_centroid(image).z > 0.45 * 80 * 80);
    }
  }
}

TEST_CASE("a framed camera draws the LOD levels that it framed") {
  const std::string lod = "<LOD range='100'>" + glowing("1 0 0", "<Box size='100 100 100'/>") + "<Group/></LOD>";
  CHECK(rgb_at(render(scene_of(lod), {.width = 20, .height = 20}), 10, 10) == Rgb{255, 0, 0});
  Renderer renderer;
  const Frame& frame = renderer.render(scene_of("<Viewpoint position='0 0 200'/>" + lod), {.width = 20, .height = 20});
  REQUIRE(frame.diagnostics.size() == 1);
  CHECK_THAT(frame.diagnostics[0].message, contains("LOD"));
}

TEST_CASE("an animated scene is framed as it is at the fit time") {
  const Scene scene = scene_of(
      "<Transform DEF='T'>" + glowing("1 0 0", "<Box/>") +
      "</Transform><TimeSensor DEF='C' loop='true'/><PositionInterpolator DEF='P' key='0 1' keyValue='0 0 0 90 0 0'/>"
      "<ROUTE fromNode='C' fromField='fraction_changed' toNode='P' toField='set_fraction'/>"
      "<ROUTE fromNode='P' fromField='value_changed' toNode='T' toField='translation'/>");
  RenderOptions options{.width = 20, .height = 20, .time = 0.5, .camera = {.fit = Fit::kAlways}};
  Renderer renderer;
  CHECK_THAT(renderer.render(scene, options).diagnostics.at(0).message, contains("--fit-time"));
  options.camera.fit_time = 0.5;
  CHECK(red_centroid(renderer.render(scene, options).image).x == Approx(10).margin(0.01));
  options.camera.near = 500;
  CHECK_THAT(renderer.render(scene, options).diagnostics.at(0).message, contains("--near"));
}

TEST_CASE("a cavalier box shows its top and right side, lit along the projectors") {
  const Scene scene = scene_of("<Shape><Appearance><Material diffuseColor='1 1 1'/></Appearance><Box/></Shape>");
  const Image image = render(scene, {.width = 100, .height = 100, .camera = {.projection = Projection::kCavalier}});
  // The projector is (1/2, 1/2, sqrt(1/2)).
  CHECK(image.at(30, 70)[0] == Approx(255 * std::sqrt(0.5)).margin(1));
  CHECK(image.at(55, 20)[0] == Approx(127.5).margin(1));
  CHECK(image.at(80, 45)[0] == Approx(127.5).margin(1));
}

TEST_CASE("a panorama puts a ball where its direction says") {
  const Vec3 d = GENERATE(Vec3{1, 0, -1}, Vec3{-1, 1, -1}, Vec3{4, -1, 1});
  const Vec3 place = normalized(d) * 10;
  const Scene scene =
      scene_of("<Viewpoint position='0 0 0'/>" +
               glowing("1 0 0", "<Sphere radius='0.5'/>",
                       std::to_string(place.x) + " " + std::to_string(place.y) + " " + std::to_string(place.z)));
  const auto check_at = [&](const CameraOptions& camera, Vec2 offset) {
    const Vec3 found = red_centroid(render(scene, {.width = 180, .height = 90, .ssaa = 1, .camera = camera}));
    CHECK(found.x == Approx(90 + offset.x).margin(0.25));
    CHECK(found.y == Approx(45 - offset.y).margin(0.25));
  };
  const double pixels_per_radian = 180 / radians(360);
  const double across = std::atan2(d.x, -d.z) * pixels_per_radian;
  const double rise = d.y / std::hypot(d.x, d.z);
  check_at({.projection = Projection::kCylindrical}, {across, rise * pixels_per_radian});
  check_at({.projection = Projection::kEquirectangular}, {across, std::atan(rise) * pixels_per_radian});
  const double radius = 45 * std::tan(std::acos(-normalized(d).z) / 2) / std::hypot(d.x, d.y);
  check_at({.projection = Projection::kStereographic}, {d.x * radius, d.y * radius});
}

TEST_CASE("a panorama has no seams: inside a lit box, each wall is one colour at its true distance") {
  const Scene scene = scene_of(
      "<Viewpoint position='0 0 0' orientation='0 1 0 0.4'/>"
      "<Shape><Appearance><Material diffuseColor='1 1 1' emissiveColor='0.1 0.1 0.1'/></Appearance>"
      "<Box solid='false'/></Shape>");
  Renderer renderer;
  const Frame& frame = renderer.render(
      scene, {.width = 180, .height = 90, .depth = true, .camera = {.projection = Projection::kEquirectangular}});
  // The wall ahead spans -22 to 68 degrees, across several patches.
  for (int x = 81; x < 122; ++x)
    CHECK(frame.image.at(x, 45)[0] == Approx(255 * std::min(1.0, 0.1 + std::cos(0.4))).margin(1));
  CHECK(*std::min_element(frame.image.pixels.begin(), frame.image.pixels.end()) >= 25);
  CHECK(frame.depth.at(101, 45)[0] >= 253);
  CHECK(frame.depth.at(123, 45)[0] == Approx(255 - 223 * (std::sqrt(2) - 1) / (std::sqrt(3) - 1)).margin(12));
}

TEST_CASE("a viewport holds the smaller picture, and the rest is background") {
  const Scene scene = load_scene(source_path("scenes/house.x3d"));
  const Color blue{0, 0, 1};
  const Image small = render(scene, {.width = 50, .height = 30, .background = blue});
  const Image page =
      render(scene, {.width = 90, .height = 70, .background = blue, .camera = {.viewport = Rect{33, 7, 50, 30}}});
  int wrong = 0;
  for (int y = 0; y < 70; ++y) {
    for (int x = 0; x < 90; ++x) {
      const bool inside = x >= 33 && x < 83 && y >= 7 && y < 37;
      wrong += rgb_at(page, x, y) != (inside ? rgb_at(small, x - 33, y - 7) : Rgb{0, 0, 255}) ? 1 : 0;
    }
  }
  CHECK(wrong == 0);
}

TEST_CASE("an anaglyph is the left picture's red with the right's green and blue") {
  const Scene scene = load_scene(source_path("scenes/house.x3d"));
  const Image pair =
      render(scene, {.width = 120, .height = 40, .camera = {.stereo = Stereo::kSideBySide, .eye_separation = 2}});
  const Image merged =
      render(scene, {.width = 60, .height = 40, .camera = {.stereo = Stereo::kAnaglyph, .eye_separation = 2}});
  int wrong = 0;
  int differing = 0;
  for (int y = 0; y < 40; ++y) {
    for (int x = 0; x < 60; ++x) {
      const Rgb left = rgb_at(pair, x, y);
      const Rgb right = rgb_at(pair, x + 60, y);
      wrong += rgb_at(merged, x, y) != Rgb{left[0], right[1], right[2]} ? 1 : 0;
      differing += left != right ? 1 : 0;
    }
  }
  CHECK(wrong == 0);
  CHECK(differing > 100);
}

TEST_CASE("the depth picture is linear from white to dark, and black where there is nothing") {
  const std::string square = "<Rectangle2D size='1 1'/>";
  const Scene scene = scene_of("<OrthoViewpoint fieldOfView='-2 -0.5 2 0.5'/>" + glowing("1 1 1", square, "-1.5 0 4") +
                               glowing("1 1 1", square, "-0.5 0 3") + glowing("1 1 1", square, "0.5 0 0"));
  Renderer renderer;
  CHECK(renderer.render(scene, {.width = 4, .height = 1, .depth = true}).depth.pixels ==
        std::vector<uint8_t>{255, 199, 32, 0});
}

TEST_CASE("a transparent background gives four channels") {
  const Image image = render(scene_of("<Background skyColor='0 0 1'/>" + glowing("1 0 0", "<Box/>")),
                             {.width = 20, .height = 20, .background = Color{0, 0, 0, 0}});
  REQUIRE(image.channels == 4);
  CHECK(image.at(0, 0)[3] == 0);
  CHECK(image.at(10, 10)[3] == 255);
}

TEST_CASE("a camera under a scaled Transform sees a scene scaled with it unchanged") {
  const std::string nodes = "<Viewpoint position='1 1 6'/><Shape><Appearance><Material/></Appearance><Box/></Shape>";
  const RenderOptions options{.width = 40, .height = 30};
  CHECK(render(scene_of("<Transform scale='8 8 8'>" + nodes + "</Transform>"), options) ==
        render(scene_of(nodes), options));
}

TEST_CASE("the course's 2D scenes get one sample a pixel unless told otherwise") {
  const Scene scene = scene_of(glowing("1 1 1", "<TriangleSet2D vertices='1 1 3 18 17 6'/>"));
  const Image plain = render(scene, {.width = 20, .height = 20, .course = true});
  CHECK(plain == render(scene, {.width = 20, .height = 20, .ssaa = 1, .course = true}));
  CHECK_FALSE(plain == render(scene, {.width = 20, .height = 20, .ssaa = 2, .course = true}));
}

TEST_CASE("a picture with nothing in view says so") {
  Renderer renderer;
  const Scene scene = scene_of("<Viewpoint/>" + glowing("1 0 0", "<Box/>", GENERATE("0 0 30", "50 0 0")));
  const std::vector<Diagnostic> said = renderer.render(scene, {.width = 8, .height = 8}).diagnostics;
  REQUIRE(said.size() == 1);
  CHECK_THAT(said[0].text(), contains("nothing of the scene is in view") && contains("--fit always"));
  CHECK(renderer.render(scene, {.width = 8, .height = 8, .camera = {.fit = Fit::kAlways}}).diagnostics.empty());
}

TEST_CASE("a renderer's past leaves no mark on a frame") {
  const Scene moving = scene_of(kSlidingBox);
  const Scene house = load_scene(source_path("scenes/house.x3d"));
  const Animation animation{5, 6, true};
  Renderer renderer;
  for (const size_t index : {3, 0, 4, 4, 1}) {
    const RenderOptions options = animation.frame({.width = 40, .height = 30}, index);
    CHECK(renderer.render(moving, options).image == render(scene_of(kSlidingBox), options));
    if (index == 0) CHECK(renderer.render(house, {.width = 41, .camera = {.sheet = true}}).image.width == 41);
  }
}

TEST_CASE("a framed camera holds still while the scene moves") {
  const Scene scene = scene_of(kSlidingBox);
  Renderer renderer;
  const Frame later = renderer.render(scene, {.width = 40, .height = 30, .time = 0.5});
  const Frame& first = renderer.render(scene, {.width = 40, .height = 30});
  CHECK(first.camera.eye_from_world == later.camera.eye_from_world);
  CHECK(red_centroid(later.image).x > red_centroid(first.image).x + 3);
}

TEST_CASE("several threads may render one scene at once", "[threads]") {
  const auto options = [](int k) {
    return RenderOptions{.width = 96, .height = 64, .time = 0.2 * k, .camera = {.turntable_angle = 1.0 * k}};
  };
  for (const std::string& text : {x3d_file(kSlidingBox), read_file(source_path("scenes/house.x3d"))}) {
    const Scene shared = parse_scene(text);
    std::array<Image, 4> images;
    std::array<std::thread, 4> threads;
    for (int k = 0; k < 4; ++k)
      threads[k] = std::thread([&, k] { images[k] = render(shared, options(k), {.threads = 1}); });
    for (std::thread& thread : threads) thread.join();
    for (int k = 0; k < 4; ++k) CHECK(images[k] == render(parse_scene(text), options(k), {.threads = 1}));
  }
}

TEST_CASE("a picture past the limits is refused before it is allocated") {
  const Scene scene = scene_of("");
  CHECK_THROWS_AS(render(scene, {.width = 2'000'000'000, .height = 2'000'000'000}), LimitError);
  CHECK_THROWS_WITH(render(scene, {.width = 30'000, .height = 30'000}), contains("picture-pixels"));
  CHECK_THROWS_AS(render(scene, {.width = 0}), UsageError);
  CHECK_THROWS_AS(render(scene, {.ssaa = 9}), UsageError);
}

TEST_CASE("shards are consecutive, even, and cover every job once") {
  for (const size_t jobs : {0, 1, 7, 12}) {
    size_t next = 0;
    for (size_t k = 1; k <= 5; ++k) {
      const Shard shard{k, 5};
      CHECK(shard.begin(jobs) == next);
      CHECK(shard.end(jobs) - next - jobs / 5 <= 1);
      next = shard.end(jobs);
    }
    CHECK(next == jobs);
  }
  CHECK(Shard::parse("2/8").count == 8);
  for (const char* text : {"0/2", "3/2", "1", "1/", "-1/2", "1/2x"}) CHECK_THROWS_AS(Shard::parse(text), UsageError);
}

TEST_CASE("a clear anaglyph is opaque wherever either eye sees something") {
  // A white ball nearer than the target, which each eye sees in another place.
  const Scene scene = scene_of("<Transform translation='0 0 5'><Shape><Sphere radius='0.2'/></Shape></Transform>");
  const Image image = render(
      scene, {.width = 60,
              .height = 40,
              .ssaa = 1,
              .background = Color{0, 0, 0, 0},
              .camera = {.eye = Vec3{0, 0, 10}, .target = Vec3{}, .stereo = Stereo::kAnaglyph, .eye_separation = 2}});
  int red = 0, cyan = 0;
  for (int x = 0; x < image.width; ++x) {
    const uint8_t* pixel = image.at(x, 20);
    red += pixel[0] > pixel[1] ? 1 : 0;
    cyan += pixel[1] > pixel[0] ? 1 : 0;
    CHECK(pixel[3] == std::max(pixel[0], pixel[1]));
  }
  CHECK((red > 0 && cyan == red));
}

}  // namespace x3drender::test
