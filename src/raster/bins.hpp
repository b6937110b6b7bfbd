// Sorting packets into the tiles that they touch.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "core/huge_pages.hpp"
#include "raster/packet.hpp"
#include "raster/sample_grid.hpp"

namespace x3drender::raster {

/// Hands out uninitialised objects that never move, and keeps their memory for the next picture.
template <class T>
class Pool {
 public:
  T& take() {
    if (next_ == end_) turn_page();
    // Another core may still hold the memory from the last picture, and writing would wait for it.
    if (end_ - next_ > kLookAhead) prefetch(next_ + kLookAhead);
    return *next_++;
  }
  void clear() {
    pages_used_ = 0;
    next_ = end_ = nullptr;
  }

 private:
  static constexpr std::ptrdiff_t kLookAhead = 6;

  void turn_page() {
    // Small at first, so that a small scene needs little; then large enough for huge pages.
    const size_t size = pages_used_ < 8 ? 256 : 16384;
    if (pages_used_ == pages_.size()) {
      pages_.push_back(std::make_unique_for_overwrite<T[]>(size));
      prefer_huge_pages(pages_.back().get(), size * sizeof(T));
    }
    next_ = pages_[pages_used_++].get();
    end_ = next_ + size;
  }

  std::vector<std::unique_ptr<T[]>> pages_;
  size_t pages_used_ = 0;
  T* next_ = nullptr;
  T* end_ = nullptr;
};

struct BinEntry {
  const BinItem* item;
  uint32_t tile;
};

/// One thread's packets, and the tiles that they go to.
class alignas(64) BinWriter {
 public:
  void begin_picture(const SampleGrid& grid);

  Packet& new_packet() { return packets_.take(); }
  CornerBarycentrics& new_barycentrics() { return barycentrics_.take(); }
  /// `samples` bounds all of the packet's shapes, within the grid.
  void add(const Packet& packet, const Span2& samples);

  /// The points added from now on are of this draw, and share no packet with earlier ones.
  void begin_points(const DrawPlan& plan);
  void add(const ScreenPoint& point, uint32_t tile) {
    OpenPacket& open = open_packets_[tile];
    if (open.next == open.end || open.number != packet_number_) open_point_packet(tile);
    *open.next++ = point;
    ++open.packet->count;
  }

  const std::vector<BinEntry>& entries() const { return entries_; }

  uint64_t clipped_count = 0;
  uint64_t binned_count = 0;

 private:
  struct OpenPacket {
    PointPacket* packet = nullptr;
    ScreenPoint *next = nullptr, *end = nullptr;
    uint32_t number = 0;
  };

  void add_lane(const Packet& packet, size_t lane);
  void open_point_packet(uint32_t tile);
  Span2 tiles_under(const Span2& samples) const;

  const SampleGrid* grid_ = nullptr;
  Pool<Packet> packets_;
  Pool<CornerBarycentrics> barycentrics_;
  std::vector<BinEntry> entries_;
  uint32_t packet_number_ = 0;
  std::vector<uint32_t> last_packet_number_;  // for each tile, so that no packet enters it twice

  const DrawPlan* plan_of_points_ = nullptr;
  Pool<PointPacket> point_packets_;
  std::vector<OpenPacket> open_packets_;  // for each tile
};

/// The samples that the box around some fixed-point corners may cover. May be empty.
Span2 samples_under(std::span<const int32_t> x, std::span<const int32_t> y, const SampleGrid& grid);

/// Each tile's packets, in drawing order whichever thread made them.
class Bins {
 public:
  void sort(std::span<const std::span<const BinEntry>> ordered_entries, size_t tile_count);

  std::span<const BinItem* const> of_tile(size_t tile) const {
    return std::span(items_).subspan(starts_[tile], starts_[tile + 1] - starts_[tile]);
  }
  size_t entry_count() const { return items_.size(); }

 private:
  std::vector<size_t> starts_;
  std::vector<const BinItem*> items_;
};

}  // namespace x3drender::raster
