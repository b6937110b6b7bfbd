// The rasterize stage: which samples does a primitive cover, and is it in front there?
//
// A triangle is found by its edge functions, as in Giesen, "Triangle rasterization in practice" (2013). A cut
// triangle, and the outline that gives a line or a point its width, is a fan of them, and is shaded as one.
#include "stages/sample_pattern.hpp"
#include "stages/stages.hpp"

namespace x3drender::stages {
namespace {

/// Corners snap to 1/256 of a cell. Whole numbers make every test exact, so neighbours agree about their shared edge.
constexpr int64_t kSubcells = 256;

struct FixedPoint {
  int64_t x, y;
};

FixedPoint snap(Vec4 screen) {
  constexpr double kLargest = 1 << 29;  // far outside any picture, and small enough for `edge_function`
  const auto fixed = [&](double cells) { return std::llrint(std::clamp(cells * kSubcells, -kLargest, kLargest)); };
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

struct ScreenTriangle {
  std::array<ProjectedVertex, 3> v;  // clockwise
  std::array<FixedPoint, 3> c{snap(v[0].position), snap(v[1].position), snap(v[2].position)};

  bool covers(FixedPoint p) const {
    return is_inside(c[0], c[1], p) && is_inside(c[1], c[2], p) && is_inside(c[2], c[0], p);
  }
  /// Each corner's weight at `p` is the share of the area that lies opposite it.
  Vec3 weights(FixedPoint p) const {
    const auto area = [&](int from, int to, FixedPoint q) { return 1.0 * edge_function(c[from], c[to], q); };
    return Vec3{area(1, 2, p), area(2, 0, p), area(0, 1, p)} / area(0, 1, c[2]);
  }
  /// How the weights change over a step of so many cells. That is the same everywhere, so the first corner serves.
  Vec3 step(int x, int y) const { return weights({c[0].x + x * kSubcells, c[0].y + y * kSubcells}) - Vec3{1, 0, 0}; }
  /// An attribute is not linear on the screen, but the attribute over w is, and so is 1/w. `s` holds the weights.
  Vec3 barycentric_over_w(Vec3 s) const {
    return v[0].barycentric * (s.x * v[0].inverse_w) + v[1].barycentric * (s.y * v[1].inverse_w) +
           v[2].barycentric * (s.z * v[2].inverse_w);
  }
};

/// Perspective correction: the barycentric coordinates over w are divided by 1/w, which is their sum. The quotient rule
/// gives the rates of change.
void interpolate(const ScreenTriangle& triangle, Vec3 over_w, Fragment& fragment) {
  const auto sum = [](Vec3 a) { return a.x + a.y + a.z; };
  fragment.barycentric = over_w / sum(over_w);
  const auto rate = [&](Vec3 step) { return (step - fragment.barycentric * sum(step)) / sum(over_w); };
  fragment.barycentric_per_x = rate(triangle.barycentric_over_w(triangle.step(1, 0)));
  fragment.barycentric_per_y = rate(triangle.barycentric_over_w(triangle.step(0, 1)));
}

/// NDC z is already over w, so it needs no correction. Written with differences, it is exact for a level triangle.
Depth depth_at(const ScreenTriangle& triangle, FixedPoint p, const DrawCall& call, const SampleBuffer& buffer) {
  const auto& [a, b, c] = triangle.v;
  const Vec3 rises{0, b.position.z - a.position.z, c.position.z - a.position.z};
  const Vec3 here = triangle.weights(p);
  const double slope = std::abs(dot(triangle.step(1, 0), rises)) + std::abs(dot(triangle.step(0, 1), rises));
  const double inverse_w = dot(here, {a.inverse_w, b.inverse_w, c.inverse_w});
  // A sliver's slope is mostly noise, so the error counts no more of it than the corners bear out.
  const double credible_slope = std::min(slope, 32 * std::max(std::abs(rises.y), std::abs(rises.z)));
  const bool passes_its_ends = call.corners == 2 && (call.stroke_size > 1 || buffer.samples_per_pixel() == 1);
  const double stroke_radius = call.corners == 3 ? 0 : (call.stroke_size + (passes_its_ends ? 1 : 0)) * buffer.ssaa / 2;
  return {a.position.z + dot(here, rises), depth_error(credible_slope, inverse_w, call, buffer), slope, stroke_radius};
}

/// Coverage and depth are found at each sample. The rest is found once, at the centroid of the covered samples, since
/// the cell's centre may be outside the shape. Hidden samples count, so the colour does not depend on drawing order.
void rasterize_cell(std::span<const ScreenTriangle> fan, int64_t x, int64_t y, const DrawCall& call,
                    const SampleBuffer& buffer, const FragmentSink& sink) {
  Fragment fragment;
  const ScreenTriangle* last = nullptr;
  Vec3 sum_over_w;
  int covered = 0;
  for (int k = 0; k < buffer.msaa; ++k) {
    const SampleOffset offset = sample_pattern(buffer.msaa)[k];
    const FixedPoint p{(16 * x + 8 + offset.x) * (kSubcells / 16), (16 * y + 8 + offset.y) * (kSubcells / 16)};
    const auto triangle = std::find_if(fan.begin(), fan.end(), [&](const ScreenTriangle& t) { return t.covers(p); });
    if (triangle == fan.end()) continue;
    last = &*triangle;
    sum_over_w = sum_over_w + last->barycentric_over_w(last->weights(p));
    ++covered;
    const size_t sample = buffer.first_sample(x, y) + k;
    const Depth depth = call.fixed_depth ? Depth{*call.fixed_depth} : depth_at(*last, p, call, buffer);
    if (lies_over(depth, buffer.opaque[sample].depth)) fragment.samples.emplace_back(sample, depth);  // depth_test.cpp
  }
  if (fragment.samples.empty()) return;
  interpolate(*last, sum_over_w / covered, fragment);
  sink(fragment);
}

/// A corner of a line's or a point's outline. A stroke at a whole x lies between two columns, and the top-left rule
/// would give it to the left one. Moving it by the least amount gives it to column x, and likewise for rows.
ProjectedVertex moved(ProjectedVertex vertex, Vec3 offset) {
  vertex.position = as_point(vertex.position.xyz() + (offset + Vec3{1, 1, 0} / kSubcells));
  return vertex;
}

/// A thin line is one pixel thick along its minor axis, so it lights the pixels that a DDA would. A wide one is a
/// rectangle. Both reach half a pixel past their ends, to take in the end pixels. An anti-aliased thin line does not
/// need that, and a curve made of many short ones would overlap itself and look thick.
std::vector<ProjectedVertex> line_outline(const ProjectedVertex& from, const ProjectedVertex& to, const DrawCall& call,
                                          const SampleBuffer& buffer) {
  const Vec3 delta{to.position.x - from.position.x, to.position.y - from.position.y, 0};
  const double major = std::max(std::abs(delta.x), std::abs(delta.y));
  const Vec3 step = major > 0 ? delta / major : Vec3{1, 0, 0};
  const bool thin = call.stroke_size <= 1;
  const Vec3 minor_axis = std::abs(step.x) >= std::abs(step.y) ? Vec3{0, 1, 0} : Vec3{1, 0, 0};
  const Vec3 across = (thin ? minor_axis : normalized({-step.y, step.x, 0}) * call.stroke_size) * (buffer.ssaa / 2.0);
  const Vec3 along = thin && buffer.samples_per_pixel() > 1 && !call.in_pixels ? Vec3{} : step * (buffer.ssaa / 2.0);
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
  if (call.corners == 2) polygon = line_outline(polygon[0], polygon[1], call, buffer);

  std::vector<ScreenTriangle> fan;
  for (size_t k = 2; k < polygon.size(); ++k) {
    const ProjectedVertex &a = polygon[0], &b = polygon[k - 1], &c = polygon[k];
    const int64_t area = edge_function(snap(a.position), snap(b.position), snap(c.position));
    if (area != 0) fan.push_back({{a, area > 0 ? b : c, area > 0 ? c : b}});
  }
  Box3 box;
  for (const ProjectedVertex& corner : polygon) box.extend(corner.position.xyz());
  const FixedPoint low = snap(as_point(box.min)), high = snap(as_point(box.max));
  const Rect kept = buffer.scissor;
  const int64_t right = std::min<int64_t>(kept.x + kept.width - 1, high.x / kSubcells);
  const int64_t bottom = std::min<int64_t>(kept.y + kept.height - 1, high.y / kSubcells);
  for (int64_t y = std::max<int64_t>(kept.y, low.y / kSubcells); y <= bottom; ++y) {
    for (int64_t x = std::max<int64_t>(kept.x, low.x / kSubcells); x <= right; ++x)
      rasterize_cell(fan, x, y, call, buffer, sink);
  }
}

}  // namespace x3drender::stages
