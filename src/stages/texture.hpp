// A picture that the shade stage can sample at any size.
#pragma once

#include <vector>

#include "x3drender/image.hpp"
#include "x3drender/math.hpp"

namespace x3drender::stages {

/// From 0 to 1. Alpha is not premultiplied.
struct Rgba {
  Vec3 rgb;
  double alpha = 1;
};

class Texture {
 public:
  /// What lies beyond 0 and 1.
  enum class Wrap { kRepeat, kClamp, kMirror };
  struct Sampler {
    Wrap wrap_s = Wrap::kRepeat, wrap_t = Wrap::kRepeat;
    bool mipmaps = true;
    bool magnify_nearest = false, minify_nearest = false;  // else bilinear
  };

  /// `rgba` has four channels, and its first row is at t = 0.
  Texture(Image rgba, Sampler sampler);

  /// The colour at (s, t), for a fragment whose coordinates change by `per_x` and `per_y` to the next fragment.
  Rgba sample(Vec2 st, Vec2 per_x, Vec2 per_y) const;

 private:
  Rgba sample_level(const Image& level, Vec2 st, bool nearest) const;

  Sampler sampler_;
  std::vector<Image> mipmap_;  // each level is half the size of the one before
};

}  // namespace x3drender::stages
