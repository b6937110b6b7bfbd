// Shapes in the plane z = 0, facing +z.
#include <fmt/core.h>

#include "components/vertex_data.hpp"
#include "core/text.hpp"
#include "geometry/shape_builder.hpp"
#include "geometry/vectors.hpp"

namespace x3drender::components {
namespace {

using geometry::kFullTurn;
using geometry::ShapeBuilder;

constexpr Fields kArcFields =
    "SFFloat [] radius:length 1;"
    "SFFloat [] startAngle:angle;"
    "SFFloat [] endAngle:angle 1.5707963267948966;";

/// Anticlockwise from +x, in turns.
struct Arc {
  double start = 0;
  double sweep = 1;
};

Arc read_arc(const Node& node) {
  const double start = std::fmod(node.number("startAngle") / kFullTurn, 1);
  const double turns = std::fmod(node.number("endAngle") / kFullTurn, 1) - start;
  const double sweep = turns - std::floor(turns);
  // Equal angles mean a circle, and so do 0 and 2 pi however that was rounded.
  const bool whole = sweep == 0 || (std::abs(node.number("endAngle") - node.number("startAngle")) > 6 && sweep < 1e-3);
  return {start, whole ? 1 : sweep};
}

/// Unit vectors along the arc, both ends included. The radius may be in pixels, so chords stay within a twentieth of
/// a unit of the curve.
std::vector<Vec2> arc_directions(Arc arc, double radius) {
  const double in_quarter = std::clamp(std::ceil(std::numbers::pi / 4 * std::sqrt(10 * radius)), 24.0, 256.0);
  const int chords = std::max(2, static_cast<int>(std::ceil(4 * in_quarter * arc.sweep)));
  std::vector<Vec2> directions;
  for (int i = 0; i <= chords; ++i) directions.push_back(geometry::on_circle(arc.start + arc.sweep * i / chords));
  if (arc.sweep == 1) directions.back() = directions.front();
  return directions;
}

/// The texture is the square around the circle of `radius`.
uint32_t disc_vertex(ShapeBuilder& shape, Vec2 direction, double radius, double fraction = 1) {
  const Vec2 p{direction.x * fraction, direction.y * fraction};
  return shape.vertex({p.x * radius, p.y * radius, 0}, {0.5 + p.x / 2, 0.5 + p.y / 2});
}

Mesh build_curve(const Node& node, const MeshContext& context, Arc arc, std::string_view radius_field) {
  ShapeBuilder shape(node, context, Primitive::kLine);
  const double radius = shape.size(radius_field);
  for (const Vec2 direction : arc_directions(arc, radius)) {
    const uint32_t vertex = disc_vertex(shape, direction, radius);
    if (vertex > 0) shape.line(vertex - 1, vertex);
  }
  return shape.finish();
}

void fill_arc(ShapeBuilder& shape, Arc arc, double radius, bool pie) {
  std::vector<Vec2> directions = arc_directions(arc, radius);
  if (arc.sweep == 1) {
    directions.pop_back();
  } else if (pie) {
    disc_vertex(shape, {}, radius);  // first, since a fan from the centre covers even a concave pie
  }
  for (const Vec2 direction : directions) disc_vertex(shape, direction, radius);
  shape.polygon_from(0);
}

Mesh build_listed_2d(const Node& node, const MeshContext& context, Primitive primitive, std::string_view field) {
  FaceSet set{.primitive = primitive, .points = geometry::field_channel(node, field, 2)};
  const size_t corners = primitive == Primitive::kLine ? set.points.size() : static_cast<size_t>(primitive);
  set.faces = {set.points.size() / std::max<size_t>(corners, 1), corners};
  if (context.textured) set.texture_coordinates.emplace_back();
  return assemble(std::move(set), node, context);
}

Mesh build_arc_2d(const Node& node, const MeshContext& context) {
  return build_curve(node, context, read_arc(node), "radius");
}

Mesh build_circle_2d(const Node& node, const MeshContext& context) { return build_curve(node, context, {}, "radius"); }

Mesh build_arc_close_2d(const Node& node, const MeshContext& context) {
  const std::string closure = lower_case(node.text("closureType"));
  if (closure != "pie" && closure != "chord") {
    context.warnings.add(
        "unknown names", node.where("closureType"),
        fmt::format("closureType {} is neither PIE nor CHORD; PIE is used", in_quotes(node.text("closureType"))));
  }
  ShapeBuilder shape(node, context);
  fill_arc(shape, read_arc(node), shape.size("radius"), closure != "chord");
  return shape.finish();
}

Mesh build_disk_2d(const Node& node, const MeshContext& context) {
  ShapeBuilder shape(node, context);
  const auto [inner, outer] = std::minmax({shape.size("innerRadius"), shape.size("outerRadius")});
  if (inner == outer) return build_curve(node, context, {}, "outerRadius");
  if (inner == 0) {
    fill_arc(shape, {}, outer, false);
    return shape.finish();
  }
  for (const Vec2 direction : arc_directions({}, outer)) {
    const uint32_t in = disc_vertex(shape, direction, outer, inner / outer);
    const uint32_t out = disc_vertex(shape, direction, outer);
    if (in == 0) continue;
    shape.triangle(in - 2, out - 2, out, 0b010);
    shape.triangle(in - 2, out, in, 0b100);
  }
  return shape.finish();
}

Mesh build_rectangle_2d(const Node& node, const MeshContext& context) {
  ShapeBuilder shape(node, context);
  const Vec2 size{shape.size("size", node.vec2("size").x), shape.size("size", node.vec2("size").y)};
  for (const Vec2 texture : {Vec2{0, 0}, Vec2{1, 0}, Vec2{1, 1}, Vec2{0, 1}}) {
    shape.vertex({(texture.x - 0.5) * size.x, (texture.y - 0.5) * size.y, 0}, texture);
  }
  shape.polygon_from(0);
  return shape.finish();
}

Mesh build_polyline_2d(const Node& node, const MeshContext& context) {
  return build_listed_2d(node, context, Primitive::kLine, "lineSegments");
}

Mesh build_polypoint_2d(const Node& node, const MeshContext& context) {
  return build_listed_2d(node, context, Primitive::kPoint, "point");
}

Mesh build_triangle_set_2d(const Node& node, const MeshContext& context) {
  return build_listed_2d(node, context, Primitive::kTriangle, "vertices");
}

bool has_no_segments(const Node& node) { return node.numbers("lineSegments").empty(); }
bool has_no_points(const Node& node) { return node.numbers("point").empty(); }
bool has_no_vertices(const Node& node) { return node.numbers("vertices").empty(); }

constexpr GeometryNode kArc2D{.build = build_arc_2d, .is_2d = true};
constexpr GeometryNode kArcClose2D{.build = build_arc_close_2d, .is_2d = true};
constexpr GeometryNode kCircle2D{.build = build_circle_2d, .is_2d = true};
constexpr GeometryNode kDisk2D{.build = build_disk_2d, .is_2d = true};
constexpr GeometryNode kPolyline2D{.build = build_polyline_2d, .is_blank = has_no_segments, .is_2d = true};
constexpr GeometryNode kPolypoint2D{.build = build_polypoint_2d, .is_blank = has_no_points, .is_2d = true};
constexpr GeometryNode kRectangle2D{.build = build_rectangle_2d, .is_2d = true};
constexpr GeometryNode kTriangleSet2D{.build = build_triangle_set_2d, .is_blank = has_no_vertices, .is_2d = true};

}  // namespace

NodeTable shapes_2d_nodes() {
  static constexpr NodeDefinition kNodes[] = {
      {.names = "Arc2D", .role = "geometry", .fields = {kArcFields}, .behaviors = {&kArc2D}},
      {.names = "ArcClose2D",
       .role = "geometry",
       .fields = {kArcFields,
                  "SFString [] closureType PIE;"
                  "SFBool [] solid;"},
       .behaviors = {&kArcClose2D}},
      {.names = "Circle2D", .role = "geometry", .fields = {"SFFloat [] radius:length 1;"}, .behaviors = {&kCircle2D}},
      {.names = "Disk2D",
       .role = "geometry",
       .fields = {"SFFloat [] innerRadius:length;"
                  "SFFloat [] outerRadius:length 1;"
                  "SFBool [] solid;"},
       .behaviors = {&kDisk2D}},
      {.names = "Polyline2D",
       .role = "geometry",
       .fields = {"MFVec2f [] lineSegments:length;"},
       .behaviors = {&kPolyline2D}},
      {.names = "Polypoint2D",
       .role = "geometry",
       .fields = {"MFVec2f [in,out] point:length;"},
       .behaviors = {&kPolypoint2D}},
      {.names = "Rectangle2D",
       .role = "geometry",
       .fields = {"SFVec2f [] size:length 2 2;"
                  "SFBool [] solid;"},
       .behaviors = {&kRectangle2D}},
      {.names = "TriangleSet2D",
       .role = "geometry",
       .fields = {"MFVec2f [in,out] vertices:length;"
                  "SFBool [] solid;"},
       .behaviors = {&kTriangleSet2D}},
  };
  return kNodes;
}

}  // namespace x3drender::components
