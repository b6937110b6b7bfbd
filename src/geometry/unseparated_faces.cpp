// Some exporters list a mesh's faces with no -1 between them. By the standard that is one face, which is warped or
// crosses itself, and has no defined picture. A sound polygon must never be taken for such a list, even one that
// repeats points to close itself or to reach a hole.
#include <algorithm>

#include "geometry/face_set.hpp"
#include "geometry/vectors.hpp"

namespace x3drender::geometry {
namespace {

/// Cut into faces of this many corners, the share of their edges that another face has too. A triangle soup repeats
/// its points and not its indices, so edges are compared by place.
double share_of_joined_edges(std::span<const Vec3> corners, size_t face_size) {
  if (corners.size() % face_size != 0 || corners.size() < 2 * face_size) return 0;
  using Place = std::array<double, 3>;
  const auto place = [&](size_t i) { return Place{corners[i].x, corners[i].y, corners[i].z}; };
  std::vector<std::pair<Place, Place>> edges;
  for (size_t i = 0; i < corners.size(); ++i) {
    const Place from = place(i), to = place(i - i % face_size + (i + 1) % face_size);
    if (from != to) edges.emplace_back(std::min(from, to), std::max(from, to));
  }
  std::sort(edges.begin(), edges.end());
  size_t joined = 0;
  for (size_t i = 0; i < edges.size(); ++i)
    joined += (i > 0 && edges[i] == edges[i - 1]) || (i + 1 < edges.size() && edges[i] == edges[i + 1]) ? 1 : 0;
  return static_cast<double>(joined) / static_cast<double>(corners.size());
}

/// A flat outline with holes, when it is cut up, gives faces that lie in one plane but turn both ways.
bool is_flat_and_turns_both_ways(std::span<const Vec3> corners, size_t face_size) {
  const auto area_vector = [&](size_t i) { return cross(corners[i + 1] - corners[i], corners[i + 2] - corners[i]); };
  Vec3 largest;
  Box3 box;
  for (size_t i = 0; i < corners.size(); i += face_size) {
    if (length(area_vector(i)) > length(largest)) largest = area_vector(i);
    box.extend(corners[i]);
  }
  const Vec3 normal = normalized(largest);
  const auto in_plane = [&](Vec3 p) { return std::abs(dot(p - corners[0], normal)) <= 1e-3 * length(box.size()); };
  bool turns_back = false;
  for (size_t i = 0; i < corners.size(); i += face_size) turns_back = turns_back || dot(area_vector(i), normal) <= 0;
  return turns_back && std::all_of(corners.begin(), corners.end(), in_plane);
}

}  // namespace

std::optional<size_t> corners_of_unseparated_faces(const Channel& points, const FaceList& faces) {
  if (faces.size() != 1 || faces[0].corners < 6) return std::nullopt;
  std::vector<Vec3> corners;
  for (const int32_t index : points.index.first(faces[0].corners)) {
    if (static_cast<size_t>(index) >= points.size() || !is_usable(points.vec3(index))) return std::nullopt;
    corners.push_back(points.vec3(index));
  }
  const double triangles = share_of_joined_edges(corners, 3), quadrilaterals = share_of_joined_edges(corners, 4);
  const size_t face_size = triangles >= quadrilaterals ? 3 : 4;
  // On average, each face has a neighbour.
  if (std::max(triangles, quadrilaterals) * static_cast<double>(face_size) < 0.999) return std::nullopt;
  return is_flat_and_turns_both_ways(corners, face_size) ? std::nullopt : std::optional(face_size);
}

}  // namespace x3drender::geometry
