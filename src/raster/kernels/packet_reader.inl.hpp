// From a tile's bin to packets.

/// Reads the first `count` items of a bin as packets. Points are gathered into full ones.
class PacketReader {
 public:
  PacketReader(std::span<const BinItem* const> bin, size_t count) : bin_(bin), count_(count) {}

  bool is_done() const { return next_ == count_; }
  size_t items_read() const { return next_; }
  /// Of the rest of the bin, or null.
  const DrawPlan* next_plan() const { return next_ < bin_.size() ? bin_[next_]->plan : nullptr; }

  /// It is valid until the next is read.
  HWY_INLINE const Packet& read(const SampleGrid& grid) {
    if (bin_[next_]->plan->primitive == geometry::Primitive::kPoint) return gather_points(grid);
    if (next_ + 3 < bin_.size()) prefetch_as<Packet>(bin_[next_ + 3]);
    return *static_cast<const Packet*>(bin_[next_++]);
  }

  HWY_INLINE const PointPacket& read_points() {
    if (next_ + 6 < bin_.size()) prefetch_as<PointPacket>(bin_[next_ + 6]);
    return *static_cast<const PointPacket*>(bin_[next_++]);
  }

 private:
  HWY_NOINLINE const Packet& gather_points(const SampleGrid& grid) {
    points_.plan = bin_[next_]->plan;
    points_.depth[0] = {};
    PointLanes lanes;
    size_t lane = 0;
    while (lane < kPacketLanes && next_plan() == points_.plan) {
      const auto& from = *static_cast<const PointPacket*>(bin_[next_]);
      const size_t end = std::min<size_t>(from.count, next_point_ + kPacketLanes - lane);
      for (size_t i = next_point_; i < end; ++i, ++lane) {
        const ScreenPoint& point = from.points[i];
        lanes.x[lane] = point.x;
        lanes.y[lane] = point.y;
        lanes.radius[lane] = point.radius;
        points_.depth[0][lane] = point.depth;
        points_.primitive[lane] = point.color_or_primitive;
      }
      next_point_ = end < from.count ? end : 0;
      if (next_point_ == 0) read_points();
    }
    points_.lanes = first_lanes(lane);
    widen_points(lanes, grid, points_);
    return points_;
  }

  std::span<const BinItem* const> bin_;
  size_t count_;
  size_t next_ = 0, next_point_ = 0;
  Packet points_;
};
