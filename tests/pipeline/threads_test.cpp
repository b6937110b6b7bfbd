#include <fmt/core.h>

#include "pipeline/view_renderer.hpp"
#include "pipeline/view_setup.hpp"
#include "support/catch.hpp"
#include "support/classic.hpp"
#include "support/dice.hpp"

namespace x3drender::test {
namespace {

/// Enough of everything for each step to be worth threads. Thousands of cards lie in a few planes, and some are
/// clear, so the picture changes if any two are drawn in another order.
std::string crowded_scene() {
  Dice dice(7);
  std::string nodes =
      "Viewpoint { position 0 0 9 } PointLight { location 1 2 5 }"
      "Transform { translation -4 -2 -4 children Shape { appearance Appearance { material Material {} texture "
      "PixelTexture { image 2 1 1 90 255 } } geometry ElevationGrid { xDimension 190 zDimension 190 xSpacing 0.04 "
      "zSpacing 0.04 creaseAngle 1 height [";
  for (int i = 0; i < 190 * 190; ++i) nodes += fmt::format("{:.2f} ", dice.between(0, 0.2F));
  nodes += "] } } }";
  for (int i = 0; i < 3500; ++i) {
    const Dice::Float3 at = dice.in_box({-4, -1.5F, 0}, {4, 3, 3});
    const Dice::Float3 color = dice.in_box({0, 0, 0}, {1, 1, 1});
    nodes += fmt::format(
        "Transform {{ translation {} {} {} children Shape {{ geometry {} appearance Appearance {{ material Material {{ "
        "diffuseColor {} {} {} transparency {} }} }} }} }}\n",
        at[0], at[1], std::floor(at[2]), i % 9 == 0 ? "Circle2D { radius 0.1 }" : "Rectangle2D { size 0.3 0.3 }",
        color[0], color[1], color[2], i % 3 == 0 ? 0.5 : 0);
  }
  return nodes;
}

struct Shared {
  Image image;
  size_t flattening_loops = 0, drawing_loops = 0, multisampling_loops = 0;
  Image multisampled;
};

Shared draw_crowd(const std::string& nodes, const Workers& workers) {
  const Scene scene = classic_scene(nodes, {.threads = workers.size()});
  std::vector<Diagnostic> diagnostics;
  const pipeline::View view =
      pipeline::ViewSetup(scene, workers).single_view({.width = 256, .height = 160}, diagnostics);
  Shared shared{{}, workers.shared_loops()};
  // Threads start once a renderer has had enough work, so only a second picture is planned on them.
  pipeline::ViewRenderer renderer(workers, "");
  renderer.draw(*view.world, view, 16, 10);
  const size_t before = workers.shared_loops();
  shared.image = renderer.draw(*view.world, view, 256, 160);
  shared.drawing_loops = workers.shared_loops() - before;
  raster::View multisampled = view;
  multisampled.ssaa = 1;
  multisampled.msaa = 4;
  shared.multisampled = renderer.draw(*view.world, multisampled, 256, 160);
  shared.multisampling_loops = workers.shared_loops() - before - shared.drawing_loops;
  return shared;
}

}  // namespace

TEST_CASE("the number of threads changes no byte of a picture that is large enough to use them", "[threads]") {
  const std::string nodes = crowded_scene();
  const Workers all;
  const Shared alone = draw_crowd(nodes, Workers(1));
  const Shared together = draw_crowd(nodes, all);
  CHECK((together.image == alone.image));
  CHECK((together.multisampled == alone.multisampled));
  if (all.size() == 1) {
    WARN("this machine has one core, so no thread was started");
    return;
  }
  CHECK(together.flattening_loops > 0);
  CHECK(together.drawing_loops == 3);  // planning, binning and the tiles
  CHECK(together.multisampling_loops > 0);
}

TEST_CASE("the number of threads changes no byte of a panorama in hidden-line", "[threads]") {
  std::string nodes = "Viewpoint { position 0 0 4 }";
  for (int i = 0; i < 80; ++i) {
    nodes += fmt::format("Transform {{ translation {} {} 0 children Shape {{ geometry Sphere {{ radius {} }} }} }}",
                         i % 10 - 5, i / 10 - 4, 0.3 + 0.01 * (i % 12));
  }
  const Scene scene = classic_scene(nodes);
  const RenderOptions options{.width = 200,
                              .height = 120,
                              .ssaa = 1,
                              .style = Style::kHiddenLine,
                              .camera = {.projection = Projection::kCylindrical, .fov = radians(60)}};
  CHECK((render(scene, options, {.threads = 1}) == render(scene, options)));
}

}  // namespace x3drender::test
