// Surfaces given as functions, and solids made by turning a profile about the Y axis.
#pragma once

#include <functional>
#include <span>

#include "geometry/shape_builder.hpp"

namespace x3drender::geometry {

/// Adds `columns` x `rows` cells of the surface `point(u, v)`, with u and v from 0 to 1 as its texture coordinates.
/// Its front is the side from which u runs right and v up, unless it `is_flipped`.
void add_patch(ShapeBuilder& shape, uint32_t columns, uint32_t rows, bool is_flipped,
               const std::function<Vec3(double u, double v)>& point);

/// A profile's points are (radius, y), anticlockwise around the solid: upwards on its outside.
struct Lathe {
  uint32_t slices = 32;
  double turns = 1;  // anticlockwise seen from above, from +X
  bool is_flipped = false;
  /// Moves each point afterwards, without mirroring.
  std::function<Vec3(Vec3)> place = [](Vec3 p) { return p; };

  void add_curve(ShapeBuilder& shape, uint32_t steps, const std::function<Vec2(double v)>& profile) const;
  /// With a sharp edge at each point.
  void add_polyline(ShapeBuilder& shape, std::span<const Vec2> profile) const;
  /// The flat ends of less than a whole turn. `profile` is closed, without its first point again.
  void add_ends(ShapeBuilder& shape, std::span<const Vec2> profile) const;

 private:
  Vec3 at(Vec2 point, double u) const;
};

}  // namespace x3drender::geometry
