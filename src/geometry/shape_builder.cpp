#include "geometry/shape_builder.hpp"

#include <fmt/core.h>

#include "geometry/vectors.hpp"

namespace x3drender::geometry {

ShapeBuilder::ShapeBuilder(const scene::Node& node, const MeshContext& context, Primitive primitive)
    : node_(node), context_(context) {
  mesh_.primitive = primitive;
  if (context.textured) mesh_.texture_coordinates.emplace_back();
}

double ShapeBuilder::size(std::string_view field, double value) const {
  if (value < 0) {
    context_.warnings.add(
        "negative sizes", node_.where(field),
        fmt::format("{}'s {} cannot be negative; {} is taken as {}", node_.type_name(), field, value, -value));
  }
  return std::abs(value);
}

uint32_t ShapeBuilder::vertex(Vec3 position, Vec2 texture, std::optional<Vec3> normal) {
  for (double* number : {&position.x, &position.y, &position.z, &texture.x, &texture.y}) {
    if (is_usable(*number)) continue;
    if (!unusable_ || std::abs(*number) > *unusable_) unusable_ = std::abs(*number);
    *number = 0;
  }
  mesh_.positions.push_back(narrow(position));
  if (normal) mesh_.normals.values.push_back(narrow(*normal));
  if (context_.textured) mesh_.texture_coordinates[0].values.push_back(narrow(texture));
  return vertex_count() - 1;
}

void ShapeBuilder::line(uint32_t from, uint32_t to) { mesh_.indices.insert(mesh_.indices.end(), {from, to}); }

void ShapeBuilder::triangle(uint32_t a, uint32_t b, uint32_t c, uint8_t polygon_edges) {
  mesh_.indices.insert(mesh_.indices.end(), {a, b, c});
  mesh_.polygon_edges.push_back(polygon_edges);
}

void ShapeBuilder::quad(uint32_t a, uint32_t b, uint32_t c, uint32_t d) {
  triangle(a, b, c, 0b011);
  triangle(a, c, d, 0b110);
}

void ShapeBuilder::polygon_from(uint32_t first) {
  const uint32_t end = vertex_count();
  for (uint32_t i = first + 2; i < end; ++i) {
    triangle(first, i - 1, i, (i == first + 2 ? 0b001 : 0) | 0b010 | (i + 1 == end ? 0b100 : 0));
  }
}

Mesh ShapeBuilder::finish() {
  if (unusable_) {
    context_.warnings.add(
        "numbers that cannot be drawn", node_.where(),
        fmt::format("this {} reaches {}, which is too large to draw, and is left out; check its sizes",
                    node_.type_name(), *unusable_));
    return {};
  }
  context_.limits.enforce(&Limits::generated_triangles, mesh_.primitive_count(), node_.where());
  for (const uint32_t index : mesh_.indices) mesh_.object_bounds.extend(widen(mesh_.positions[index]));
  mesh_.curved = !mesh_.normals.empty();
  return std::move(mesh_);
}

void add_box(ShapeBuilder& shape, bool is_flipped, const std::function<Vec3(Vec3)>& place) {
  // The texture's right and up on the front, back, left, right, top and bottom.
  constexpr std::array<std::array<Vec3, 2>, 6> kSides{{{{{1, 0, 0}, {0, 1, 0}}},
                                                       {{{-1, 0, 0}, {0, 1, 0}}},
                                                       {{{0, 0, 1}, {0, 1, 0}}},
                                                       {{{0, 0, -1}, {0, 1, 0}}},
                                                       {{{1, 0, 0}, {0, 0, -1}}},
                                                       {{{1, 0, 0}, {0, 0, 1}}}}};
  for (const auto& [right, up] : kSides) {
    const uint32_t first = shape.vertex_count();
    for (Vec2 texture : {Vec2{0, 0}, Vec2{1, 0}, Vec2{1, 1}, Vec2{0, 1}}) {
      if (is_flipped) std::swap(texture.x, texture.y);
      const Vec3 corner = cross(right, up) + right * (2 * texture.x - 1) + up * (2 * texture.y - 1);
      shape.vertex(place(corner), texture);
    }
    shape.polygon_from(first);
  }
}

Vec2 on_circle(double turns) {
  const double quarters = std::floor(4 * turns);
  const double angle = (turns - quarters / 4) * kFullTurn;
  Vec2 point{std::cos(angle), std::sin(angle)};
  for (int i = static_cast<int>(quarters) & 3; i > 0; --i) point = {-point.y, point.x};
  return point;
}

}  // namespace x3drender::geometry
