// What the geometry stages for lines and for points share. Each becomes one parallelogram on the screen.

/// One end of each line of a cluster, or each of its points.
class StrokeVertices {
 public:
  HWY_INLINE StrokeVertices(const Projector& projector, const Cluster& cluster, size_t end, bool may_be_cut)
      : count_((cluster.primitive_count + kPacketLanes - 1) / kPacketLanes * kPacketLanes) {
    const geometry::Mesh& mesh = *projector.plan.mesh;
    const size_t corners = mesh.corners_per_primitive();
    const uint32_t* indices = &mesh.indices[cluster.first_primitive * corners + end];
    const Float3* positions = mesh.positions.data();
    for (size_t i = 0, last = cluster.primitive_count - 1; i < count_; ++i) {
      const Float3 position = positions[indices[std::min(i, last) * corners]];
      values_[i] = position[0];
      values_[count_ + i] = position[1];
      values_[2 * count_ + i] = position[2];
    }
    if (may_be_cut) {
      find_outcodes(projector.plan, projector.grid, {values_.data(), count_}, outside_.data());
    } else {
      outside_.fill(0);
    }
  }

  HWY_INLINE Floats3 local(size_t i) const { return LocalPositions{values_.data(), count_}[i]; }
  HWY_INLINE Words outside(size_t i) const { return load(&outside_[i]); }

 private:
  size_t count_;
  alignas(64) std::array<float, 3 * Cluster::kMostPrimitives> values_;
  alignas(64) std::array<uint32_t, Cluster::kMostPrimitives> outside_;
};

/// The same shares in every lane.
constexpr CornerBarycentrics in_every_lane(const std::array<Float3, 3>& shares) {
  CornerBarycentrics lanes{};
  for (size_t k = 0; k < 3; ++k) {
    for (size_t j = 0; j < 3; ++j) lanes[k][j].fill(shares[k][j]);
  }
  return lanes;
}
