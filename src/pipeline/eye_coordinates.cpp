#include "pipeline/eye_coordinates.hpp"

#include <map>

#include "x3drender/transforms.hpp"

namespace x3drender::pipeline {
namespace {

bool is_in_eye_space(const raster::TextureMap& map) {
  using raster::Coordinates;
  return map && (map.coordinates == Coordinates::kEyePosition || map.coordinates == Coordinates::kEyeNormal ||
                 map.coordinates == Coordinates::kEyeReflection || map.coordinates == Coordinates::kEyeSphere);
}

template <class Material, class Visit>
void for_each_eye_map(Material& material, const Visit& visit) {
  for (auto& layer : material.layers) {
    if (is_in_eye_space(layer.map)) visit(layer.map);
  }
  for (auto* map : {&material.emissive_map, &material.specular_map, &material.ambient_map, &material.shininess_map,
                    &material.metallic_roughness_map, &material.occlusion_map, &material.normal_map}) {
    if (is_in_eye_space(*map)) visit(*map);
  }
}

bool has_eye_maps(const raster::Draw& draw) {
  bool found = false;
  for_each_eye_map(*draw.material, [&](const raster::TextureMap&) { found = true; });
  return found;
}

void turn_back(raster::TextureMap& map, const Matrix4& turned_from_eye) {
  const Vec3 pivot = map.coordinates == raster::Coordinates::kEyeSphere ? Vec3{0.5, 0.5, 0.5} : Vec3{};
  for (std::array<float, 4>& row : map.transform) {
    const Vec3 before{row[0], row[1], row[2]};
    const Vec3 after = transform_direction(turned_from_eye, before);
    for (int axis = 0; axis < 3; ++axis) row[axis] = static_cast<float>(after[axis]);
    row[3] += static_cast<float>(dot(before - after, pivot));
  }
}

}  // namespace

bool has_eye_coordinates(std::span<const raster::Draw> draws) {
  return std::any_of(draws.begin(), draws.end(), has_eye_maps);
}

std::vector<raster::Draw> with_eye_coordinates_kept(std::vector<raster::Draw> draws, const Matrix4& turned_from_eye) {
  std::map<std::shared_ptr<const raster::Material>, std::shared_ptr<raster::Material>> copies;
  for (raster::Draw& draw : draws) {
    if (!has_eye_maps(draw)) continue;
    std::shared_ptr<raster::Material>& copy = copies[draw.material];
    if (!copy) {
      copy = std::make_shared<raster::Material>(*draw.material);
      for_each_eye_map(*copy, [&](raster::TextureMap& map) { turn_back(map, turned_from_eye); });
    }
    draw.material = copy;
  }
  return draws;
}

}  // namespace x3drender::pipeline
