// The lines that a draughtsman would draw for a mesh of triangles.
#pragma once

#include "geometry/mesh.hpp"

namespace x3drender::geometry {

/// The edges that are drawn only where the surface turns away from the eye.
struct SmoothEdges {
  struct Edge {
    std::array<uint32_t, 2> ends;   // among the mesh's positions
    std::array<uint32_t, 2> faces;  // among the planes
  };

  std::vector<Edge> edges;
  std::vector<Float4> face_planes;  // about the mesh's origin
};

/// Triangles that meet at the same positions are neighbours, whatever their indices, and each edge appears once.
struct Edges {
  /// Polygons' own edges, and the borders and creases of curved surfaces. Never a diagonal of the triangulation.
  Mesh lines;
  SmoothEdges smooth;
};

/// With `facets`, the polygons that stand in for a curved surface count as its own.
Edges find_edges(const Mesh& mesh, bool facets);

/// The edges with one face towards the eye and one away, as lines. An eye with w = 0 is infinitely far off.
Mesh silhouette(const Mesh& mesh, const SmoothEdges& smooth, Vec4 object_eye);

/// The lines along which a plane cuts the triangles.
Mesh section(const Mesh& mesh, Vec4 object_plane);

}  // namespace x3drender::geometry
