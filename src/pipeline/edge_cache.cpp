#include "pipeline/edge_cache.hpp"

#include <utility>

#include "geometry/vectors.hpp"

namespace x3drender::pipeline {

std::shared_ptr<const raster::PreparedMesh> prepare_lines(geometry::Mesh lines, const Workers& workers) {
  return lines.indices.empty() ? nullptr : std::make_shared<raster::PreparedMesh>(std::move(lines), workers);
}

void EdgeCache::update(std::span<const raster::Draw* const> triangle_draws, bool facets, const Workers& workers) {
  if (std::exchange(facets_, facets) != facets) entries_.clear();
  // A local, so that an exception leaves no empty entry behind.
  Entries wanted;
  std::vector<std::pair<const geometry::Mesh*, Entry*>> missing;
  size_t triangles = 0;
  for (const raster::Draw* draw : triangle_draws) {
    if (wanted.contains(draw->mesh)) continue;
    if (const auto known = entries_.find(draw->mesh); known != entries_.end()) {
      wanted.insert(entries_.extract(known));
    } else {
      missing.emplace_back(&draw->mesh->mesh(), &wanted[draw->mesh]);
      triangles += draw->mesh->primitive_count();
    }
  }
  entries_.clear();
  workers.for_ranges(missing.size(), triangles > geometry::kGrain ? 1 : missing.size() + 1,
                     [&](size_t begin, size_t end) {
                       for (const auto& [mesh, entry] : std::span(missing).subspan(begin, end - begin)) {
                         geometry::Edges edges = geometry::find_edges(*mesh, facets);
                         *entry = {prepare_lines(std::move(edges.lines), workers), std::move(edges.smooth)};
                       }
                     });
  entries_ = std::move(wanted);
}

}  // namespace x3drender::pipeline
