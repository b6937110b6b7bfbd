// X3DOM's own primitives, most of which come from plant design. Their sizes and axes are as X3DOM has them.
#include "components/vertex_data.hpp"
#include "geometry/lathe.hpp"
#include "geometry/triangulate.hpp"

namespace x3drender::components {
namespace {

using geometry::Lathe;
using geometry::ShapeBuilder;

constexpr Fields kSidedFields =
    "SFBool [] solid true;"
    "SFBool [] ccw true;";
constexpr Fields kSlicedField = "SFFloat [] subdivision 32;";
constexpr Fields kLidFields =
    "SFBool [] top true;"
    "SFBool [] bottom true;";
constexpr Fields kPartTurnFields =
    "SFFloat [] angle:angle 6.283185307179586;"
    "SFBool [] caps true;";

/// Files write a whole turn as 6.28.
double turns_of(const Node& node) {
  const double turns = node.number("angle") / radians(360);
  return std::abs(turns) > 0.999 ? std::copysign(1.0, turns) : turns;
}

Lathe lathe_of(const Node& node, size_t subdivision = 0) {
  return {subdivisions(node, subdivision), node.has_field("angle") ? turns_of(node) : 1, !node.flag("ccw")};
}

Mesh build_plane(const Node& node, const MeshContext& context) {
  ShapeBuilder shape(node, context);
  const Vec2 size{shape.size("size", node.vec2("size").x), shape.size("size", node.vec2("size").y)};
  const Vec3 center = node.vec3("center");
  geometry::add_patch(shape, subdivisions(node, 0, 1), subdivisions(node, 1, 1), !node.flag("ccw"),
                      [&](double u, double v) {
                        return center + Vec3{(u - 0.5) * size.x, (v - 0.5) * size.y, 0};
                      });
  Mesh mesh = shape.finish();
  mesh.curved = false;
  return mesh;
}

Mesh build_torus(const Node& node, const MeshContext& context) {
  ShapeBuilder shape(node, context);
  double tube = shape.size("innerRadius"), ring = shape.size("outerRadius");
  Lathe lathe = lathe_of(node);
  if (node.flag("insideOutsideRadius")) {
    std::tie(tube, ring) = std::pair(std::abs(ring - tube) / 2, (ring + tube) / 2);
  } else {
    lathe.place = [](Vec3 p) { return Vec3{p.x, p.z, -p.y}; };
  }
  const auto profile = [&](double v) {
    return Vec2{ring + tube * geometry::on_circle(v).x, tube * geometry::on_circle(v).y};
  };
  std::vector<Vec2> end(subdivisions(node, 1));
  lathe.add_curve(shape, end.size(), profile);
  for (size_t i = 0; i < end.size(); ++i) end[i] = profile(1.0 * i / end.size());
  if (node.flag("caps")) lathe.add_ends(shape, end);
  return shape.finish();
}

/// `profile` is closed, without its first point again.
Mesh build_turned(const Node& node, ShapeBuilder& shape, const Lathe& lathe, std::vector<Vec2> profile) {
  if (geometry::ring_area(profile) < 0) std::reverse(profile.begin(), profile.end());
  if (node.has_field("caps") && node.flag("caps")) lathe.add_ends(shape, profile);
  profile.push_back(profile.front());
  lathe.add_polyline(shape, profile);
  return shape.finish();
}

Mesh build_rectangular_torus(const Node& node, const MeshContext& context) {
  ShapeBuilder shape(node, context);
  const double inner = shape.size("innerRadius"), outer = shape.size("outerRadius"), top = shape.size("height") / 2;
  return build_turned(node, shape, lathe_of(node), {{inner, -top}, {outer, -top}, {outer, top}, {inner, top}});
}

Mesh build_nozzle(const Node& node, const MeshContext& context) {
  ShapeBuilder shape(node, context);
  const auto [inner, outer] = std::minmax({shape.size("innerRadius"), shape.size("outerRadius")});
  const double flange = std::max(shape.size("nozzleRadius"), outer);
  const double top = shape.size("height") / 2;
  const double neck = std::max(top - shape.size("nozzleHeight"), -top);
  return build_turned(node, shape, lathe_of(node),
                      {{inner, -top}, {outer, -top}, {outer, neck}, {flange, neck}, {flange, top}, {inner, top}});
}

/// About the X axis. An open section is closed along the axis.
Mesh build_solid_of_revolution(const Node& node, const MeshContext& context) {
  constexpr size_t kMostCappedPoints = 10'000;  // ear clipping takes quadratic time
  ShapeBuilder shape(node, context);
  const std::span<const double> section = node.numbers("crossSection");
  if (section.size() < 4) return {};
  Lathe lathe = lathe_of(node);
  lathe.place = [](Vec3 p) { return Vec3{p.y, p.z, p.x}; };
  context.limits.enforce(&Limits::generated_triangles, section.size() * lathe.slices, node.where());
  if (node.number("creaseAngle") > 0)
    warn_unsupported(context.warnings, node, "creaseAngle", "above 0", "each point of the section is a sharp edge");
  if (section.size() / 2 > kMostCappedPoints && std::abs(lathe.turns) < 1 && node.flag("caps")) {
    throw LimitError(node.where(), "a crossSection with caps is past the limit of 10000 points");
  }
  std::vector<Vec2> profile;
  for (size_t i = 0; i < section.size(); i += 2)
    profile.push_back({bounded_float(section[i + 1]), bounded_float(section[i])});
  if (profile.front() != profile.back()) profile.insert(profile.end(), {{0, profile.back().y}, {0, profile.front().y}});
  profile.erase(std::unique(profile.begin(), profile.end()), profile.end());
  if (profile.size() > 1 && profile.front() == profile.back()) profile.pop_back();
  return build_turned(node, shape, lathe, std::move(profile));
}

/// A side from -1 to 1 in y and its lids, before `lathe.place` gives them their height.
Mesh build_frustum(const Node& node, ShapeBuilder& shape, const Lathe& lathe, double bottom, double top) {
  const std::array<Vec2, 4> profile{
      {{node.flag("bottom") ? 0 : bottom, -1}, {bottom, -1}, {top, 1}, {node.flag("top") ? 0 : top, 1}}};
  lathe.add_polyline(shape, profile);
  return shape.finish();
}

Mesh build_snout(const Node& node, const MeshContext& context) {
  ShapeBuilder shape(node, context);
  Lathe lathe = lathe_of(node);
  lathe.place = [top = shape.size("height") / 2, shift = Vec3{node.number("xoff"), 0, node.number("yoff")}](Vec3 p) {
    return Vec3{p.x, p.y * top, p.z} + shift * ((p.y + 1) / 2);
  };
  return build_frustum(node, shape, lathe, shape.size("dbottom") / 2, shape.size("dtop") / 2);
}

Mesh build_sloped_cylinder(const Node& node, const MeshContext& context) {
  ShapeBuilder shape(node, context);
  const Vec3 top_slope{node.number("xtshear"), 0, node.number("ytshear")};
  const Vec3 bottom_slope{node.number("xbshear"), 0, node.number("ybshear")};
  Lathe lathe = lathe_of(node);
  lathe.place = [=, radius = shape.size("radius"), top = shape.size("height") / 2](Vec3 p) {
    return Vec3{p.x * radius, std::lerp(dot(p, bottom_slope) - top, dot(p, top_slope) + top, (p.y + 1) / 2),
                p.z * radius};
  };
  return build_frustum(node, shape, lathe, 1, 1);
}

/// The top `height` of an ellipsoid that is `diameter` wide and `radius` high.
Mesh build_dish(const Node& node, const MeshContext& context) {
  ShapeBuilder shape(node, context);
  const double wide = shape.size("diameter") / 2;
  const double high = node.number("radius") != 0 ? shape.size("radius") : wide;
  const double sunk = high - std::min(shape.size("height"), high);
  const double rim = high > 0 ? std::asin(sunk / high) / radians(360) : 0;
  const auto profile = [&](double v) {
    const Vec2 direction = geometry::on_circle(std::lerp(rim, 0.25, v));
    return Vec2{wide * direction.x, high * direction.y - sunk};
  };
  const Lathe lathe = lathe_of(node, 1);
  lathe.add_curve(shape, subdivisions(node, 0), profile);
  if (node.flag("bottom")) lathe.add_polyline(shape, std::array{Vec2{0, profile(0).y}, profile(0)});
  return shape.finish();
}

Mesh build_pyramid(const Node& node, const MeshContext& context) {
  ShapeBuilder shape(node, context);
  const Vec3 low{shape.size("xbottom") / 2, shape.size("height") / 2, shape.size("ybottom") / 2};
  const Vec3 high{shape.size("xtop") / 2, low.y, shape.size("ytop") / 2};
  const Vec3 shift{node.number("xoff"), 0, node.number("yoff")};
  geometry::add_box(shape, !node.flag("ccw"), [&](Vec3 corner) {
    const Vec3 half = corner.y > 0 ? high : low;
    return Vec3{corner.x * half.x, corner.y * half.y, corner.z * half.z} + (corner.y > 0 ? shift : Vec3{});
  });
  return shape.finish();
}

/// Through every pair of its longitudes and latitudes, which are in degrees.
Mesh build_sphere_segment(const Node& node, const MeshContext& context) {
  ShapeBuilder shape(node, context);
  const double radius = shape.size("radius");
  const std::span<const double> longitudes = node.numbers("longitude"), latitudes = node.numbers("latitude");
  if (longitudes.size() < 2 || latitudes.size() < 2) return {};
  context.limits.enforce(&Limits::generated_triangles, 2 * longitudes.size() * latitudes.size(), node.where());
  const auto angle = [](std::span<const double> list, double fraction) {
    const double place = fraction * static_cast<double>(list.size() - 1);
    const double below = std::clamp(std::floor(place), 0.0, static_cast<double>(list.size() - 2));
    const auto i = static_cast<size_t>(below);
    return radians(std::lerp(double{bounded_float(list[i])}, double{bounded_float(list[i + 1])}, place - below));
  };
  const bool runs_back = (longitudes.front() < longitudes.back()) == (latitudes.front() < latitudes.back());
  geometry::add_patch(
      shape, longitudes.size() - 1, latitudes.size() - 1, runs_back == node.flag("ccw"), [&](double u, double v) {
        const double east = angle(longitudes, u), north = angle(latitudes, v);
        return Vec3{-std::cos(east) * std::cos(north), std::sin(north), -std::sin(east) * std::cos(north)} * radius;
      });
  return shape.finish();
}

/// Half of what they have with the fewest rows.
uint64_t least_subdivided(const Node& node) {
  return uint64_t{subdivisions(node, 0, 1)} * (node.numbers("subdivision").size() > 1 ? subdivisions(node, 1, 1) : 1);
}
uint64_t least_turned(const Node& node) { return node.numbers("crossSection").size() / 2 * subdivisions(node, 0); }
uint64_t least_segment(const Node& node) {
  return node.numbers("longitude").size() * node.numbers("latitude").size() / 2;
}

template <auto kBuild>
constexpr GeometryNode kSubdivided{.build = kBuild, .least_primitives = least_subdivided, .shares_meshes = true};
constexpr GeometryNode kPyramid{.build = build_pyramid, .shares_meshes = true};
constexpr GeometryNode kSolidOfRevolution{build_solid_of_revolution, least_turned};
constexpr GeometryNode kSphereSegment{build_sphere_segment, least_segment};

constexpr NodeDefinition solid(std::string_view name, const GeometryNode* geometry, Fields own, Fields more = {},
                               Fields yet_more = {}) {
  return {.names = name, .role = "geometry", .fields = {own, more, yet_more, kSidedFields}, .behaviors = {geometry}};
}

}  // namespace

NodeTable x3dom_solids_nodes() {
  static constexpr NodeDefinition kNodes[] = {
      solid("Plane", &kSubdivided<build_plane>,
            "SFVec2f [] size:length 2 2;"
            "SFVec3f [] center:length;"
            "SFVec2f [] subdivision 1 1;"),
      solid("Torus", &kSubdivided<build_torus>,
            "SFFloat [] innerRadius:length 0.5;"
            "SFFloat [] outerRadius:length 1;"
            "SFBool [] insideOutsideRadius;"
            "SFVec2f [] subdivision 24 24;",
            kPartTurnFields),
      solid("RectangularTorus", &kSubdivided<build_rectangular_torus>,
            "SFFloat [] innerRadius:length 0.5;"
            "SFFloat [] outerRadius:length 1;"
            "SFFloat [] height:length 1;",
            kPartTurnFields, kSlicedField),
      solid("Nozzle", &kSubdivided<build_nozzle>,
            "SFFloat [] innerRadius:length 0.4;"
            "SFFloat [] outerRadius:length 0.5;"
            "SFFloat [] height:length 1;"
            "SFFloat [] nozzleRadius:length 0.6;"
            "SFFloat [] nozzleHeight:length 0.1;",
            kSlicedField),
      solid("SolidOfRevolution", &kSolidOfRevolution,
            "MFVec2f [] crossSection:length;"
            "SFFloat [] creaseAngle:angle;",
            kPartTurnFields, kSlicedField),
      solid("Snout", &kSubdivided<build_snout>,
            "SFFloat [] dbottom:length 1;"
            "SFFloat [] dtop:length 0.5;"
            "SFFloat [] height:length 1;"
            "SFFloat [] xoff:length 0.25;"
            "SFFloat [] yoff:length 0.25;",
            kLidFields, kSlicedField),
      solid("SlopedCylinder", &kSubdivided<build_sloped_cylinder>,
            "SFFloat [] radius:length 1;"
            "SFFloat [] height:length 2;"
            "SFFloat [] xtshear 0.26179;"
            "SFFloat [] ytshear;"
            "SFFloat [] xbshear 0.26179;"
            "SFFloat [] ybshear;",
            kLidFields, kSlicedField),
      solid("Dish", &kSubdivided<build_dish>,
            "SFFloat [] diameter:length 2;"
            "SFFloat [] height:length 1;"
            "SFFloat [] radius:length;"
            "SFBool [] bottom true;"
            "SFVec2f [] subdivision 24 24;"),
      solid("Pyramid", &kPyramid,
            "SFFloat [] xbottom:length 1;"
            "SFFloat [] ybottom:length 1;"
            "SFFloat [] xtop:length 0.5;"
            "SFFloat [] ytop:length 0.5;"
            "SFFloat [] height:length 1;"
            "SFFloat [] xoff:length 0.25;"
            "SFFloat [] yoff:length 0.25;"),
      solid("SphereSegment", &kSphereSegment,
            "SFFloat [] radius:length 1;"
            "MFFloat [] longitude;"
            "MFFloat [] latitude;"
            "SFVec2f [] stepSize 1 1;"),
  };
  return kNodes;
}

}  // namespace x3drender::components
