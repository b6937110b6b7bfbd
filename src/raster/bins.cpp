#include "raster/bins.hpp"

#include <bit>
#include <numeric>

namespace x3drender::raster {
namespace {

/// A packet whose box spans more tiles is binned a lane at a time.
constexpr int kMostTilesForWholePacket = 4;
/// A shape whose box is wider, in tiles, has its edges followed.
constexpr int kMostColumnsForWholeBox = 2;

/// The least and greatest x of a convex polygon between two heights.
std::pair<double, double> extent_between(std::span<const int32_t> x, std::span<const int32_t> y, double top,
                                         double bottom) {
  double least = Box3::kInfinity;
  double most = -Box3::kInfinity;
  for (size_t from = x.size() - 1, to = 0; to < x.size(); from = to++) {
    if (y[from] == y[to] || std::max(y[from], y[to]) < top || std::min(y[from], y[to]) > bottom) continue;
    const double slope = static_cast<double>(x[to] - x[from]) / (y[to] - y[from]);
    for (const size_t end : {from, to}) {
      const double crossing = x[from] + slope * (std::clamp<double>(y[end], top, bottom) - y[from]);
      least = std::min(least, crossing);
      most = std::max(most, crossing);
    }
  }
  return {least, most};
}

/// One coordinate of a lane's corners, in order round it. A triangle has only the first three.
std::array<int32_t, 4> outline(const std::array<Lanes<int32_t>, 3>& corners, size_t lane) {
  return {corners[2][lane], corners[0][lane], corners[1][lane], corners[1][lane] + corners[2][lane] - corners[0][lane]};
}

}  // namespace

Span2 samples_under(std::span<const int32_t> x, std::span<const int32_t> y, const SampleGrid& grid) {
  const auto first = [&](std::span<const int32_t> corners) {
    return std::max(0, (std::ranges::min(corners) - grid.reach + grid.one() - 1) >> grid.fraction_bits);
  };
  const auto last = [&](std::span<const int32_t> corners, int size) {
    return std::min(size - 1, (std::ranges::max(corners) + grid.reach) >> grid.fraction_bits);
  };
  return {first(x), first(y), last(x, grid.width), last(y, grid.height)};
}

void BinWriter::begin_picture(const SampleGrid& grid) {
  grid_ = &grid;
  packets_.clear();
  barycentrics_.clear();
  point_packets_.clear();
  open_packets_.clear();
  entries_.clear();
  packet_number_ = 0;
  last_packet_number_.assign(grid.tile_count(), 0);
  clipped_count = binned_count = 0;
}

Span2 BinWriter::tiles_under(const Span2& samples) const {
  const int step = grid_->tile_step;
  if (step == kTileSide) {  // the usual case, in which a shift divides
    return {samples.min_x / kTileSide, samples.min_y / kTileSide, samples.max_x / kTileSide, samples.max_y / kTileSide};
  }
  return {samples.min_x / step, samples.min_y / step, samples.max_x / step, samples.max_y / step};
}

void BinWriter::add(const Packet& packet, const Span2& samples) {
  binned_count += std::popcount(packet.lanes);
  const Span2 tiles = tiles_under(samples);
  if ((tiles.max_x - tiles.min_x + 1) * (tiles.max_y - tiles.min_y + 1) > kMostTilesForWholePacket) {
    ++packet_number_;
    for (uint32_t lanes = packet.lanes; lanes != 0; lanes &= lanes - 1) add_lane(packet, std::countr_zero(lanes));
    return;
  }
  for (int y = tiles.min_y; y <= tiles.max_y; ++y) {
    for (int x = tiles.min_x; x <= tiles.max_x; ++x) {
      entries_.push_back({&packet, static_cast<uint32_t>(y * grid_->tiles_across + x)});
    }
  }
}

void BinWriter::add_lane(const Packet& packet, size_t lane) {
  const std::array all_x = outline(packet.x, lane);
  const std::array all_y = outline(packet.y, lane);
  const size_t corners = packet.shape == ScreenShape::kTriangle ? 3 : 4;
  const std::span x(all_x.data(), corners);
  const std::span y(all_y.data(), corners);
  const double margin = 1 + grid_->reach;
  const Span2 tiles = tiles_under(samples_under(x, y, *grid_));
  const double fixed_step = 1.0 * grid_->tile_step * grid_->one();
  for (int row = tiles.min_y; row <= tiles.max_y; ++row) {
    int first = tiles.min_x;
    int last = tiles.max_x;
    if (last - first >= kMostColumnsForWholeBox && tiles.max_y > tiles.min_y) {
      const auto [least, most] = extent_between(x, y, row * fixed_step - margin, (row + 1) * fixed_step);
      first = static_cast<int>(std::clamp<double>((least - margin) / fixed_step, first, last));
      last = static_cast<int>(std::clamp<double>((most + margin) / fixed_step, first, last));
    }
    for (int column = first; column <= last; ++column) {
      const auto tile = static_cast<uint32_t>(row * grid_->tiles_across + column);
      if (last_packet_number_[tile] == packet_number_) continue;
      last_packet_number_[tile] = packet_number_;
      entries_.push_back({&packet, tile});
    }
  }
}

void BinWriter::begin_points(const DrawPlan& plan) {
  plan_of_points_ = &plan;
  ++packet_number_;
  open_packets_.resize(grid_->tile_count());
}

void BinWriter::open_point_packet(uint32_t tile) {
  PointPacket& packet = point_packets_.take();
  packet.plan = plan_of_points_;
  packet.count = 0;
  open_packets_[tile] = {&packet, packet.points.data(), packet.points.data() + packet.points.size(), packet_number_};
  entries_.push_back({&packet, tile});
}

void Bins::sort(std::span<const std::span<const BinEntry>> ordered_entries, size_t tile_count) {
  // A counting sort. Counts go two places up, so that filling moves each start to where it belongs.
  starts_.assign(tile_count + 2, 0);
  for (const auto entries : ordered_entries) {
    for (const BinEntry& entry : entries) ++starts_[entry.tile + 2];
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  items_.resize(starts_.back());
  for (const auto entries : ordered_entries) {
    for (const BinEntry& entry : entries) items_[starts_[entry.tile + 1]++] = entry.item;
  }
}

}  // namespace x3drender::raster
