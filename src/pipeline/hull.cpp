#include "pipeline/hull.hpp"

#include "x3drender/transforms.hpp"

namespace x3drender::pipeline {
namespace {

/// The plane with which dot(plane, object point) is dot(direction, world point).
Vec4 in_object_space(const Matrix4& world_from_object, Vec3 direction) {
  const auto along = [&](int column) { return dot(direction, world_from_object.column(column).xyz()); };
  return {along(0), along(1), along(2), along(3)};
}

double box_reach(const Box3& box, Vec4 plane) {
  return dot(plane, as_point(box.corner((plane.x > 0 ? 1 : 0) | (plane.y > 0 ? 2 : 0) | (plane.z > 0 ? 4 : 0))));
}

}  // namespace

Hull::Hull(std::span<const raster::Draw> draws, std::optional<Box3> world_region) : world_region_(world_region) {
  for (const raster::Draw& draw : draws) {
    const Box3& box = draw.mesh->mesh().object_bounds;
    if (draw.space != raster::Space::kWorld || box.empty()) continue;
    // Past this size, squaring a length overflows.
    const Box3 world_box = transform_box(draw.world_from_object, box);
    if (!(length(world_box.min) + length(world_box.max) < 1e100)) continue;
    const bool inside =
        !world_region || (contains(*world_region, world_box.min) && contains(*world_region, world_box.max));
    parts_.push_back({draw.world_from_object, draw.mesh, !inside});
  }
  if (parts_.empty()) return;
  bounds_.min = {-reach({-1, 0, 0}), -reach({0, -1, 0}), -reach({0, 0, -1})};
  bounds_.max = {reach({1, 0, 0}), reach({0, 1, 0}), reach({0, 0, 1})};
}

double Hull::reach(Vec3 direction) {
  constexpr size_t kRemembered = 1024;
  if (!is_finite(direction)) return 0;
  if (answers_.size() > kRemembered) answers_.clear();
  const auto [answer, is_new] = answers_.try_emplace({direction.x, direction.y, direction.z});
  if (is_new) answer->second = measure(direction);
  return answer->second;
}

double Hull::measure(Vec3 direction) {
  std::vector<double> ceilings;
  ceilings.reserve(parts_.size());
  for (const Part& part : parts_) {
    ceilings.push_back(box_reach(part.mesh->mesh().object_bounds, in_object_space(part.world_from_object, direction)));
  }
  // The likeliest part goes first, so that its answer rules out most of the others.
  const size_t likeliest = std::max_element(ceilings.begin(), ceilings.end()) - ceilings.begin();
  double best = vertex_reach(parts_[likeliest], direction);
  for (size_t i = 0; i < parts_.size(); ++i) {
    if (i != likeliest && ceilings[i] > best) best = std::max(best, vertex_reach(parts_[i], direction));
  }
  return best;
}

double Hull::vertex_reach(const Part& part, Vec3 direction) {
  const geometry::Mesh& mesh = part.mesh->mesh();
  const Vec4 plane = in_object_space(part.world_from_object, direction);
  const bool along_an_axis = (plane.x == 0 ? 1 : 0) + (plane.y == 0 ? 1 : 0) + (plane.z == 0 ? 1 : 0) >= 2;
  if (along_an_axis && !part.is_partly_outside) return box_reach(mesh.object_bounds, plane);
  double best = -Box3::kInfinity;
  for (const uint32_t index : vertices_in_use(mesh)) {
    const Vec3 position = mesh.object_position(index);
    if (part.is_partly_outside && world_region_ &&
        !contains(*world_region_, transform_point(part.world_from_object, position)))
      continue;
    best = std::max(best, dot(plane.xyz(), position));
  }
  return best + plane.w;
}

const std::vector<uint32_t>& Hull::vertices_in_use(const geometry::Mesh& mesh) {
  const auto [entry, is_new] = vertices_in_use_.try_emplace(&mesh);
  if (is_new) entry->second = used_positions(mesh);
  return entry->second;
}

std::vector<uint32_t> used_positions(const geometry::Mesh& mesh) {
  std::vector<uint8_t> used(mesh.positions.size());
  for (const uint32_t index : mesh.indices) used[index] = 1;
  std::vector<uint32_t> indices;
  for (uint32_t index = 0; index < used.size(); ++index) {
    if (used[index] != 0) indices.push_back(index);
  }
  return indices;
}

}  // namespace x3drender::pipeline
