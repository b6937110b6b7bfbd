#include "support/catch.hpp"
#include "support/files.hpp"
#include "x3drender/render.hpp"

namespace x3drender::test {
namespace {

/// 100 pixels square, from -5 to 5, so that the world's (x, y) is at pixel (50 + 10 x, 50 - 10 y).
Image line_drawing(const std::string& nodes, Style style, std::optional<Color> background = {}) {
  const Scene scene = parse_scene(x3d_file("<OrthoViewpoint fieldOfView='-5 -5 5 5'/>" + nodes));
  return render(scene, {.width = 100, .height = 100, .ssaa = 1, .background = background, .style = style});
}

int ink_in(const Image& image, Rect area, int ink = 255) {
  int count = 0;
  for (int y = area.y; y < area.y + area.height; ++y) {
    for (int x = area.x; x < area.x + area.width; ++x) count += image.at(x, y)[0] == ink ? 1 : 0;
  }
  return count;
}

const std::string kLargeBox = "<Shape><Box size='6.1 6.1 2'/></Shape>";
constexpr Rect kInsideLargeBox{22, 22, 56, 56};

}  // namespace

TEST_CASE("a wireframe shows edges behind a face, and hidden-line does not; neither shows a diagonal") {
  const std::string nodes =
      kLargeBox + "<Transform translation='0 0 -3'><Shape><Box size='2.1 2.1 1'/></Shape></Transform>";
  CHECK(ink_in(line_drawing(nodes, Style::kWireframe), kInsideLargeBox) == 4 * 21);
  const Image hidden = line_drawing(nodes, Style::kHiddenLine);
  CHECK(ink_in(hidden, kInsideLargeBox) == 0);
  CHECK(ink_in(hidden, {0, 0, 100, 100}) == 4 * 61);
}

TEST_CASE("edges lying on a steep surface are not stitched by it") {
  const std::string turn = GENERATE("1 0 0 -1.3", "1 2 0 1.1", "0 1 0 0.4");
  const std::string grid =
      "<Transform rotation='" + turn +
      "'><Transform rotation='1 0 0 1.5708'><Shape>"
      "<ElevationGrid xDimension='3' zDimension='3' xSpacing='2' zSpacing='2' height='0 0 0 0 0 0 0 0 0'/>"
      "</Shape></Transform></Transform>";
  const Image wire = line_drawing(grid, Style::kWireframe);
  CHECK(ink_in(wire, {0, 0, 100, 100}) > 100);
  CHECK((line_drawing(grid, Style::kHiddenLine) == wire));
}

TEST_CASE("a sphere's hidden-line drawing is its outline") {
  const Image image =
      line_drawing("<Transform rotation='1 2 3 1'><Shape><Sphere radius='4'/></Shape></Transform>", Style::kHiddenLine);
  CHECK(ink_in(image, {24, 24, 52, 52}) == 0);
  for (int y = 12; y < 88; ++y) CHECK((ink_in(image, {0, y, 50, 1}) > 0 && ink_in(image, {50, y, 50, 1}) > 0));
}

TEST_CASE("a renderer's line drawing does not depend on the frames before it") {
  const Scene scene = load_scene(source_path("scenes/pendulums.x3dv"));
  Renderer renderer;
  double time = 0;
  for (const Style style : {Style::kHiddenLine, Style::kHiddenLine, Style::kWireframe, Style::kHiddenLine}) {
    const RenderOptions options{.width = 80, .height = 60, .style = style, .time = time += 0.4};
    CHECK((renderer.render(scene, options).image == render(scene, options)));
  }
}

TEST_CASE("a line drawing has the rim that a clip plane leaves") {
  const Style style = GENERATE(Style::kWireframe, Style::kHiddenLine);
  const Image image = line_drawing("<ClipPlane plane='-1 0 0 1.05'/>" + kLargeBox, style);
  CHECK(ink_in(image, {60, 22, 1, 56}) == 56);
  CHECK(ink_in(image, {62, 0, 38, 100}) == 0);
}

TEST_CASE("lines are black on a light background, and on a transparent one") {
  CHECK(ink_in(line_drawing("<Background skyColor='1 1 0.8'/>" + kLargeBox, Style::kHiddenLine), {0, 0, 100, 100}, 0) ==
        4 * 61);
  const Image clear = with_channels(line_drawing(kLargeBox, Style::kHiddenLine, Color{0, 0, 0, 0}), 3);
  CHECK(ink_in(clear, kInsideLargeBox) == 56 * 56);
  CHECK(clear.at(19, 50)[0] == 0);
}

}  // namespace x3drender::test
