#pragma once

#include <functional>
#include <optional>
#include <string_view>

#include "geometry/mesh_context.hpp"

namespace x3drender::geometry {

/// Collects the mesh of a node that is described by a few sizes, such as a Sphere.
class ShapeBuilder {
 public:
  ShapeBuilder(const scene::Node& node, const MeshContext& context, Primitive primitive = Primitive::kTriangle);

  /// A size from one of the node's fields. A negative one gets a warning and loses its sign.
  double size(std::string_view field) const { return size(field, node_.number(field)); }
  double size(std::string_view field, double value) const;

  /// Returns the vertex's number. Give a normal to all of a mesh's vertices, which makes it curved, or to none.
  uint32_t vertex(Vec3 position, Vec2 texture, std::optional<Vec3> normal = {});
  uint32_t vertex_count() const { return mesh_.positions.size(); }

  void line(uint32_t from, uint32_t to);
  void triangle(uint32_t a, uint32_t b, uint32_t c, uint8_t polygon_edges = 0b111);
  void quad(uint32_t a, uint32_t b, uint32_t c, uint32_t d);
  /// The convex polygon through every vertex from `first` on.
  void polygon_from(uint32_t first);

  /// Empty, with a warning, if a vertex was unusable.
  Mesh finish();

 private:
  const scene::Node& node_;
  const MeshContext& context_;
  Mesh mesh_;
  std::optional<double> unusable_;
};

/// Six sides, with each corner of the cube from -1 to 1 moved by `place`. If it `is_flipped`, they face inwards.
void add_box(ShapeBuilder& shape, bool is_flipped, const std::function<Vec3(Vec3)>& place);

/// The point (cos, sin) that many turns round the unit circle. Exact at quarter turns, so that seams close.
Vec2 on_circle(double turns);

}  // namespace x3drender::geometry
