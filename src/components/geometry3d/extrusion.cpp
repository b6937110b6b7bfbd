// An Extrusion is a grid: a ring of points, the cross-section, at each point of the spine.
#include "components/vertex_data.hpp"
#include "geometry/grid.hpp"
#include "geometry/spine.hpp"
#include "geometry/vectors.hpp"
#include "x3drender/transforms.hpp"

namespace x3drender::components {
namespace {

using geometry::field_channel;

std::vector<Vec3> all_points(const Channel& channel) {
  std::vector<Vec3> points(channel.size());
  for (size_t i = 0; i < points.size(); ++i) points[i] = channel.vec3(i);
  return points;
}

class Extruder {
 public:
  Extruder(const Node& node, const MeshContext& context)
      : node_(node),
        context_(context),
        spine_(all_points(field_channel(node, "spine", 3))),
        section_(all_points(field_channel(node, "crossSection", 2))) {}

  Mesh build() {
    if (spine_.size() < 2 || section_.size() < 2) return {};
    const size_t cap_corners = section_.size() - (section_is_closed() ? 1 : 0);
    const bool begin_cap = node_.flag("beginCap") && cap_corners >= 3;
    const bool end_cap = node_.flag("endCap") && cap_corners >= 3;
    const size_t triangles = 2 * (spine_.size() - 1) * (section_.size() - 1) + (begin_cap ? cap_corners - 2 : 0) +
                             (end_cap ? cap_corners - 2 : 0);
    context_.limits.enforce(&Limits::generated_triangles, triangles, node_.where());
    place_rings();
    add_sides();
    if (begin_cap) add_cap(0, cap_corners);
    if (end_cap) add_cap(spine_.size() - 1, cap_corners);

    const geometry::FieldName blamed{&node_, field_at_fault()};
    FaceSet set{.faces = FaceList::starting_at(std::move(starts_)),
                .points = {points_, 3, blamed, false, point_index_},
                .ccw = node_.flag("ccw"),
                .convex = node_.flag("convex"),
                .crease_angle = node_.number("creaseAngle")};
    if (context_.textured) set.texture_coordinates.push_back({{texture_, 2, blamed, false, texture_index_}});
    return assemble(std::move(set), node_, context_);
  }

 private:
  bool section_is_closed() const { return section_.front() == section_.back(); }

  /// The field that a warning about an unusable point should name.
  std::string_view field_at_fault() const {
    for (const std::string_view field : {"crossSection", "scale", "orientation"}) {
      const std::span<const double> numbers = node_.numbers(field);
      if (!std::all_of(numbers.begin(), numbers.end(), [](double n) { return geometry::is_usable(n); })) return field;
    }
    return "spine";
  }

  Vec3 point(size_t i) const { return {points_[3 * i], points_[3 * i + 1], points_[3 * i + 2]}; }

  void add_texture_point(double s, double t) {
    if (context_.textured) texture_.insert(texture_.end(), {s, t});
  }

  void add_corner(size_t point_number, size_t texture_number) {
    point_index_.push_back(static_cast<int32_t>(point_number));
    if (context_.textured) texture_index_.push_back(static_cast<int32_t>(texture_number));
  }

  /// Scales the cross-section, turns it within its plane's frame, and moves it to the spine. Lists that run out keep
  /// their last value.
  void place_rings() {
    const std::vector<geometry::SpineFrame> frames = geometry::spine_frames(spine_);
    const Channel scales = field_channel(node_, "scale", 2);
    const Channel orientations = field_channel(node_, "orientation", 4);
    for (size_t ring = 0; ring < spine_.size(); ++ring) {
      const Vec3 scale = scales.empty() ? Vec3{1, 1, 0} : scales.vec3(std::min(ring, scales.size() - 1));
      Matrix4 turned;
      if (!orientations.empty()) {
        const size_t i = std::min(ring, orientations.size() - 1);
        turned = rotation({orientations.vec3(i), orientations.value(i)[3]});
      }
      const geometry::SpineFrame& frame = frames[ring];
      for (size_t k = 0; k < section_.size(); ++k) {
        const Vec3 p = transform_direction(turned, {section_[k].x * scale.x, 0, section_[k].y * scale.y});
        const Vec3 placed = spine_[ring] + frame.x * p.x + frame.y * p.y + frame.z * p.z;
        points_.insert(points_.end(), {placed.x, placed.y, placed.z});
        add_texture_point(k / (section_.size() - 1.0), ring / (spine_.size() - 1.0));
      }
    }
  }

  /// Where the surface closes, both sides of the seam use the same points, so that it is smoothed like the rest.
  void add_sides() {
    const size_t width = section_.size();
    const size_t last_ring = spine_.size() - 1;
    const size_t columns = section_is_closed() ? width - 1 : width;
    bool ends_meet = true;
    for (size_t k = 0; k < width; ++k) ends_meet = ends_meet && point(k) == point(last_ring * width + k);
    const auto corner = [&](size_t k, size_t ring) {
      add_corner((ends_meet && ring == last_ring ? 0 : ring) * width + k % columns, ring * width + k);
    };
    geometry::for_each_cell(width - 1, last_ring, [&](size_t k, size_t ring) {
      corner(k, ring);
      corner(k + 1, ring);
      corner(k + 1, ring + 1);
      corner(k, ring + 1);
      starts_.push_back(point_index_.size());
    });
  }

  /// A cap's texture is the square around the cross-section.
  void add_cap(size_t ring, size_t corners) {
    Box3 box;
    for (const Vec3 p : section_) box.extend(p);
    const double side = std::max({box.size().x, box.size().y, 1e-300});
    for (size_t i = 0; i < corners; ++i) {
      const size_t k = ring == 0 ? corners - 1 - i : i;
      const Vec3 texture = (section_[k] - box.center()) / side + Vec3{0.5, 0.5, 0};
      add_corner(ring * section_.size() + k, texture_.size() / 2);
      add_texture_point(texture.x, texture.y);
    }
    starts_.push_back(point_index_.size());
  }

  const Node& node_;
  const MeshContext& context_;
  std::vector<Vec3> spine_;
  std::vector<Vec3> section_;  // its x and z, as x and y
  std::vector<double> points_, texture_;
  std::vector<int32_t> point_index_, texture_index_;
  std::vector<size_t> starts_{0};
};

Mesh build_extrusion(const Node& node, const MeshContext& context) { return Extruder(node, context).build(); }

uint64_t least_extrusion_primitives(const Node& node) {
  const auto gaps = [](size_t points) { return std::max<uint64_t>(points, 1) - 1; };
  return 2 * gaps(node.numbers("spine").size() / 3) * gaps(node.numbers("crossSection").size() / 2);
}

bool sweeps_nothing(const Node& node) { return node.numbers("spine").empty() || node.numbers("crossSection").empty(); }

constexpr GeometryNode kExtrusion{build_extrusion, least_extrusion_primitives, sweeps_nothing};

}  // namespace

NodeTable extrusion_nodes() {
  static constexpr NodeDefinition kNodes[] = {
      {.names = "Extrusion",
       .role = "geometry",
       .fields = {"MFVec2f [set] crossSection:length 1 1 1 -1 -1 -1 -1 1 1 1;"
                  "MFVec3f [set] spine:length 0 0 0 0 1 0;"
                  "MFVec2f [set] scale 1 1;"
                  "MFRotation [set] orientation 0 0 1 0;"
                  "SFBool [] beginCap true;"
                  "SFBool [] endCap true;"
                  "SFBool [] ccw true;"
                  "SFBool [] convex true;"
                  "SFBool [] solid true;"
                  "SFFloat [] creaseAngle:angle;"},
       .behaviors = {&kExtrusion}},
  };
  return kNodes;
}

}  // namespace x3drender::components
