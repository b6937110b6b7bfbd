// What the chain of stages is given: vertices, and how to place and light them. It knows no X3D.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "stages/texture.hpp"
#include "x3drender/math.hpp"

namespace x3drender::stages {

struct Vertex {
  Vec4 position;
  Vec3 normal;  // of any length
  Rgba color;   // diffuse, if it is lit
  Vec2 texture_coordinates;
  std::optional<double> fog_depth;  // in place of its distance from the eye
};

struct Viewer {
  Matrix4 eye_from_world;
  Matrix4 clip_from_eye;
  Vec3 world_eye;
  /// In a parallel projection, the way to the viewer is the same from every point.
  std::optional<Vec3> world_to_viewer;
};

struct Material {
  bool lit = false;
  Vec3 emissive, specular;
  double ambient_intensity = 0;
  double shininess = 0;              // 0 to 1
  const Texture* texture = nullptr;  // multiplies the vertices' colour and alpha
  /// If set, there is no blending: the surface is opaque from this alpha up, and absent below it.
  std::optional<double> alpha_cutoff;
};

/// A directional light has no position, a point light has no direction, and a spot light has both. In world space.
struct Light {
  Vec3 color{1, 1, 1};
  double intensity = 1;
  double ambient_intensity = 0;
  std::optional<Vec3> position;
  std::optional<Vec3> direction;  // the way the light travels, of unit length
  Vec3 attenuation{1, 0, 0};      // constant, linear and quadratic
  double radius = 100;
  double beam_width = 0, cut_off_angle = 0;
};

/// The lights of one group of shapes. Those of the groups around it shine there too.
struct LightScope {
  std::vector<Light> lights;
  const LightScope* outer = nullptr;
};

struct Fog {
  Vec3 color;
  double visibility_range = 1;
  bool exponential = false;
};

/// Points, lines or triangles that share a place and a look.
struct DrawCall {
  size_t primitive_count = 0;
  size_t corners = 3;  // of each primitive
  std::function<Vertex(size_t primitive, size_t corner)> object_vertex;

  Matrix4 world_from_object;
  const Viewer* viewer = nullptr;
  double eye_vertex_error = 0;              // how far rounding may have moved a vertex
  std::span<const Vec4> world_clip_planes;  // points p with dot(plane, p) >= 0 are kept
  bool shows_front = true, shows_back = false;

  double stroke_size = 1;  // of a line or a point, in pixels
  bool in_pixels = false;  // it is flat artwork, whose lines always fill their end pixels
  /// Replaces its depth, to put it behind everything (above 1) or in front (below -1).
  std::optional<double> fixed_depth;

  Material material;
  const LightScope* lights = nullptr;
  std::optional<Fog> fog;
};

}  // namespace x3drender::stages
