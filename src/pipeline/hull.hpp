#pragma once

#include <map>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "raster/draw.hpp"

namespace x3drender::pipeline {

/// The convex hull of the draws in world space, known only by how far it reaches in each direction asked about.
/// That is all that framing needs, and most draws answer by their boxes alone.
class Hull {
 public:
  /// Only the vertices inside `world_region` count, if it is given.
  explicit Hull(std::span<const raster::Draw> draws, std::optional<Box3> world_region = {});

  /// Tight: each side touches a vertex.
  const Box3& bounds() const { return bounds_; }
  /// The greatest dot(direction, p) over the vertices p. Answers are remembered, since each frame asks the same.
  double reach(Vec3 direction);

 private:
  struct Part {
    Matrix4 world_from_object;
    std::shared_ptr<const raster::PreparedMesh> mesh;
    bool is_partly_outside = false;  // the region
  };

  double measure(Vec3 direction);
  double vertex_reach(const Part& part, Vec3 direction);
  const std::vector<uint32_t>& vertices_in_use(const geometry::Mesh& mesh);

  std::vector<Part> parts_;
  std::optional<Box3> world_region_;
  Box3 bounds_;
  std::unordered_map<const geometry::Mesh*, std::vector<uint32_t>> vertices_in_use_;
  std::map<std::array<double, 3>, double> answers_;
};

inline bool contains(const Box3& box, Vec3 p) {
  return p.x >= box.min.x && p.x <= box.max.x && p.y >= box.min.y && p.y <= box.max.y && p.z >= box.min.z &&
         p.z <= box.max.z;
}

/// The indices of the positions that some primitive uses, in order.
std::vector<uint32_t> used_positions(const geometry::Mesh& mesh);

}  // namespace x3drender::pipeline
