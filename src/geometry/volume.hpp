#pragma once

#include "geometry/mesh.hpp"

namespace x3drender::geometry {

/// Whether its triangles make a closed surface and face inwards, which gives it a negative volume.
bool is_inside_out(const Mesh& mesh);

}  // namespace x3drender::geometry
