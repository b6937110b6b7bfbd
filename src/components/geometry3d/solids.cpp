// Box, Cone, Cylinder and Sphere. Textures wrap from the back, anticlockwise seen from above.
#include "components/vertex_data.hpp"
#include "geometry/grid.hpp"
#include "geometry/shape_builder.hpp"

namespace x3drender::components {
namespace {

using geometry::ShapeBuilder;

// The outline of a sphere 400 pixels across is then within half a pixel of a circle.
constexpr uint32_t kSlices = 48;
constexpr uint32_t kStacks = kSlices / 2;

/// The horizontal unit vector at the texture coordinate `s`.
Vec3 outwards(double s) {
  const Vec2 point = geometry::on_circle(s);
  return {-point.y, 0, -point.x};
}

/// `up` is 1 for a disc that faces up, and -1 for one that faces down.
void add_disc(ShapeBuilder& shape, double radius, double y, double up) {
  const uint32_t first = shape.vertex_count();
  for (uint32_t i = 0; i < kSlices; ++i) {
    const Vec3 out = outwards(1.0 * (up > 0 ? i : kSlices - i) / kSlices);
    shape.vertex(out * radius + Vec3{0, y, 0}, {0.5 + out.x / 2, 0.5 - up * out.z / 2}, Vec3{0, up, 0});
  }
  shape.polygon_from(first);
}

Mesh build_box(const Node& node, const MeshContext& context) {
  ShapeBuilder shape(node, context);
  const Vec3 size = node.vec3("size");
  const Vec3 half = Vec3{shape.size("size", size.x), shape.size("size", size.y), shape.size("size", size.z)} / 2;
  // The texture's right and up on the front, back, left, right, top and bottom.
  constexpr std::array<std::array<Vec3, 2>, 6> kSides{{{{{1, 0, 0}, {0, 1, 0}}},
                                                       {{{-1, 0, 0}, {0, 1, 0}}},
                                                       {{{0, 0, 1}, {0, 1, 0}}},
                                                       {{{0, 0, -1}, {0, 1, 0}}},
                                                       {{{1, 0, 0}, {0, 0, -1}}},
                                                       {{{1, 0, 0}, {0, 0, 1}}}}};
  for (const auto& [right, up] : kSides) {
    const uint32_t first = shape.vertex_count();
    for (const Vec2 texture : {Vec2{0, 0}, Vec2{1, 0}, Vec2{1, 1}, Vec2{0, 1}}) {
      const Vec3 corner = cross(right, up) + right * (2 * texture.x - 1) + up * (2 * texture.y - 1);
      shape.vertex({corner.x * half.x, corner.y * half.y, corner.z * half.z}, texture);
    }
    shape.polygon_from(first);
  }
  return shape.finish();
}

Mesh build_cone(const Node& node, const MeshContext& context) {
  ShapeBuilder shape(node, context);
  const double radius = shape.size("bottomRadius");
  const double height = shape.size("height");
  const double slope = std::atan2(radius, height);
  const auto normal = [&](double s) { return outwards(s) * std::cos(slope) + Vec3{0, std::sin(slope), 0}; };
  for (uint32_t i = 0; node.flag("side") && i <= kSlices; ++i) {
    const double s = 1.0 * i / kSlices;
    const uint32_t base = shape.vertex(outwards(s) * radius - Vec3{0, height / 2, 0}, {s, 0}, normal(s));
    if (i > 0) shape.triangle(base - 2, base, base - 1);
    // Each slice has a tip of its own, with the normal of its middle.
    const double middle = s + 0.5 / kSlices;
    if (i < kSlices) shape.vertex({0, height / 2, 0}, {middle, 1}, normal(middle));
  }
  if (node.flag("bottom")) add_disc(shape, radius, -height / 2, -1);
  return shape.finish();
}

Mesh build_cylinder(const Node& node, const MeshContext& context) {
  ShapeBuilder shape(node, context);
  const double radius = shape.size("radius");
  const Vec3 top{0, shape.size("height") / 2, 0};
  for (uint32_t i = 0; node.flag("side") && i <= kSlices; ++i) {
    const double s = 1.0 * i / kSlices;
    const Vec3 out = outwards(s);
    const uint32_t low = shape.vertex(out * radius - top, {s, 0}, out);
    const uint32_t high = shape.vertex(out * radius + top, {s, 1}, out);
    if (i > 0) shape.quad(low - 2, low, high, high - 2);
  }
  if (node.flag("top")) add_disc(shape, radius, top.y, 1);
  if (node.flag("bottom")) add_disc(shape, radius, -top.y, -1);
  return shape.finish();
}

Mesh build_sphere(const Node& node, const MeshContext& context) {
  ShapeBuilder shape(node, context);
  const double radius = shape.size("radius");
  std::array<Vec3, kSlices + 1> meridians;
  for (uint32_t i = 0; i <= kSlices; ++i) meridians[i] = outwards(1.0 * i / kSlices);
  for (uint32_t stack = 0; stack <= kStacks; ++stack) {
    const double t = 1.0 * stack / kStacks;
    const Vec2 from_south = geometry::on_circle(t / 2);
    // A pole has a vertex for each slice, at the middle of the slice's texture.
    const double shift = stack == 0 || stack == kStacks ? 0.5 : 0;
    for (uint32_t i = 0; i <= kSlices; ++i) {
      const Vec3 normal = meridians[i] * from_south.y - Vec3{0, from_south.x, 0};
      shape.vertex(normal * radius, {(i + shift) / kSlices, t}, normal);
    }
  }
  geometry::for_each_cell(kSlices, kStacks, [&](uint32_t slice, uint32_t stack) {
    const uint32_t low = stack * (kSlices + 1) + slice;
    const uint32_t high = low + kSlices + 1;
    if (stack == 0) {
      shape.triangle(low, high + 1, high);
    } else if (stack + 1 == kStacks) {
      shape.triangle(low, low + 1, high);
    } else {
      shape.quad(low, low + 1, high + 1, high);
    }
  });
  return shape.finish();
}

uint64_t least_side_primitives(const Node& node) { return node.flag("side") ? 40 : 0; }
uint64_t least_sphere_primitives(const Node& /*node*/) { return 2000; }

bool has_no_parts(const Node& node) {
  return !node.flag("side") && !node.flag("bottom") && !(node.has_field("top") && node.flag("top"));
}

constexpr GeometryNode kBox{.build = build_box, .shares_meshes = true};
constexpr GeometryNode kCone{
    .build = build_cone, .least_primitives = least_side_primitives, .is_blank = has_no_parts, .shares_meshes = true};
constexpr GeometryNode kCylinder{.build = build_cylinder,
                                 .least_primitives = least_side_primitives,
                                 .is_blank = has_no_parts,
                                 .shares_meshes = true};
constexpr GeometryNode kSphere{
    .build = build_sphere, .least_primitives = least_sphere_primitives, .shares_meshes = true};

}  // namespace

NodeTable solids_nodes() {
  static constexpr NodeDefinition kNodes[] = {
      {.names = "Box",
       .role = "geometry",
       .fields = {"SFVec3f [] size:length 2 2 2;"
                  "SFBool [] solid true;"},
       .behaviors = {&kBox}},
      {.names = "Cone",
       .role = "geometry",
       .fields = {"SFFloat [] bottomRadius:length 1;"
                  "SFFloat [] height:length 2;"
                  "SFBool [in,out] side true;"
                  "SFBool [in,out] bottom true;"
                  "SFBool [] solid true;"},
       .behaviors = {&kCone}},
      {.names = "Cylinder",
       .role = "geometry",
       .fields = {"SFFloat [] radius:length 1;"
                  "SFFloat [] height:length 2;"
                  "SFBool [in,out] side true;"
                  "SFBool [in,out] top true;"
                  "SFBool [in,out] bottom true;"
                  "SFBool [] solid true;"},
       .behaviors = {&kCylinder}},
      {.names = "Sphere",
       .role = "geometry",
       .fields = {"SFFloat [] radius:length 1;"
                  "SFBool [] solid true;"},
       .behaviors = {&kSphere}},
  };
  return kNodes;
}

}  // namespace x3drender::components
