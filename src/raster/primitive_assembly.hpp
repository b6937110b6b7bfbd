// Primitive assembly for what goes one at a time, in double precision: triangles and lines that a plane cuts, and
// dashed lines. Each leaves the clip, divide and screen stages as one or more screen triangles.
#pragma once

#include <span>
#include <vector>

#include "raster/bins.hpp"
#include "raster/plan.hpp"

namespace x3drender::raster {

class PrimitiveAssembler {
 public:
  void begin_draw(const DrawPlan& plan, const ViewPlan& view, BinWriter& bins);

  /// `projected` has the corners as the vector path placed them. Those inside every plane are used as they are,
  /// so that no crack opens between this triangle and a neighbour that needed no cut.
  void add_cut_triangle(uint32_t primitive, const std::array<ScreenVertex, 3>& projected);
  void add_line(uint32_t primitive);
  /// Bins the triangles made so far.
  void flush();

 private:
  struct Corner {
    double x, y;  // fixed point, not yet rounded
    double depth;
    std::array<double, 3> barycentrics;
  };

  /// Leaves what is in view of the primitive in `corners_`.
  void clip_and_project(uint32_t primitive);
  Corner between(const Corner& from, const Corner& to, double screen_fraction) const;
  void add_dash(uint32_t primitive, const Corner& from, const Corner& to, Vec2 along, Vec2 across);
  void add_triangle(uint32_t primitive, const std::array<const Corner*, 3>& corners, Faces faces);

  const DrawPlan* plan_ = nullptr;
  const SampleGrid* grid_ = nullptr;
  BinWriter* bins_ = nullptr;
  std::vector<Vec4> clip_planes_;  // the draw's own, in clip space
  std::vector<ClippedVertex> clipped_;
  std::vector<Corner> corners_;

  Packet* packet_ = nullptr;
  CornerBarycentrics* barycentrics_ = nullptr;
  size_t lane_count_ = 0;
  Span2 packet_samples_{};
};

}  // namespace x3drender::raster
