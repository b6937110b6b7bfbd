// The depth test. Two faces in one plane never get quite the same depths, since their corners are rounded and snapped
// apart. So each depth comes with its error, depths within their errors are a tie, and a tie goes to the later one.
#include "stages/stages.hpp"

namespace x3drender::stages {

double depth_error(double slope, double inverse_w, const DrawCall& call, const SampleBuffer& buffer) {
  const Matrix4& m = call.viewer->clip_from_eye;
  const double z_per_unit = std::abs(m(2, 2) * m(3, 3) - m(2, 3) * m(3, 2)) * inverse_w * inverse_w;
  const double cells_per_unit = std::abs(m(0, 0)) * inverse_w * buffer.viewport.width / 2;
  // Snapping shifts a face across the screen. Its corners were floats, which shifts it any way.
  const double shift = slope * (1.0 / 256 + call.eye_vertex_error * cells_per_unit);
  // Last, what the fast pipeline's floats cannot tell apart, so that the two agree on what is a tie.
  const double rounding = 0x1p-22 * (call.viewer->world_to_viewer ? 2 : z_per_unit / inverse_w);
  return shift + call.eye_vertex_error * z_per_unit + rounding;
}

bool lies_over(const Depth& later, const Depth& earlier) {
  // A line or a point has one depth across its width, so half of it would dip under a sloping face that it lies on.
  const double dip = earlier.stroke_radius == 0 ? later.stroke_radius * earlier.slope : 0;
  return later.z - later.error - dip <= earlier.z + earlier.error;
}

}  // namespace x3drender::stages
