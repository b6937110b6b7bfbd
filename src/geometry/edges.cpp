#include "geometry/edges.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <span>
#include <tuple>

#include "geometry/vectors.hpp"

namespace x3drender::geometry {
namespace {

constexpr double kCosCrease = 0.866;  // 30 degrees: far more than between the facets of a curved surface
constexpr double kCosFlat = 1 - 1e-9;

constexpr uint32_t kNoIndex = ~uint32_t{0};

/// One triangle's use of an edge.
struct EdgeUse {
  uint32_t higher_end;
  uint32_t corner;
  uint64_t order() const { return uint64_t{higher_end} << 32 | corner; }
};

/// A counting sort. `for_each_item(add)` must call `add(bucket, item)`; then `visit(bucket, items)` gets each bucket.
template <class Item, class ForEachItem, class Visit>
void for_each_bucket(size_t buckets, const ForEachItem& for_each_item, const Visit& visit) {
  std::vector<uint32_t> places(buckets + 1);
  for_each_item([&](size_t bucket, Item) { ++places[bucket + 1]; });
  std::partial_sum(places.begin(), places.end(), places.begin());
  std::vector<Item> items(places.back());
  for_each_item([&](size_t bucket, Item item) { items[places[bucket]++] = item; });
  for (uint32_t bucket = 0, start = 0; bucket < buckets; start = places[bucket++])
    visit(bucket, std::span(items).subspan(start, places[bucket] - start));
}

uint32_t position_hash(const Float3& position) {
  uint64_t hash = 0;
  // Adding zero makes -0 the same as +0.
  for (const float value : position)
    hash = (std::rotl(hash, 32) ^ std::bit_cast<uint32_t>(value + 0.F)) * 0x9E3779B97F4A7C15U;
  return hash >> 32;
}

/// For each position, the first one that equals it. Buckets are sorted, so that colliding hashes cost little.
std::vector<uint32_t> weld(const std::vector<Float3>& positions) {
  std::vector<uint32_t> first(positions.size());
  const auto for_each_position = [&](const auto& add) {
    for (uint32_t i = 0; i < positions.size(); ++i)
      add(uint64_t{position_hash(positions[i])} * positions.size() >> 32, i);
  };
  for_each_bucket<uint32_t>(positions.size(), for_each_position, [&](uint32_t, std::span<uint32_t> order) {
    std::sort(order.begin(), order.end(),
              [&](uint32_t a, uint32_t b) { return std::tie(positions[a], a) < std::tie(positions[b], b); });
    for (size_t i = 0; i < order.size(); ++i)
      first[order[i]] = i > 0 && positions[order[i]] == positions[order[i - 1]] ? first[order[i - 1]] : order[i];
  });
  return first;
}

/// Calls `visit(lower_end, use)` for each side of each triangle.
template <class Visit>
void for_each_edge_use(const Mesh& mesh, const std::vector<uint32_t>& welded, const Visit& visit) {
  for (uint32_t first = 0; first < mesh.indices.size(); first += 3) {
    const std::array at{welded[mesh.indices[first]], welded[mesh.indices[first + 1]], welded[mesh.indices[first + 2]]};
    // A whole triangle with a repeated corner only joins two strips.
    const bool whole = mesh.polygon_edges.empty() || mesh.polygon_edges[first / 3] == 0b111;
    if (whole && (at[0] == at[1] || at[1] == at[2] || at[2] == at[0])) continue;
    for (uint32_t k = 0; k < 3; ++k) {
      const uint32_t from = at[k], to = at[(k + 1) % 3];
      if (from != to) visit(std::min(from, to), EdgeUse{std::max(from, to), first + k});
    }
  }
}

/// Calls `visit(ends, uses)` for each edge, in the order of their ends.
template <class Visit>
void for_each_edge(const Mesh& mesh, const Visit& visit) {
  const std::vector<uint32_t> welded = weld(mesh.positions);
  const auto for_each_use = [&](const auto& add) { for_each_edge_use(mesh, welded, add); };
  for_each_bucket<EdgeUse>(welded.size(), for_each_use, [&](uint32_t lower_end, std::span<EdgeUse> uses) {
    std::sort(uses.begin(), uses.end(), [](EdgeUse a, EdgeUse b) { return a.order() < b.order(); });
    for (auto first = uses.begin(); first != uses.end();) {
      const auto last =
          std::find_if(first, uses.end(), [&](EdgeUse use) { return use.higher_end != first->higher_end; });
      visit(std::array{lower_end, first->higher_end}, std::span<const EdgeUse>(first, last));
      first = last;
    }
  });
}

/// Puts planes in the place of the triangles that the edges name, each once.
void find_face_planes(const Mesh& mesh, SmoothEdges& smooth) {
  std::vector<uint32_t> plane_of(smooth.edges.empty() ? 0 : mesh.primitive_count(), kNoIndex);
  for (SmoothEdges::Edge& edge : smooth.edges) {
    for (uint32_t& face : edge.faces) {
      if (plane_of[face] == kNoIndex) {
        plane_of[face] = smooth.face_planes.size();
        const Float3 normal = narrow(triangle_normal(mesh, face));
        const double offset = -dot(widen(normal), widen(mesh.positions[edge.ends[0]]));
        smooth.face_planes.push_back({normal[0], normal[1], normal[2], static_cast<float>(offset)});
      }
      face = plane_of[face];
    }
  }
}

}  // namespace

Edges find_edges(const Mesh& mesh, bool facets) {
  Edges edges{{.primitive = Primitive::kLine, .origin = mesh.origin, .object_bounds = mesh.object_bounds}};
  for_each_edge(mesh, [&](std::array<uint32_t, 2> ends, std::span<const EdgeUse> uses) {
    bool drawn =
        std::any_of(uses.begin(), uses.end(), [&](EdgeUse use) { return starts_polygon_edge(mesh, use.corner); });
    if (uses.size() == 2 && (!drawn || (mesh.curved && !facets))) {
      const std::array faces{uses[0].corner / 3, uses[1].corner / 3};
      const Vec3 a = triangle_normal(mesh, faces[0]);
      const Vec3 b = triangle_normal(mesh, faces[1]);
      drawn = drawn && dot(a, b) < kCosCrease;
      const bool bent = dot(a, b) < kCosFlat && a != Vec3{} && b != Vec3{};
      if (!drawn && bent) edges.smooth.edges.push_back({ends, faces});
    }
    if (!drawn) return;
    for (const uint32_t end : ends) edges.lines.indices.push_back(end);
  });
  if (!edges.lines.indices.empty()) edges.lines.positions = mesh.positions;
  find_face_planes(mesh, edges.smooth);
  return edges;
}

Mesh silhouette(const Mesh& mesh, const SmoothEdges& smooth, Vec4 object_eye) {
  // Any positive multiple is the same point, and this one fits in floats.
  const Vec3 offset = object_eye.xyz() - mesh.origin * object_eye.w;
  const double size = std::max({std::abs(offset.x), std::abs(offset.y), std::abs(offset.z), std::abs(object_eye.w)});
  const Float3 eye = narrow(offset / size);
  const auto eye_w = static_cast<float>(object_eye.w / size);
  std::vector<uint8_t> faces_eye(smooth.face_planes.size());
  std::transform(smooth.face_planes.begin(), smooth.face_planes.end(), faces_eye.begin(), [=](const Float4& plane) {
    return plane[0] * eye[0] + plane[1] * eye[1] + plane[2] * eye[2] + plane[3] * eye_w > 0;
  });

  Mesh lines{.primitive = Primitive::kLine, .origin = mesh.origin};
  for (const SmoothEdges::Edge& edge : smooth.edges) {
    if (faces_eye[edge.faces[0]] == faces_eye[edge.faces[1]]) continue;
    for (const uint32_t end : edge.ends) {
      lines.positions.push_back(mesh.positions[end]);
      lines.object_bounds.extend(mesh.object_position(end));
    }
  }
  lines.indices.resize(lines.positions.size());
  std::iota(lines.indices.begin(), lines.indices.end(), 0);
  return lines;
}

Mesh section(const Mesh& mesh, Vec4 object_plane) {
  Mesh lines{.primitive = Primitive::kLine, .origin = mesh.origin};
  for (size_t first = 0; first < mesh.indices.size(); first += 3) {
    // Of a triangle's three edges, either none or two have one end on each side.
    for (size_t k = 0; k < 3; ++k) {
      const Vec3 from = mesh.object_position(mesh.indices[first + k]);
      const Vec3 to = mesh.object_position(mesh.indices[first + (k + 1) % 3]);
      const double from_side = dot(object_plane, as_point(from));
      const double to_side = dot(object_plane, as_point(to));
      if ((from_side < 0) == (to_side < 0)) continue;
      const double share = from_side / (from_side - to_side);
      lines.positions.push_back(narrow(from + (to - from) * (std::isfinite(share) ? share : 0) - mesh.origin));
      lines.indices.push_back(lines.positions.size() - 1);
      lines.object_bounds.extend(lines.object_position(lines.indices.back()));
    }
  }
  return lines;
}

}  // namespace x3drender::geometry
