// Box, Cone, Cylinder and Sphere. Textures wrap from the back, anticlockwise seen from above.
#include "components/vertex_data.hpp"
#include "geometry/grid.hpp"
#include "geometry/shape_builder.hpp"

namespace x3drender::components {
namespace {

using geometry::ShapeBuilder;

/// The horizontal unit vector at the texture coordinate `s`.
Vec3 outwards(double s) {
  const Vec2 point = geometry::on_circle(s);
  return {-point.y, 0, -point.x};
}

/// `up` is 1 for a disc that faces up, and -1 for one that faces down.
void add_disc(ShapeBuilder& shape, uint32_t slices, double radius, double y, double up) {
  const uint32_t first = shape.vertex_count();
  for (uint32_t i = 0; i < slices; ++i) {
    const Vec3 out = outwards(1.0 * (up > 0 ? i : slices - i) / slices);
    shape.vertex(out * radius + Vec3{0, y, 0}, {0.5 + out.x / 2, 0.5 - up * out.z / 2}, Vec3{0, up, 0});
  }
  shape.polygon_from(first);
}

Mesh build_box(const Node& node, const MeshContext& context) {
  ShapeBuilder shape(node, context);
  const Vec3 size = node.vec3("size");
  const Vec3 half = Vec3{shape.size("size", size.x), shape.size("size", size.y), shape.size("size", size.z)} / 2;
  geometry::add_box(shape, false, [&](Vec3 corner) {
    return Vec3{corner.x * half.x, corner.y * half.y, corner.z * half.z};
  });
  return shape.finish();
}

/// A cylinder, or a cone with its tip cut off. `top` is half the height.
Mesh build_between_discs(const Node& node, ShapeBuilder& shape, double low_radius, double high_radius, double top) {
  const uint32_t slices = subdivisions(node);
  const double slope = std::atan2(low_radius - high_radius, 2 * top);
  for (uint32_t i = 0; node.flag("side") && i <= slices; ++i) {
    const double s = 1.0 * i / slices;
    const Vec3 out = outwards(s);
    const Vec3 normal = out * std::cos(slope) + Vec3{0, std::sin(slope), 0};
    const uint32_t low = shape.vertex(out * low_radius - Vec3{0, top, 0}, {s, 0}, normal);
    const uint32_t high = shape.vertex(out * high_radius + Vec3{0, top, 0}, {s, 1}, normal);
    if (i > 0) shape.quad(low - 2, low, high, high - 2);
  }
  if (node.flag("top")) add_disc(shape, slices, high_radius, top, 1);
  if (node.flag("bottom")) add_disc(shape, slices, low_radius, -top, -1);
  return shape.finish();
}

Mesh build_cone(const Node& node, const MeshContext& context) {
  ShapeBuilder shape(node, context);
  const double radius = shape.size("bottomRadius");
  const double height = shape.size("height");
  if (const double top = shape.size("topRadius"); top > 0)
    return build_between_discs(node, shape, radius, top, height / 2);
  const uint32_t slices = subdivisions(node);
  const double slope = std::atan2(radius, height);
  const auto normal = [&](double s) { return outwards(s) * std::cos(slope) + Vec3{0, std::sin(slope), 0}; };
  for (uint32_t i = 0; node.flag("side") && i <= slices; ++i) {
    const double s = 1.0 * i / slices;
    const uint32_t base = shape.vertex(outwards(s) * radius - Vec3{0, height / 2, 0}, {s, 0}, normal(s));
    if (i > 0) shape.triangle(base - 2, base, base - 1);
    // Each slice has a tip of its own, with the normal of its middle.
    const double middle = s + 0.5 / slices;
    if (i < slices) shape.vertex({0, height / 2, 0}, {middle, 1}, normal(middle));
  }
  if (node.flag("bottom")) add_disc(shape, slices, radius, -height / 2, -1);
  return shape.finish();
}

Mesh build_cylinder(const Node& node, const MeshContext& context) {
  ShapeBuilder shape(node, context);
  const double radius = shape.size("radius");
  return build_between_discs(node, shape, radius, radius, shape.size("height") / 2);
}

Mesh build_sphere(const Node& node, const MeshContext& context) {
  ShapeBuilder shape(node, context);
  const double radius = shape.size("radius");
  const uint32_t stacks = subdivisions(node, 0, 2), slices = subdivisions(node, 1);
  std::vector<Vec3> meridians(slices + 1);
  for (uint32_t i = 0; i <= slices; ++i) meridians[i] = outwards(1.0 * i / slices);
  for (uint32_t stack = 0; stack <= stacks; ++stack) {
    const double t = 1.0 * stack / stacks;
    const Vec2 from_south = geometry::on_circle(t / 2);
    // A pole has a vertex for each slice, at the middle of the slice's texture.
    const double shift = stack == 0 || stack == stacks ? 0.5 : 0;
    for (uint32_t i = 0; i <= slices; ++i) {
      const Vec3 normal = meridians[i] * from_south.y - Vec3{0, from_south.x, 0};
      shape.vertex(normal * radius, {(i + shift) / slices, t}, normal);
    }
  }
  geometry::for_each_cell(slices, stacks, [&](uint32_t slice, uint32_t stack) {
    const uint32_t low = stack * (slices + 1) + slice;
    const uint32_t high = low + slices + 1;
    if (stack == 0) {
      shape.triangle(low, high + 1, high);
    } else if (stack + 1 == stacks) {
      shape.triangle(low, low + 1, high);
    } else {
      shape.quad(low, low + 1, high + 1, high);
    }
  });
  return shape.finish();
}

uint64_t least_side_primitives(const Node& node) { return node.flag("side") ? subdivisions(node) : 0; }
uint64_t least_sphere_primitives(const Node& node) {
  return uint64_t{2} * (subdivisions(node, 0, 2) - 1) * subdivisions(node, 1);
}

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
  // subdivision, and a Cone's topRadius and top, are X3DOM's. With 48 slices, the outline of a sphere 400 pixels
  // across is within half a pixel of a circle.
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
                  "SFFloat [] topRadius:length;"
                  "SFBool [] top true;"
                  "SFFloat [] subdivision 48;"
                  "SFBool [] solid true;"},
       .behaviors = {&kCone}},
      {.names = "Cylinder",
       .role = "geometry",
       .fields = {"SFFloat [] radius:length 1;"
                  "SFFloat [] height:length 2;"
                  "SFBool [in,out] side true;"
                  "SFBool [in,out] top true;"
                  "SFBool [in,out] bottom true;"
                  "SFFloat [] subdivision 48;"
                  "SFBool [] solid true;"},
       .behaviors = {&kCylinder}},
      {.names = "Sphere",
       .role = "geometry",
       .fields = {"SFFloat [] radius:length 1;"
                  "SFVec2f [] subdivision 24 48;"
                  "SFBool [] solid true;"},
       .behaviors = {&kSphere}},
  };
  return kNodes;
}

}  // namespace x3drender::components
