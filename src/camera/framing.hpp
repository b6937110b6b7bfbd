// Fitting a camera to a scene.
#pragma once

#include <functional>
#include <optional>

#include "x3drender/camera.hpp"

namespace x3drender::camera {

/// All that a camera needs to know of a scene's shape.
struct Subject {
  Box3 bounds;
  /// The greatest dot(direction, p) over the scene's points p. Not to be asked if the bounds are empty.
  std::function<double(Vec3 direction)> reach;

  /// Given the way to a viewer, a better one if the scene is flat and shows that viewer only its edge or its back.
  std::function<std::optional<Vec3>(Vec3 to_viewer)> better_side;

  Vec3 center() const { return bounds.empty() ? Vec3{} : bounds.center(); }
  /// Of a sphere around the bounds; 1 for a scene without size.
  double radius() const;
};

/// The camera, still facing the same way, moved until the subject fills its picture but for a thin margin.
/// A parallel window is resized too, unless `keep_window`. The lens must be planar.
Camera framed(const Camera& camera, const Subject& subject, bool keep_window = false);

/// The smallest window that holds the subject as a planar camera sees it. All of it must be in front of the eye.
Window window_around(const Camera& camera, const Subject& subject);

/// Whether some of the subject is outside a planar camera's window, or behind its eye.
bool cuts(const Camera& camera, const Subject& subject);

/// Gives the lens round near and far distances that cut nothing of `world_bounds` in front of the eye.
void enclose_in_depth(Camera& camera, const Box3& world_bounds);

}  // namespace x3drender::camera
