// The geometry stages, from a draw to the bins.

inline void bin_clusters(const DrawPlan& plan, std::span<const Cluster> clusters, const SampleGrid& grid,
                         PrimitiveAssembler& assembler, BinWriter& bins) {
  using geometry::Primitive;
  const Projector projector(plan, grid);
  if (plan.mesh->primitive == Primitive::kPoint) bins.begin_points(plan);
  for (const Cluster& cluster : clusters) {
    const ClipBox box(plan.clip_from_local, cluster.local_bounds);
    if (box.is_outside(visible_band(plan, grid))) continue;
    const bool may_be_cut = projector.may_cut(box);
    switch (plan.mesh->primitive) {
      case Primitive::kTriangle: bin_triangles(projector, cluster, may_be_cut, assembler, bins); break;
      case Primitive::kLine: bin_lines(projector, cluster, may_be_cut, assembler, bins); break;
      case Primitive::kPoint: bin_points(projector, cluster, may_be_cut, bins); break;
    }
  }
}
