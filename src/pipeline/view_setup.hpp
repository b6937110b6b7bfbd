// From a scene and options to what the rasterizer needs: a world, and views of it.
#pragma once

#include <memory>
#include <vector>

#include "camera/layout.hpp"
#include "pipeline/model_finder.hpp"
#include "raster/rasterizer.hpp"
#include "world/world.hpp"

namespace x3drender::pipeline {

/// One camera's part of a picture. A panorama leaves the projection unset.
struct View : raster::View {
  std::shared_ptr<const world::World> world;
  Camera camera;
  Rect viewport;
  Box3 subject_bounds;  // of what the camera was placed for
  bool framed = false;

  /// Changes `camera`, and the matrices to match. The headlight stays where it was.
  void set_camera(const Camera& other);
};

/// Sets up the views of one scene, and keeps what the next frame can use again.
class ViewSetup {
 public:
  ViewSetup(Scene scene, const Workers& workers) : scene_(std::move(scene)), workers_(workers) {}

  const Scene& scene() const { return scene_; }
  /// One view, or four for a sheet. Throws `Error`.
  std::vector<View> views(const RenderOptions& options, std::vector<Diagnostic>& diagnostics);
  /// For callers that follow one chain of matrices. Throws `UsageError` for a sheet, stereo pair or panorama.
  View single_view(const RenderOptions& options, std::vector<Diagnostic>& diagnostics);

 private:
  struct Flattened {
    world::FlattenOptions options;
    std::shared_ptr<const world::World> world;
  };

  std::shared_ptr<const world::World> flattened(const world::FlattenOptions& options, Flattened& cache);
  camera::Subject subject(world::FlattenOptions options, double fit_time);
  camera::Model model();

  Scene scene_;
  const Workers& workers_;
  Flattened without_camera_, with_camera_;
  std::optional<Hull> hull_;
  std::optional<ModelFinder> model_finder_;
  world::FlattenOptions hull_options_;  // of both
};

/// A copy in which what is `distance` from the eye can be seen. Nothing if it can already.
std::optional<world::World> with_thinner_fog(const world::World& world, double distance);

/// Whether the course's 2D nodes are among the draws.
bool has_pixel_draws(const world::World& world);

}  // namespace x3drender::pipeline
