#include "geometry/lathe.hpp"

#include "geometry/grid.hpp"
#include "geometry/triangulate.hpp"

namespace x3drender::geometry {
namespace {

Vec3 unit_or_zero(Vec3 direction) { return is_finite(normalized(direction)) ? normalized(direction) : Vec3{}; }

}  // namespace

void add_patch(ShapeBuilder& shape, uint32_t columns, uint32_t rows, bool is_flipped,
               const std::function<Vec3(double u, double v)>& point) {
  constexpr double kStep = 1e-4;
  const uint32_t first = shape.vertex_count();
  for (uint32_t row = 0; row <= rows; ++row) {
    for (uint32_t column = 0; column <= columns; ++column) {
      const double u = 1.0 * column / columns;
      const double v = 1.0 * row / rows;
      // Central differences, from just inside the edge, since at a pole the surface has no width.
      const double inside = std::clamp(v, kStep, 1 - kStep);
      const Vec3 normal = cross(unit_or_zero(point(u + kStep, inside) - point(u - kStep, inside)),
                                unit_or_zero(point(u, inside + kStep) - point(u, inside - kStep)));
      const Vec3 unit = normal == Vec3{} ? Vec3{0, 1, 0} : normalized(normal);
      shape.vertex(point(u, v), {u, v}, is_flipped ? -unit : unit);
    }
  }
  for_each_cell(columns, rows, [&](uint32_t column, uint32_t row) {
    const uint32_t low = first + row * (columns + 1) + column;
    const uint32_t high = low + columns + 1;
    shape.quad(low, is_flipped ? high : low + 1, high + 1, is_flipped ? low + 1 : high);
  });
}

Vec3 Lathe::at(Vec2 point, double u) const {
  const Vec2 direction = on_circle(u * turns);
  return place({point.x * direction.x, point.y, -point.x * direction.y});
}

void Lathe::add_curve(ShapeBuilder& shape, uint32_t steps, const std::function<Vec2(double v)>& profile) const {
  add_patch(shape, slices, steps, is_flipped != (turns < 0), [&](double u, double v) { return at(profile(v), u); });
}

void Lathe::add_polyline(ShapeBuilder& shape, std::span<const Vec2> profile) const {
  for (size_t i = 1; i < profile.size(); ++i) {
    const Vec2 from = profile[i - 1], to = profile[i];
    if (from == to || (from.x == 0 && to.x == 0)) continue;
    add_curve(shape, 1, [&](double v) { return Vec2{std::lerp(from.x, to.x, v), std::lerp(from.y, to.y, v)}; });
  }
}

void Lathe::add_ends(ShapeBuilder& shape, std::span<const Vec2> profile) const {
  if (std::abs(turns) >= 1 || profile.size() < 3) return;
  std::vector<uint32_t> corners;
  clip_ears(profile, corners);
  for (const double u : {0.0, 1.0}) {
    // The profile is anticlockwise seen from behind the start.
    const bool is_reversed = (u == 1) != (is_flipped != (turns < 0));
    const Vec3 normal = unit_or_zero(cross(at({1, 0}, u) - at({}, u), at({0, 1}, u) - at({}, u)));
    const uint32_t first = shape.vertex_count();
    for (const Vec2 point : profile) shape.vertex(at(point, u), point, is_reversed ? -normal : normal);
    for (size_t i = 0; i < corners.size(); i += 3) {
      shape.triangle(first + corners[i], first + corners[i + (is_reversed ? 2 : 1)],
                     first + corners[i + (is_reversed ? 1 : 2)]);
    }
  }
}

}  // namespace x3drender::geometry
