// Of two things in one plane the later wins. What it should cover is known from a picture of it alone.
#include <fmt/core.h>

#include "support/catch.hpp"
#include "support/classic.hpp"
#include "support/dice.hpp"
#include "x3drender/render.hpp"
#include "x3drender/transforms.hpp"

namespace x3drender::test {
namespace {

std::string words(Vec3 v) { return fmt::format("{} {} {} ", v.x, v.y, v.z); }

/// The plane z = 0 of some coordinates, and a camera that looks at their origin.
struct Plane {
  Vec3 origin;
  Rotation turn;
  RenderOptions options{.width = 40, .height = 30, .ssaa = 1};

  Vec3 to_world(Vec3 p) const { return origin + transform_direction(rotation(turn), p); }

  /// In the world's coordinates.
  std::string points(const std::vector<Vec3>& list) const {
    std::string text;
    for (const Vec3 p : list) text += words(to_world(p));
    return "coord Coordinate { point [ " + text + "] } ";
  }

  /// In the plane's own coordinates, under a Transform.
  std::string placed(const std::string& shape) const {
    return fmt::format("Transform {{ translation {} rotation {} {} children {} }}", words(origin), words(turn.axis),
                       turn.angle, shape);
  }

  Image draw(const std::string& nodes) const { return render(classic_scene(nodes), options, {.threads = 1}); }
};

Plane random_plane(unsigned seed, Pipeline pipeline) {
  Dice dice(seed);
  const auto any = [&] { return Vec3{dice.between(-1, 1), dice.between(-1, 1), dice.between(-1, 1)}; };
  Plane plane{any() * std::array{0.0, 30.0, 1e6}[seed % 3], {any(), dice.between(0, 6)}};
  const double elevation = radians(std::array{90.0, 50.0, 15.0, 4.0}[seed % 4]);
  plane.options.pipeline = pipeline;
  plane.options.camera = {.eye = plane.to_world(Vec3{0, -std::cos(elevation), std::sin(elevation)} * 4),
                          .target = plane.origin,
                          .up = transform_direction(rotation(plane.turn), {0.2, 1, 1})};
  if (seed % 5 == 0) plane.options.camera.projection = Projection::kOrthographic;
  return plane;
}

std::string colored(const std::string& color, const std::string& geometry, double transparency = 0) {
  return fmt::format(
      "Shape {{ appearance Appearance {{ material UnlitMaterial {{ emissiveColor {} transparency {} }} }} "
      "geometry {} }}\n",
      color, transparency, geometry);
}

std::string faces(const std::string& index, const std::string& fields) {
  return "IndexedFaceSet { coordIndex [ " + index + " ] " + fields + " }";
}

/// It runs behind the camera, so it is clipped.
const std::vector<Vec3> kFloor{{-40, -40, 0}, {40, -40, 0}, {40, 40, 0}, {-40, 40, 0}};
const std::string kOwnFloor = faces("0 1 2 3", "coord Coordinate { point [ -40 -40 0, 40 -40 0, 40 40 0, -40 40 0 ] }");

std::vector<Vec3> marking(double lift = 0) { return {{-1, -1.5, lift}, {1.3, -1, lift}, {0.2, 2, lift}}; }

/// Checks that each pixel which is green in `alone` has this colour in `image`.
void check_where_drawn(const Image& alone, const Image& image, std::array<int, 3> color) {
  int drawn = 0, wrong = 0;
  for (size_t i = 0; i < alone.pixels.size(); i += 3) {
    if (alone.pixels[i + 1] == 0) continue;
    ++drawn;
    const auto is_near = [](int a, int b) { return std::abs(a - b) <= 1; };
    wrong += std::equal(color.begin(), color.end(), &image.pixels[i], is_near) ? 0 : 1;
  }
  CHECK(drawn > 0);
  CHECK(wrong == 0);
}

}  // namespace

TEST_CASE("the later of two shapes in one plane wins, opaque or not, at any angle and place") {
  const Pipeline pipeline = GENERATE(Pipeline::kFast, Pipeline::kReference);
  for (unsigned seed = 0; seed < 12; ++seed) {
    CAPTURE(pipeline, seed);
    const Plane plane = random_plane(seed, pipeline);
    const auto floor = [&](double transparency) { return plane.placed(colored("1 0 0", kOwnFloor, transparency)); };
    const auto mark = [&](double transparency) {
      return colored("0 1 0", faces("0 1 2", plane.points(marking())), transparency);
    };
    const Image alone = plane.draw(mark(0));
    check_where_drawn(alone, plane.draw(floor(0) + mark(0)), {0, 255, 0});
    check_where_drawn(alone, plane.draw(mark(0) + floor(0)), {255, 0, 0});
    check_where_drawn(alone, plane.draw(floor(0) + mark(0.5)), {128, 128, 0});
    check_where_drawn(alone, plane.draw(mark(0.5) + floor(0)), {255, 0, 0});
    check_where_drawn(alone, plane.draw(floor(0.5) + mark(0)), {0, 255, 0});
    check_where_drawn(alone, plane.draw(floor(0.5) + mark(0.5)), {64, 128, 0});
    check_where_drawn(alone, plane.draw(mark(0.5) + floor(0.5)), {128, 64, 0});
  }
}

TEST_CASE("so does the later of two faces in one shape, of which one is clipped") {
  const Pipeline pipeline = GENERATE(Pipeline::kFast, Pipeline::kReference);
  for (unsigned seed = 0; seed < 12; ++seed) {
    CAPTURE(pipeline, seed);
    const Plane plane = random_plane(seed, pipeline);
    std::vector<Vec3> points = marking();
    points.insert(points.end(), kFloor.begin(), kFloor.end());
    const auto both = [&](const std::string& index, const std::string& colors) {
      return plane.draw(
          "Shape { geometry " +
          faces(index, plane.points(points) + "colorPerVertex FALSE color Color { color [ " + colors + " ] }") + " }");
    };
    const Image alone = both("0 1 2 -1 3 3 4 -1 5 5 6", "0 1 0, 0 0 0, 0 0 0");
    check_where_drawn(alone, both("3 4 5 6 -1 0 1 2", "1 0 0, 0 1 0"), {0, 255, 0});
    check_where_drawn(alone, both("0 1 2 -1 3 4 5 6", "0 1 0, 1 0 0"), {255, 0, 0});
  }
}

TEST_CASE("lines and points show whole on the face before them, and not through one in front") {
  const Pipeline pipeline = GENERATE(Pipeline::kFast, Pipeline::kReference);
  for (unsigned seed = 0; seed < 12; ++seed) {
    CAPTURE(pipeline, seed);
    Plane plane = random_plane(seed, pipeline);
    plane.options.line_width = plane.options.point_size = seed < 6 ? 1 : 2;
    const auto strokes = [&](double lift) {
      const std::string points = plane.points(marking(lift));
      return colored("0 1 0", "IndexedLineSet { coordIndex [ 0 1 2 ] " + points + "}") +
             colored("0 1 0", "PointSet { " + points + "}");
    };
    const auto floor = [&](double transparency) { return plane.placed(colored("1 0 0", kOwnFloor, transparency)); };
    if (seed % 4 == 3) continue;  // at 4 degrees, a line is wide enough to pass the horizon
    check_where_drawn(plane.draw(strokes(0)), plane.draw(floor(0) + strokes(0)), {0, 255, 0});
    check_where_drawn(plane.draw(strokes(0)), plane.draw(floor(0.5) + strokes(0)), {0, 255, 0});
    check_where_drawn(plane.draw(strokes(-0.4)), plane.draw(floor(0) + strokes(-0.4)), {255, 0, 0});
  }
}

// A sample is about a tenth of a unit wide at the marking.
TEST_CASE("faces a thirtieth of a sample apart go by depth, and those a thousandth apart by order") {
  const Pipeline pipeline = GENERATE(Pipeline::kFast, Pipeline::kReference);
  for (unsigned seed = 0; seed < 12; ++seed) {
    CAPTURE(pipeline, seed);
    const Plane plane = random_plane(seed, pipeline);
    const std::string floor = plane.placed(colored("1 0 0", kOwnFloor));
    const auto mark = [&](double lift) { return colored("0 1 0", faces("0 1 2", plane.points(marking(lift)))); };
    check_where_drawn(plane.draw(mark(0.0035)), plane.draw(mark(0.0035) + floor), {0, 255, 0});
    check_where_drawn(plane.draw(mark(-0.0035)), plane.draw(floor + mark(-0.0035)), {255, 0, 0});
    if (seed % 4 != 0) check_where_drawn(plane.draw(mark(-1e-4)), plane.draw(floor + mark(-1e-4)), {0, 255, 0});
  }
}

TEST_CASE("a supersampled thin line keeps all its samples on a sloping face") {
  const Pipeline pipeline = GENERATE(Pipeline::kFast, Pipeline::kReference);
  Plane plane = random_plane(GENERATE(1U, 2U), pipeline);
  plane.options.ssaa = 3;
  const std::string line = colored("0 1 0", "LineSet { vertexCount 3 " + plane.points(marking()) + "}");
  CHECK(plane.draw(plane.placed(colored("0 0 0", kOwnFloor)) + line) == plane.draw(line));
}

TEST_CASE("ties come out the same on each vector target and any number of threads", "[threads]") {
  Plane plane = random_plane(1, Pipeline::kFast);
  plane.options.ssaa = 4;
  std::string nodes = plane.placed(colored("1 0 0", kOwnFloor));
  for (int i = 0; i < 12; ++i) {
    const std::string points = plane.points({{-2, -2, -1e-4 * i}, {2, i / 6.0 - 2, 1e-4 * i}, {1 - i / 6.0, 2, 0}});
    nodes += colored(fmt::format("0 {} 1", i / 12.0),
                     i % 4 == 3 ? "LineSet { vertexCount 3 " + points + "}" : faces("0 1 2", points), i % 3 * 0.3);
  }
  const Image expected = plane.draw(nodes);
  for (const std::string& simd : simd_targets())
    CHECK(render(classic_scene(nodes), plane.options, {3, simd}) == expected);
}

}  // namespace x3drender::test
