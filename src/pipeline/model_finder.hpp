// Which part of a scene a camera should frame, and from which side.
#pragma once

#include "camera/place_camera.hpp"
#include "pipeline/hull.hpp"
#include "world/world.hpp"

namespace x3drender::pipeline {

/// A world's shapes, less those that cannot be seen and the strays: small things so far out that, with them, the rest
/// would be a speck.
class ModelFinder {
 public:
  /// `whole` is the hull of all the world's draws, and must outlive this.
  ModelFinder(const world::World& world, Hull& whole);
  ModelFinder(const ModelFinder&) = delete;
  ModelFinder& operator=(const ModelFinder&) = delete;

  /// It refers to this.
  camera::Model model();

 private:
  /// A scene that is thin in one direction.
  struct Slab {
    Vec3 normal;
    double front_area = 0, back_area = 0;  // of the faces that can be seen from the normal's side, and the other
  };

  std::optional<Slab> find_slab(std::span<const raster::Draw> draws);
  std::optional<Vec3> better_side(Vec3 to_viewer) const;

  bool has_strays_ = false;
  std::optional<Hull> own_hull_;
  Hull* hull_;
  std::optional<Slab> slab_;
};

}  // namespace x3drender::pipeline
