// The rasterize stage: which samples does a primitive cover, and is it in front there?
//
// A triangle is found by its edge functions, as in Giesen, "Triangle rasterization in practice" (2013). Lines and
// points are given a width, and become triangles.
#include "stages/stages.hpp"

namespace x3drender::stages {
namespace {

/// Corners snap to 1/256 of a sample. Whole numbers make every test exact, so neighbours agree about their shared edge.
constexpr int64_t kSubsamples = 256;

struct FixedPoint {
  int64_t x, y;
};

FixedPoint snap(Vec4 screen) {
  constexpr double kLargest = 1 << 29;  // far outside any picture, and small enough for `edge_function`
  const auto fixed = [&](double samples) {
    return std::llrint(std::clamp(samples * kSubsamples, -kLargest, kLargest));
  };
  return {fixed(screen.x), fixed(screen.y)};
}

/// Twice the area of the triangle (from, to, p): positive if that is clockwise on the screen, and 0 on the edge.
int64_t edge_function(FixedPoint from, FixedPoint to, FixedPoint p) {
  return (to.x - from.x) * (p.y - from.y) - (to.y - from.y) * (p.x - from.x);
}

/// The top-left rule: a sample exactly on an edge belongs to the triangle below it or to its right, so never to two.
/// Going clockwise, a left edge runs up and a top edge runs to the right.
bool is_inside(FixedPoint from, FixedPoint to, FixedPoint p) {
  const bool top_or_left = to.y < from.y || (to.y == from.y && to.x > from.x);
  return top_or_left ? edge_function(from, to, p) >= 0 : edge_function(from, to, p) > 0;
}

/// Each corner's weight at `p` is the share of the area that lies opposite it.
Vec3 screen_barycentric(const std::array<FixedPoint, 3>& c, FixedPoint p) {
  const auto area = [](FixedPoint a, FixedPoint b, FixedPoint q) {
    return static_cast<double>(edge_function(a, b, q));
  };
  return Vec3{area(c[1], c[2], p), area(c[2], c[0], p), area(c[0], c[1], p)} / area(c[0], c[1], c[2]);
}

/// Perspective correction. An attribute is not linear on the screen, but the attribute over w is, and so is 1/w.
/// So both are interpolated, and one is divided by the other. The quotient rule gives the rates of change.
void interpolate(const std::array<ProjectedVertex, 3>& v, const std::array<FixedPoint, 3>& c, FixedPoint p,
                 Fragment& fragment) {
  const auto over_w = [&](Vec3 s) {
    return v[0].barycentric * (s.x * v[0].inverse_w) + v[1].barycentric * (s.y * v[1].inverse_w) +
           v[2].barycentric * (s.z * v[2].inverse_w);
  };
  const auto inverse_w = [&](Vec3 s) { return s.x * v[0].inverse_w + s.y * v[1].inverse_w + s.z * v[2].inverse_w; };
  const Vec3 here = screen_barycentric(c, p);
  fragment.barycentric = over_w(here) / inverse_w(here);
  const auto rate_towards = [&](FixedPoint next) {
    const Vec3 step = screen_barycentric(c, next) - here;
    return (over_w(step) - fragment.barycentric * inverse_w(step)) / inverse_w(here);
  };
  fragment.barycentric_per_x = rate_towards({p.x + kSubsamples, p.y});
  fragment.barycentric_per_y = rate_towards({p.x, p.y + kSubsamples});
}

/// NDC z is already over w, so it needs no correction. Written with differences, it is exact for a level triangle.
Depth depth_at(const std::array<ProjectedVertex, 3>& v, const std::array<FixedPoint, 3>& c, FixedPoint p,
               const DrawCall& call, const SampleBuffer& buffer) {
  const Vec3 rises{0, v[1].position.z - v[0].position.z, v[2].position.z - v[0].position.z};
  const Vec3 here = screen_barycentric(c, p);
  const auto rise_to = [&](FixedPoint next) { return std::abs(dot(screen_barycentric(c, next) - here, rises)); };
  const double slope = rise_to({p.x + kSubsamples, p.y}) + rise_to({p.x, p.y + kSubsamples});
  const double inverse_w = dot(here, {v[0].inverse_w, v[1].inverse_w, v[2].inverse_w});
  // A sliver's slope is mostly noise, so the error counts no more of it than the corners bear out.
  const double credible_slope = std::min(slope, 32 * std::max(std::abs(rises.y), std::abs(rises.z)));
  const bool passes_its_ends = call.corners == 2 && (call.stroke_size > 1 || buffer.ssaa == 1);  // see `line_outline`
  const double stroke_radius = call.corners == 3 ? 0 : (call.stroke_size + (passes_its_ends ? 1 : 0)) * buffer.ssaa / 2;
  return {v[0].position.z + dot(here, rises), depth_error(credible_slope, inverse_w, call, buffer), slope,
          stroke_radius};
}

void rasterize_triangle(std::array<ProjectedVertex, 3> v, const DrawCall& call, const SampleBuffer& buffer,
                        const FragmentSink& sink) {
  if (edge_function(snap(v[0].position), snap(v[1].position), snap(v[2].position)) < 0) std::swap(v[1], v[2]);
  const std::array<FixedPoint, 3> c{snap(v[0].position), snap(v[1].position), snap(v[2].position)};
  if (edge_function(c[0], c[1], c[2]) == 0) return;

  const Rect kept = buffer.scissor;
  const int64_t left = std::max<int64_t>(kept.x, std::min({c[0].x, c[1].x, c[2].x}) / kSubsamples);
  const int64_t top = std::max<int64_t>(kept.y, std::min({c[0].y, c[1].y, c[2].y}) / kSubsamples);
  const int64_t right = std::min<int64_t>(kept.x + kept.width - 1, std::max({c[0].x, c[1].x, c[2].x}) / kSubsamples);
  const int64_t bottom = std::min<int64_t>(kept.y + kept.height - 1, std::max({c[0].y, c[1].y, c[2].y}) / kSubsamples);
  for (int64_t y = top; y <= bottom; ++y) {
    for (int64_t x = left; x <= right; ++x) {
      const FixedPoint center{x * kSubsamples + kSubsamples / 2, y * kSubsamples + kSubsamples / 2};
      if (!is_inside(c[0], c[1], center) || !is_inside(c[1], c[2], center) || !is_inside(c[2], c[0], center)) continue;

      const size_t sample = (y - kept.y) * kept.width + (x - kept.x);
      Fragment fragment{sample, call.fixed_depth ? Depth{*call.fixed_depth} : depth_at(v, c, center, call, buffer)};
      if (!lies_over(fragment.depth, buffer.opaque[sample].depth)) continue;  // depth_test.cpp
      interpolate(v, c, center, fragment);
      sink(fragment);
    }
  }
}

/// A corner of a line's or a point's outline. A stroke at a whole x lies between two columns, and the top-left rule
/// would give it to the left one. Moving it by the least amount gives it to column x, and likewise for rows.
ProjectedVertex moved(ProjectedVertex vertex, Vec3 offset) {
  vertex.position.x += offset.x + 1.0 / kSubsamples;
  vertex.position.y += offset.y + 1.0 / kSubsamples;
  return vertex;
}

/// A thin line is one pixel thick along its minor axis, so it lights the pixels that a DDA would. A wide one is a
/// rectangle. Both reach half a pixel past their ends, to take in the end pixels. A supersampled thin line does not
/// need that, and a curve made of many short ones would overlap itself and look thick.
std::vector<ProjectedVertex> line_outline(const ProjectedVertex& from, const ProjectedVertex& to, const DrawCall& call,
                                          int ssaa) {
  const Vec3 delta{to.position.x - from.position.x, to.position.y - from.position.y, 0};
  const double major = std::max(std::abs(delta.x), std::abs(delta.y));
  const Vec3 step = major > 0 ? delta / major : Vec3{1, 0, 0};
  const bool thin = call.stroke_size <= 1;
  const Vec3 minor_axis = std::abs(step.x) >= std::abs(step.y) ? Vec3{0, 1, 0} : Vec3{1, 0, 0};
  const Vec3 across = (thin ? minor_axis : normalized({-step.y, step.x, 0}) * call.stroke_size) * (ssaa / 2.0);
  const Vec3 along = thin && ssaa > 1 && !call.in_pixels ? Vec3{} : step * (ssaa / 2.0);
  return {moved(from, -along - across), moved(to, along - across), moved(to, along + across),
          moved(from, across - along)};
}

/// A square, or a disc once it is large enough for corners to show.
std::vector<ProjectedVertex> point_outline(const ProjectedVertex& center, double pixels, int ssaa) {
  const double r = pixels * ssaa / 2;
  if (pixels <= 4)
    return {moved(center, {-r, -r}), moved(center, {r, -r}), moved(center, {r, r}), moved(center, {-r, r})};
  std::vector<ProjectedVertex> rim(pixels > 10 ? 24 : 12);
  for (size_t k = 0; k < rim.size(); ++k) {
    const double angle = 2 * std::numbers::pi * k / rim.size();
    rim[k] = moved(center, {r * std::cos(angle), r * std::sin(angle)});
  }
  return rim;
}

}  // namespace

void rasterize(std::span<const ProjectedVertex> shape, const DrawCall& call, const SampleBuffer& buffer,
               const FragmentSink& sink) {
  std::vector<ProjectedVertex> polygon(shape.begin(), shape.end());
  // Rounding can leave a cut of astronomical numbers at or behind the eye.
  std::erase_if(polygon, [](const ProjectedVertex& v) { return !(v.inverse_w > 0 && is_finite(v.position.xyz())); });
  if (polygon.size() < call.corners) return;
  if (call.corners == 1) polygon = point_outline(polygon[0], call.stroke_size, buffer.ssaa);
  if (call.corners == 2) polygon = line_outline(polygon[0], polygon[1], call, buffer.ssaa);
  for (size_t k = 2; k < polygon.size(); ++k)
    rasterize_triangle({polygon[0], polygon[k - 1], polygon[k]}, call, buffer, sink);
}

}  // namespace x3drender::stages
