#include "pipeline/inside_out.hpp"

#include "geometry/volume.hpp"
#include "raster/frustum.hpp"
#include "scene/node.hpp"

namespace x3drender::pipeline {
namespace {

/// Whether the eye is outside a draw's box, which is in view and spans a tenth of the picture's height.
bool is_prominent(const raster::Draw& draw, const View& view) {
  const Box3& box = draw.mesh->mesh().object_bounds;
  // This first test is cheap, and in a scene of many shapes nearly all fail it.
  const Vec3 eye_center = transform_point(view.eye_from_world, transform_point(draw.world_from_object, box.center()));
  const Vec3 eye_diagonal =
      transform_direction(view.eye_from_world, transform_direction(draw.world_from_object, box.size()));
  const double distance = view.camera.lens.kind == Lens::Kind::kParallel ? 1 : -eye_center.z;
  if (!(distance > 0 && 10 * length(eye_diagonal) > view.camera.lens.window.height() * distance)) return false;
  const Matrix4 eye_from_object = view.eye_from_world * draw.world_from_object;
  const std::optional<Matrix4> object_from_eye = inverse(eye_from_object);
  return object_from_eye && !contains(box, transform_point(*object_from_eye, {})) &&
         !raster::ClipBox(view.clip_from_eye * eye_from_object, box).is_outside(1);
}

}  // namespace

std::optional<Diagnostic> InsideOutSolids::remark_on(const View& view) {
  if (!view.camera.lens.is_planar()) return std::nullopt;
  std::erase_if(is_inside_out_, [](const auto& entry) { return entry.first.expired(); });
  const world::World& world = *view.world;
  const raster::PreparedMesh* sound = nullptr;
  for (size_t i = 0; i < world.draws.size(); ++i) {
    const raster::Draw& draw = world.draws[i];
    if (draw.mesh.get() == sound || draw.faces != raster::Faces::kFront || draw.space != raster::Space::kWorld)
      continue;
    // Of a run of instances, the mesh is quicker to judge than their places.
    const bool is_instance = i > 0 && draw.mesh == world.draws[i - 1].mesh;
    if (!draw.mesh->mesh().solid || (!is_instance && !is_prominent(draw, view))) continue;
    const auto [entry, is_new] = is_inside_out_.try_emplace(draw.mesh);
    if (is_new) entry->second = geometry::is_inside_out(draw.mesh->mesh());
    if (!entry->second) sound = draw.mesh.get();
    if (!entry->second || draw.is_invisible() || !is_prominent(draw, view)) continue;
    return Diagnostic{Severity::kNote, world.sources[i].shape->where(),
                      "this Shape is a solid turned inside out, so its far walls are drawn and not its near ones; "
                      "reverse its ccw field, or try --two-sided"};
  }
  return std::nullopt;
}

}  // namespace x3drender::pipeline
