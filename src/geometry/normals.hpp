// Normals for meshes that come without them.
#pragma once

#include <span>

#include "core/workers.hpp"
#include "geometry/mesh.hpp"

namespace x3drender::geometry {

/// Which way each triangle's face looks.
struct Facing {
  std::vector<Float3> normals;  // one for each triangle; zero for a face with no area
  /// Whether a face is a whole polygon, which counts once at a vertex however many of its triangles meet there.
  bool by_polygon = true;
};

/// Gives each corner the mean normal of the faces at its vertex that are within `crease_angle` of its own.
Attribute<Float3> smooth_normals(const Mesh& mesh, const Facing& facing, double crease_angle, const Workers& workers);

/// Gives each corner its face's normal.
Attribute<Float3> flat_normals(Facing facing);

/// Replaces each zero among the mesh's normals with that of a triangle that uses it.
void mend_zero_normals(Mesh& mesh);

/// For a two-sided mesh: removes each triangle that is wound against its normals and repeats one that is not.
void drop_reversed_twins(Mesh& mesh, const Workers& workers);

}  // namespace x3drender::geometry
