#include "raster/bins.hpp"

#include <bit>
#include <numeric>
#include <optional>

namespace x3drender::raster {
namespace {

/// A packet whose box spans more tiles is binned a lane at a time.
constexpr int kMostTilesForWholePacket = 4;
/// A shape whose box is wider, in tiles, has its edges followed.
constexpr int kMostColumnsForWholeBox = 2;

/// A convex polygon of three or four corners.
class Outline {
 public:
  Outline(std::span<const int32_t> x, std::span<const int32_t> y) {
    for (size_t k = 0; k < 4; ++k) {
      const size_t from = std::min(k, x.size() - 1);
      const size_t to = from + 1 < x.size() ? from + 1 : 0;
      top_[k] = static_cast<float>(std::min(y[from], y[to]));
      bottom_[k] = static_cast<float>(std::max(y[from], y[to]));
      top_x_[k] = static_cast<float>(y[from] < y[to] ? x[from] : x[to]);
      slope_[k] = y[from] == y[to] ? 0 : static_cast<float>(x[to] - x[from]) / static_cast<float>(y[to] - y[from]);
    }
  }

  /// Its least and greatest x between two heights, to within `kSlack`.
  std::pair<float, float> extent_between(float top, float bottom) const {
    std::array<float, 4> least{};
    std::array<float, 4> most{};
    for (size_t k = 0; k < 4; ++k) {
      const float from = std::max(top, top_[k]);
      const float to = std::min(bottom, bottom_[k]);
      const float first = top_x_[k] + slope_[k] * (from - top_[k]);
      const float second = top_x_[k] + slope_[k] * (to - top_[k]);
      const float away = static_cast<float>(static_cast<int>(from > to)) * 1e30F;  // a branch would be mispredicted
      least[k] = std::min(first, second) + away;
      most[k] = std::max(first, second) - away;
    }
    return {std::min(std::min(least[0], least[1]), std::min(least[2], least[3])),
            std::max(std::max(most[0], most[1]), std::max(most[2], most[3]))};
  }

  static constexpr float kSlack = 4;  // what floats can lose of coordinates up to kWidestSpan

 private:
  std::array<float, 4> top_{}, bottom_{}, top_x_{}, slope_{};
};

/// One coordinate of a lane's corners, in order round it. A triangle has only the first three.
std::array<int32_t, 4> corners_of(const std::array<Lanes<int32_t>, 3>& corners, size_t lane) {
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
  const std::array all_x = corners_of(packet.x, lane);
  const std::array all_y = corners_of(packet.y, lane);
  const size_t corners = packet.shape == ScreenShape::kTriangle ? 3 : 4;
  const std::span x(all_x.data(), corners);
  const std::span y(all_y.data(), corners);
  const Span2 tiles = tiles_under(samples_under(x, y, *grid_));
  std::optional<Outline> outline;
  if (tiles.max_x - tiles.min_x >= kMostColumnsForWholeBox && tiles.max_y > tiles.min_y) outline.emplace(x, y);
  const float margin = Outline::kSlack + grid_->reach;
  const float fixed_step = grid_->tile_step * grid_->one();
  const auto column_of = [&, per_step = 1 / fixed_step](float fixed) {
    return static_cast<int>(std::min<float>(std::max<float>(fixed * per_step, tiles.min_x), tiles.max_x));
  };
  for (int row = tiles.min_y; row <= tiles.max_y; ++row) {
    int first = tiles.min_x;
    int last = tiles.max_x;
    if (outline) {
      const auto [least, most] = outline->extent_between(row * fixed_step - margin, (row + 1) * fixed_step);
      first = column_of(least - margin);
      last = column_of(most + margin);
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
