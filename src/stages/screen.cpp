// The screen stage: from NDC to the picture, whose origin is its top left corner and whose y points down.
// A pixel's centre is at +0.5. Supersampling needs no stage of its own: the viewport is just measured in its cells.
#include "stages/stages.hpp"

namespace x3drender {

Matrix4 screen_matrix(Rect viewport) {
  const double half_width = viewport.width / 2.0;
  const double half_height = viewport.height / 2.0;
  return {{{{half_width, 0, 0, viewport.x + half_width},
            {0, -half_height, 0, viewport.y + half_height},
            {0, 0, 1, 0},
            {0, 0, 0, 1}}}};
}

stages::ProjectedVertex stages::to_screen(ProjectedVertex ndc, Rect viewport) {
  return {screen_matrix(viewport) * ndc.position, ndc.inverse_w, ndc.barycentric};
}

}  // namespace x3drender
