#include "pipeline/eye_coordinates.hpp"
#include "pipeline/resample.hpp"
#include "pipeline/view_renderer.hpp"

namespace x3drender::pipeline {
namespace {

/// Resampling magnifies the steps of an aliased edge. Up to this many pixels, smoothing them costs next to nothing.
constexpr int kSmallPanorama = 1 << 17;

View view_of_patch(View view, const Patch& patch) {
  if (view.ssaa * view.msaa == 1 && view.viewport.width * view.viewport.height <= kSmallPanorama) view.ssaa = 2;
  Camera camera = view.camera;
  camera.eye_from_world = patch.patch_from_eye * camera.eye_from_world;
  camera.lens.kind = Lens::Kind::kPerspective;
  camera.lens.window = patch.window;
  view.set_camera(camera);
  return view;
}

}  // namespace

void draw_panorama(const View& view, ViewRenderer& view_renderer, const raster::Target& target) {
  if (has_pixel_draws(*view.world)) {
    throw UsageError("under --course, 2D nodes are in pixels and have no place in a panorama; leave out --course");
  }
  if (target.viewport.width <= 0 || target.viewport.height <= 0) return;
  const PixelDirections directions(view.camera.lens, target.viewport.width, target.viewport.height);
  const std::vector<Patch> patches = split_into_patches(directions);

  // The patches share an eye, and so their silhouettes.
  const std::optional<world::World> drawing = view_renderer.styled(*view.world, view_of_patch(view, patches.front()));
  const world::World& world = drawing ? *drawing : *view.world;
  std::optional<world::World> turned = has_eye_coordinates(world.draws) ? std::optional(world) : std::nullopt;

  // One patch at a time, so that its picture is still in the cache when it is resampled.
  Image picture(0, 0, 4);
  std::vector<float> eye_depth;
  for (const Patch& patch : patches) {
    const size_t texels = size_t{1} * patch.width * patch.height;
    picture.width = patch.width;
    picture.height = patch.height;
    picture.pixels.resize(texels * picture.channels);
    eye_depth.resize(target.eye_depth != nullptr ? texels : 0);
    if (turned) turned->draws = with_eye_coordinates_kept(world.draws, patch.patch_from_eye);
    view_renderer.draw_as_it_is(
        turned ? *turned : world, view_of_patch(view, patch),
        {&picture, {0, 0, patch.width, patch.height}, eye_depth.empty() ? nullptr : eye_depth.data()});
    resample_colors(directions, patch, picture, target, view_renderer.workers());
    if (!eye_depth.empty()) resample_depths(directions, patch, eye_depth, target, view_renderer.workers());
  }
}

}  // namespace x3drender::pipeline
