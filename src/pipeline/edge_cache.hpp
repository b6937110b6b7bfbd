// The edges of the meshes in a line drawing, kept from one frame to the next.
#pragma once

#include <map>
#include <memory>
#include <span>

#include "geometry/edges.hpp"
#include "raster/draw.hpp"

namespace x3drender::pipeline {

/// Null if there are no lines.
std::shared_ptr<const raster::PreparedMesh> prepare_lines(geometry::Mesh lines, const Workers& workers);

class EdgeCache {
 public:
  struct Entry {
    std::shared_ptr<const raster::PreparedMesh> lines;  // may be null
    geometry::SmoothEdges smooth;
  };

  /// Forgets all other meshes, and finds the edges of the new ones. `facets` is as for `geometry::find_edges`.
  void update(std::span<const raster::Draw* const> triangle_draws, bool facets, const Workers& workers);
  /// For a draw of the last update.
  const Entry& of(const raster::Draw& draw) const { return entries_.find(draw.mesh)->second; }

 private:
  using Entries = std::map<std::weak_ptr<const raster::PreparedMesh>, Entry, std::owner_less<>>;

  Entries entries_;
  bool facets_ = false;
};

}  // namespace x3drender::pipeline
