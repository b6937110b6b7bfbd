// Mistakes of meshes, lights and sampling. Each wrong picture is made by hand, or from a scene that spells it out.
#include <fmt/core.h>

#include <random>

#include "coursework/compare/student.hpp"
#include "support/catch.hpp"
#include "support/files.hpp"
#include "x3drender/compare.hpp"

namespace x3drender::test {
namespace {

Image drawing_of(const std::string& nodes, int width = 150, int ssaa = 2) {
  return render(parse_scene(x3d_file(nodes)), {.width = width, .height = width * 2 / 3, .ssaa = ssaa, .course = true});
}

Diagnosis diagnosis_of(const std::string& nodes, const Image& actual) {
  const RenderOptions options{.width = actual.width, .height = actual.height, .course = true};
  const Scene scene = parse_scene(x3d_file(nodes));
  const Diagnoser diagnoser(render(scene, options), scene, options);
  return diagnoser.explain(actual, diagnoser.compare(actual));
}

std::string named(const std::string& nodes, const Image& actual) {
  std::string names;
  for (const Mistake& mistake : diagnosis_of(nodes, actual).mistakes)
    names += mistake.alternative ? "" : (names.empty() ? "" : " ") + mistake.name;
  return names;
}

std::string glowing(const std::string& geometry) {
  return "<Viewpoint/><NavigationInfo headlight='false'/><Shape><Appearance><Material emissiveColor='1 0.6 0.2'/>"
         "</Appearance>" +
         geometry + "</Shape>";
}

const std::string kStripPoints =
    "<Coordinate point='-5 3 0 -5 1 0 -2 3.4 0 -2 1 0 1 3 0   5 -3 0 5 -1 0 2 -3.4 0 2 -0.6 0'/>";

std::string triangles(const std::string& index) {
  return glowing("<IndexedTriangleSet solid='false' index='" + index + "'>" + kStripPoints + "</IndexedTriangleSet>");
}

/// Seen from the right, so that world space and eye space differ by 0.6 radians about y.
std::string lit(const std::string& geometry, const std::string& direction, const std::string& material = "") {
  return fmt::format(
      "<Viewpoint position='2.82 0 4.13' orientation='0 1 0 0.6'/><NavigationInfo headlight='false'/>"
      "<DirectionalLight direction='{}'/><Transform rotation='1 0 0 0.5'><Shape><Appearance><Material "
      "diffuseColor='0.7 0.6 0.5' {}/></Appearance>{}</Shape></Transform>",
      direction, material, geometry);
}

}  // namespace

TEST_CASE("mistakes in cutting a node into triangles are named") {
  const std::string strips =
      glowing("<TriangleStripSet solid='false' stripCount='5 4'>" + kStripPoints + "</TriangleStripSet>");
  const std::string first = "0 1 2 1 2 3 2 3 4 ", second = "5 6 7 6 7 8 ";
  CHECK(named(strips, drawing_of(triangles(first + second))).empty());
  CHECK(named(strips, drawing_of(triangles("0 1 2 1 2 3 5 6 7"))) == "strip-drops-last");
  CHECK(named(strips, drawing_of(triangles(first + "3 4 5 4 5 6 " + second))) == "strip-count-ignored");
  CHECK(named(strips, drawing_of(triangles(first + "3 4 5 " + second + "7 8 0"))) == "strip-extra-triangle");
  CHECK(named(triangles(first + second), drawing_of(triangles("0 1 2"))) == "first-primitive-only");

  const auto boxes = [](const std::string& size) {
    return "<Transform translation='-3 1 0'>" + glowing("<Box size='" + size + "'/>") + "</Transform>" +
           "<Transform translation='5 -2 0'>" + glowing("<Box size='" + size + "'/>") + "</Transform>";
  };
  CHECK(named(boxes("1 1 1"), drawing_of(boxes("2 2 2"))) == "box-double-size");
}

TEST_CASE("mistakes of rounding are named") {
  const auto small = [](const std::string& vertices) {
    return glowing("<TriangleSet2D vertices='" + vertices + "'/>");
  };
  CHECK(named(small("3.9 2.9 12.9 15.9 16.8 4.9  22.1 8.1 22.2 9.95 23.95 8.2"),
              drawing_of(small("3 2 12 15 16 4  22 8 22 9 23 8"), 30, 1)) == "coordinates-truncated");

  const auto dots = [](const std::string& points) { return glowing("<Polypoint2D point='" + points + "'/>"); };
  const std::string scene = dots("3.7 4.6  10.2 15.8  20.9 6.1  25.6 12.7  29.7 3.2  14.3 19.6");
  CHECK(named(scene, drawing_of(dots("4.5 5.5  10.5 16.5  21.5 6.5  26.5 13.5"), 30, 1)) == "round-not-floor");
}

TEST_CASE("wrong lighting fails, and is named") {
  const std::string scene = lit("<Box/>", "0 -0.6 -0.8");
  // The same direction, taken to be in eye space: 0.8 sin 0.6 and 0.8 cos 0.6.
  CHECK(named(scene, drawing_of(lit("<Box/>", "-0.452 -0.6 -0.66"))) == "light-in-wrong-space");
  CHECK(named(scene, drawing_of(lit("<Box/>", "0 -0.6 -0.8", "emissiveColor='0.14 0.12 0.1'"))) == "extra-ambient");
  CHECK(named(lit("<Sphere/>", "0 -0.6 -0.8", "specularColor='1 1 1'"), drawing_of(lit("<Sphere/>", "0 -0.6 -0.8"))) ==
        "specular-ignored");

  const auto cube = [](const std::string& ccw) {
    return lit("<IndexedFaceSet ccw='" + ccw +
                   "' coordIndex='0 1 3 2 -1 4 6 7 5 -1 0 4 5 1 -1 2 3 7 6 -1 0 2 6 4 -1 1 5 7 3'>"
                   "<Coordinate point='-1 -1 -1 -1 -1 1 -1 1 -1 -1 1 1 1 -1 -1 1 -1 1 1 1 -1 1 1 1'/></IndexedFaceSet>",
               "-0.3 -0.6 -0.74", "emissiveColor='0.2 0.2 0.2'");
  };
  CHECK(named(cube("true"), drawing_of(cube("false"))) == "back-faces-show");

  // No face is off by the tolerance, but the side is 15 levels brighter and the front 15 darker.
  const Comparison slanted =
      compare(drawing_of(lit("<Box/>", "-0.3 -0.57 -0.76")), drawing_of(lit("<Box/>", "-0.385 -0.615 -0.688")));
  CHECK_FALSE(slanted.pass);
  CHECK(compare(drawing_of(scene), drawing_of(lit("<Box/>", "0 -0.6 -0.8", "emissiveColor='0.05 0.05 0.05'"))).pass);
}

TEST_CASE("a highlight that is drawn flat is not blamed on interpolation") {
  const auto pane = [](const std::string& material) {
    return "<Viewpoint position='0 0 3'/><Shape><Appearance><Material diffuseColor='0 0.5 0.9' " + material +
           "/></Appearance><TriangleSet><Coordinate point='-1.2 -1 0.5 1.5 -0.6 -0.6 0.2 1.1 "
           "0'/></TriangleSet></Shape>";
  };
  for (const char* flat : {"emissiveColor='0.15 0.15 0.15'", "emissiveColor='0.5 0.5 0.5'"})
    CHECK_THAT(named(pane("specularColor='1 1 1' shininess='0.1'"), drawing_of(pane(flat))), !contains("affine"));
}

TEST_CASE("speckles and cracks fail, and are told apart") {
  const std::string ball = lit("<Sphere radius='1.7'/>", "-0.56 0 -0.83");
  Image speckled = drawing_of(ball);
  std::mt19937 random;
  for (int i = 0; i < 60; ++i) std::fill_n(speckled.at(55 + random() % 40, 30 + random() % 40), 3, 70);
  CHECK(named(ball, speckled) == "speckles");

  // Twelve upright bands, between which the background shows.
  std::string vertices;
  for (int x = 15; x < 135; x += 10) vertices += fmt::format("{0} 10 {0} 90 {1} 90 {0} 10 {1} 90 {1} 10 ", x, x + 10);
  const std::string bands = glowing("<TriangleSet2D vertices='" + vertices + "'/>");
  Image cracked = drawing_of(bands);
  for (int i = 0; i < 11 * 80; ++i) std::fill_n(cracked.at(25 + i % 11 * 10, 10 + i / 11), 3, 0);
  CHECK(named(bands, cracked) == "cracks");
}

TEST_CASE("the skeleton's pixel gives a stub away, ahead of blank") {
  Image stub(150, 100, 3);
  std::fill_n(stub.at(10, 10), 3, 255);
  CHECK(named(glowing("<Box/>"), stub) == "not-implemented blank");
  CHECK(diagnosis_of(glowing("<Box/>"), stub).mistakes[0].node == "Box");
  std::swap_ranges(stub.at(10, 10), stub.at(11, 10), stub.at(40, 20));
  CHECK(named(glowing("<Box/>"), stub) == "blank");
}

TEST_CASE("one named slip earns clearly more than two, and two more than a blank, a stub or noise") {
  const Scene scene = parse_scene(exercise_x3d(Exercise::kNested));
  const RenderOptions options{.width = 120, .height = 80, .course = true};
  const Diagnoser diagnoser(render(scene, options), scene, options);
  const auto credit = [&](const Image& actual) { return diagnoser.explain(actual, diagnoser.compare(actual)).score; };
  const auto with = [](std::set<std::string> mistakes) {
    return Student{std::move(mistakes)}.draw(Exercise::kNested, 120, 80);
  };
  Image noise(120, 80, 3), stub = with({"blank"});
  std::generate(noise.pixels.begin(), noise.pixels.end(), std::mt19937());
  std::fill_n(stub.at(10, 10), 3, 255);
  for (const Image& nothing : {noise, stub, with({"blank"})}) CHECK(credit(nothing) < 0.1);
  for (const char* slip : {"y-flipped", "half-scale", "emissive-ignored", "transform-order"})
    CHECK(credit(with({slip})) >= 0.7);
  CHECK(credit(with({"y-flipped", "emissive-ignored"})) == Approx(0.49));
}

}  // namespace x3drender::test
