#pragma once

#include <map>
#include <memory>

#include "pipeline/view_setup.hpp"

namespace x3drender::pipeline {

/// Finds solids whose faces are all wound the wrong way, so that the picture shows their far walls from within.
class InsideOutSolids {
 public:
  /// A note on the first that is large in the view. One that the camera is in is a room or a sky, and is meant.
  std::optional<Diagnostic> remark_on(const View& view);

 private:
  using MeshKey = std::weak_ptr<const raster::PreparedMesh>;
  std::map<MeshKey, bool, std::owner_less<>> is_inside_out_;  // so that each mesh is measured once
};

}  // namespace x3drender::pipeline
