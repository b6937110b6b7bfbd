// A framed camera stands as far back as it must, where fog that was meant for a walker would hide the whole scene.
#include <map>

#include "pipeline/view_setup.hpp"

namespace x3drender::pipeline {

std::optional<world::World> with_thinner_fog(const world::World& world, double distance) {
  // Past this share of its range, either kind of fog leaves less than a third of a colour.
  const auto hides = [&](const raster::Draw& draw) {
    const std::optional<raster::Fog>& fog = draw.environment->fog;
    return fog && distance > fog->visibility_range * (fog->exponential ? 0.52 : 0.67) &&
           draw.mesh->mesh().fog_depths.empty();
  };
  if (std::none_of(world.draws.begin(), world.draws.end(), hides)) return std::nullopt;
  world::World result = world;
  std::map<const raster::Environment*, std::shared_ptr<const raster::Environment>> thinned;
  for (raster::Draw& draw : result.draws) {
    if (!hides(draw)) continue;
    const auto [entry, is_new] = thinned.try_emplace(draw.environment.get());
    if (is_new) {
      raster::Environment environment = *draw.environment;
      if (environment.fog) environment.fog->visibility_range = 4 * distance;
      entry->second = std::make_shared<const raster::Environment>(std::move(environment));
    }
    draw.environment = entry->second;
  }
  return result;
}

}  // namespace x3drender::pipeline
