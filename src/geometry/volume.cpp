#include "geometry/volume.hpp"

#include <bit>

namespace x3drender::geometry {
namespace {

/// Six times the volume, by the divergence theorem, from every `step`-th triangle.
double signed_volume(const Mesh& mesh, size_t step) {
  const Vec3 center = mesh.object_bounds.center();
  const auto corner = [&](size_t i) { return mesh.object_position(mesh.indices[i]) - center; };
  double sum = 0;
  for (size_t i = 0; i < mesh.indices.size(); i += 3 * step) sum += dot(corner(i), cross(corner(i + 1), corner(i + 2)));
  return sum;
}

/// By place, since many meshes repeat a vertex for each face. The mixing is that of SplitMix64.
uint64_t hash_of(const Float3& position) {
  uint64_t hash = 0;
  for (const float coordinate : position) {
    hash = (hash ^ std::bit_cast<uint32_t>(coordinate + 0.F)) * 0xBF58476D1CE4E5B9;  // -0 + 0 is 0
    hash ^= hash >> 31;
  }
  return hash;
}

/// In a closed surface each edge is walked as often one way as the other, so a sum that changes sign with the way
/// comes to zero.
bool is_closed(const Mesh& mesh) {
  const auto edge = [](uint64_t from, uint64_t to) { return from * std::rotl(to, 29) - to * std::rotl(from, 29); };
  uint64_t sum = 0;
  for (size_t i = 0; i < mesh.indices.size(); i += 3) {
    const auto corner = [&](size_t k) { return hash_of(mesh.positions[mesh.indices[i + k]]); };
    const uint64_t a = corner(0), b = corner(1), c = corner(2);
    sum += edge(a, b) + edge(b, c) + edge(c, a);
  }
  return sum == 0;
}

}  // namespace

bool is_inside_out(const Mesh& mesh) {
  if (mesh.primitive != Primitive::kTriangle) return false;
  // A sample clears most meshes. A sheet with a face on each side is closed too, but its volume is only rounding.
  const double least = 1e-6 * std::pow(length(mesh.object_bounds.size()), 3);
  return signed_volume(mesh, mesh.primitive_count() / 1024 | 1) < 0 && signed_volume(mesh, 1) < -least &&
         is_closed(mesh);
}

}  // namespace x3drender::geometry
