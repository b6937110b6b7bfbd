// Most scenes have no strays and are not flat, and a small sample of their primitives shows it. Only the others are
// gone through whole.
#include "pipeline/model_finder.hpp"

#include "x3drender/transforms.hpp"

namespace x3drender::pipeline {
namespace {

using Draws = std::span<const raster::Draw>;

constexpr size_t kSample = 512;
constexpr size_t kAllPrimitives = ~size_t{0};
/// Strays are at most this share of what there is to see, and make the scene at least this many times as large.
constexpr double kMostStrayShare = 0.15;
constexpr double kLeastStrayGrowth = 10;
/// A flat scene's thickness, as a share of its width.
constexpr double kMostThickness = 1.0 / 8;
/// The sine of the angle below which it is edge-on.
constexpr double kEdgeOn = 0.12;

struct WorldPrimitive {
  const raster::Draw* draw;
  std::span<const Vec3> corners;
  double stands_for;  // this many, in a sample

  /// Twice its area, towards its front unless the draw is mirrored.
  Vec3 area_vector() const {
    return corners.size() == 3 ? cross(corners[1] - corners[0], corners[2] - corners[0]) : Vec3{};
  }
};

/// Visits about `count` primitives, as many from each draw.
template <class Visit>
void for_primitives(Draws draws, size_t count, const Visit& visit) {
  // Odd steps, so as not to keep meeting the same half of each quadrilateral.
  const size_t draw_step = draws.size() / count | 1;
  const size_t each = std::max<size_t>(count / std::max<size_t>(draws.size(), 1), 2);
  for (size_t d = 0; d < draws.size(); d += draw_step) {
    const raster::Draw& draw = draws[d];
    const geometry::Mesh& mesh = draw.mesh->mesh();
    const size_t sides = mesh.corners_per_primitive();
    const size_t step = mesh.primitive_count() / each | 1;
    for (size_t i = step / 2; i < mesh.primitive_count(); i += step) {
      std::array<Vec3, 3> corners;
      for (size_t k = 0; k < sides; ++k)
        corners[k] = transform_point(draw.world_from_object, mesh.object_position(mesh.indices[i * sides + k]));
      visit(WorldPrimitive{&draw, {corners.data(), sides}, static_cast<double>(step * draw_step)});
    }
  }
}

/// How much there is to see of primitives, as an area.
class Prominence {
 public:
  Prominence(Draws draws, double scene_size) : hairline_(scene_size / 1000) {
    double sum = 0, count = 0;
    for_primitives(draws, kSample, [&](const WorldPrimitive& p) {
      if (p.corners.size() == 1) return;
      sum += of(p);
      count += p.stands_for;
    });
    // A point has no size. It counts as an average primitive, but as little beside a few large ones.
    of_point_ = sum > 0 ? sum / std::max(count, 50.0) : 1;
  }

  double of(const WorldPrimitive& p) const {
    if (p.corners.size() == 1) return of_point_ * p.stands_for;
    double longest = 0;
    for (size_t k = 0; k < p.corners.size(); ++k)
      longest = std::max(longest, length(p.corners[k] - p.corners[(k + 1) % p.corners.size()]));
    if (p.corners.size() == 2 || longest == 0) return longest * longest * p.stands_for;
    // The spike that a stray vertex pulls out of a mesh has a large area, but is too thin to see.
    const double width = length(p.area_vector()) / longest;
    return width * (width < hairline_ ? width : longest) * p.stands_for;
  }

 private:
  double hairline_;
  double of_point_ = 0;
};

/// On each axis, it leaves out as much at either end as strays can amount to.
Box3 bulk_of(Draws draws, const Prominence& prominence) {
  std::vector<std::pair<Vec3, double>> corners;
  double total = 0;
  for_primitives(draws, kSample, [&](const WorldPrimitive& p) {
    const double weight = prominence.of(p);
    for (const Vec3 corner : p.corners) corners.emplace_back(corner, weight / static_cast<double>(p.corners.size()));
    total += weight;
  });
  if (corners.empty()) return {};
  const auto quantiles = [&](int axis) {
    std::sort(corners.begin(), corners.end(),
              [&](const auto& a, const auto& b) { return a.first[axis] < b.first[axis]; });
    const auto first_past_strays = [&](auto corner, const auto& end) {
      for (double passed = corner->second; passed < kMostStrayShare * total && corner + 1 != end;)
        passed += (++corner)->second;
      return corner->first[axis];
    };
    return Vec2{first_past_strays(corners.begin(), corners.end()), first_past_strays(corners.rbegin(), corners.rend())};
  };
  const Vec2 x = quantiles(0), y = quantiles(1), z = quantiles(2);
  return {{x.x, y.x, z.x}, {x.y, y.y, z.y}};
}

/// The space around the bulk of the scene, if all that lies outside it is strays.
std::optional<Box3> region_without_strays(Draws draws, const Box3& bounds) {
  const double scene_size = length(bounds.size());
  const Prominence prominence(draws, scene_size);
  Box3 kept = bulk_of(draws, prominence);
  // The bulk takes in its neighbours, and theirs, until a gap of twice its size is all round it.
  for (int round = 0; round < 16 && !kept.empty(); ++round) {
    const double size = length(kept.size());
    if (!(size > 0 && size * kLeastStrayGrowth < scene_size)) break;
    const Vec3 gap = Vec3{1, 1, 1} * (2 * size);
    const Box3 region{kept.min - gap, kept.max + gap};
    Box3 grown;
    double inside = 0, outside = 0;
    for_primitives(draws, kAllPrimitives, [&](const WorldPrimitive& p) {
      const double weight = prominence.of(p) / static_cast<double>(p.corners.size());
      for (const Vec3 corner : p.corners) {
        if (contains(region, corner)) grown.extend(corner);
        (contains(region, corner) ? inside : outside) += weight;
      }
    });
    if (grown.min == kept.min && grown.max == kept.max)
      return outside <= kMostStrayShare * (inside + outside) ? std::optional(region) : std::nullopt;
    kept = grown;
  }
  return std::nullopt;
}

/// The normal of a large triangle among the scene's vertices. If the scene is flat, that is nearly its own.
Vec3 normal_across(Draws draws) {
  std::vector<Vec3> points;
  for_primitives(draws, kSample,
                 [&](const WorldPrimitive& p) { points.insert(points.end(), p.corners.begin(), p.corners.end()); });
  if (points.empty()) return {};
  const auto greatest = [&](const auto& measure) {
    return *std::max_element(points.begin(), points.end(),
                             [&](Vec3 p, Vec3 q) { return length(measure(p)) < length(measure(q)); });
  };
  const Vec3 a = greatest([&](Vec3 p) { return p - points[0]; });
  const Vec3 b = greatest([&](Vec3 p) { return p - a; });
  const Vec3 c = greatest([&](Vec3 p) { return cross(b - a, p - a); });
  return normalized(cross(b - a, c - a));
}

}  // namespace

ModelFinder::ModelFinder(const world::World& world, Hull& whole) : hull_(&whole) {
  // An invisible shape that routes change may be about to fade in.
  const auto counts = [&](const raster::Draw& draw) {
    return draw.space == raster::Space::kWorld &&
           (!draw.is_invisible() || world.sources[&draw - world.draws.data()].shape->is_animated());
  };
  Draws draws = world.draws;
  while (!draws.empty() && draws.back().space == raster::Space::kBackdrop) draws = draws.first(draws.size() - 1);
  std::vector<raster::Draw> visible;
  if (!std::all_of(draws.begin(), draws.end(), counts)) {
    std::copy_if(draws.begin(), draws.end(), std::back_inserter(visible), counts);
    draws = visible;
    if (!draws.empty()) hull_ = &own_hull_.emplace(draws);
  }
  if (draws.empty() || hull_->bounds().empty()) return;
  if (const std::optional<Box3> region = region_without_strays(draws, hull_->bounds())) {
    has_strays_ = true;
    hull_ = &own_hull_.emplace(draws, region);
  }
  slab_ = find_slab(draws);
}

std::optional<ModelFinder::Slab> ModelFinder::find_slab(Draws draws) {
  const auto extent = [&](Vec3 direction) { return hull_->reach(direction) + hull_->reach(-direction); };
  const auto is_thin_along = [&](Vec3 normal) {
    const Vec3 u = normalized(cross(normal, std::abs(normal.x) < 0.7 ? Vec3{1, 0, 0} : Vec3{0, 1, 0}));
    const Vec3 v = cross(normal, u);
    const double thickness = extent(normal) / kMostThickness;
    return thickness < extent(u) && thickness < extent(v) && thickness < extent(normalized(u + v)) &&
           thickness < extent(normalized(u - v));
  };
  const std::array<Vec3, 4> normals{{{0, 1, 0}, {1, 0, 0}, {0, 0, 1}, normal_across(draws)}};
  const auto normal = std::find_if(normals.begin(), normals.end(), is_thin_along);
  if (normal == normals.end()) return std::nullopt;

  const auto measured = [&](size_t count) {
    Slab slab{*normal};
    double side_area = 0;
    bool has_strokes = false;
    for_primitives(draws, count, [&](const WorldPrimitive& p) {
      const bool turned =
          (p.draw->faces == raster::Faces::kBack) != (linear_determinant(p.draw->world_from_object) < 0);
      const double area = dot(p.area_vector(), slab.normal) * (turned ? -p.stands_for : p.stands_for);
      const bool both = p.draw->faces == raster::Faces::kBoth;
      slab.front_area += area > 0 || both ? std::abs(area) : 0;
      side_area += length(cross(p.area_vector(), slab.normal)) * p.stands_for;
      has_strokes = has_strokes || p.corners.size() < 3;
      slab.back_area += area < 0 || both ? std::abs(area) : 0;
    });
    // Signs that stand about on a plain make a thin scene too, but show nothing from above.
    return has_strokes || side_area < 2 * std::max(slab.front_area, slab.back_area) ? std::optional(slab)
                                                                                    : std::nullopt;
  };
  // Only a side that faces the default camera can get a scene turned round, so only that is worth being sure of.
  const std::optional<Slab> sampled = measured(kSample);
  const bool faces_back = sampled && (sampled->front_area - sampled->back_area) * normal->z < 0;
  return faces_back && std::abs(normal->z) >= kEdgeOn ? measured(kAllPrimitives) : sampled;
}

std::optional<Vec3> ModelFinder::better_side(Vec3 to_viewer) const {
  if (!slab_) return std::nullopt;
  auto [normal, front_area, back_area] = *slab_;
  const double facing = dot(normal, to_viewer);
  const bool edge_on = std::abs(facing) < kEdgeOn;
  // Of two sides that are alike: the upper, else the right, else the front.
  const bool prefers_back = edge_on ? dot(normal, {0.1, 1, 0.01}) < 0 : facing < 0;
  if (prefers_back) {
    normal = -normal;
    std::swap(front_area, back_area);
  }
  const bool is_bare = front_area < back_area * (edge_on ? 0.25 : 0.01);
  if (!edge_on) return is_bare ? std::optional(-normal) : std::nullopt;
  // Not quite square on, so that its relief shows.
  return normalized((is_bare ? -normal : normal) + to_viewer * 0.6);
}

camera::Model ModelFinder::model() {
  return {{hull_->bounds(), [this](Vec3 direction) { return hull_->reach(direction); },
           [this](Vec3 to_viewer) { return better_side(to_viewer); }},
          has_strays_};
}

}  // namespace x3drender::pipeline
