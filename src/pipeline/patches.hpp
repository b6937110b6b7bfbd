// A panorama cut into rectangles, each so small that one perspective picture samples it about evenly.
#pragma once

#include <vector>

#include "x3drender/camera.hpp"

namespace x3drender::pipeline {

/// The eye-space directions that a panorama's pixels show. Each is its column's term plus its row's.
struct PixelDirections {
  struct Term {
    Vec3 value;
    Vec3 slope;  // for each pixel to the right, or down
  };

  PixelDirections(const Lens& lens, int width, int height);
  /// Not of unit length.
  Vec3 at(int x, int y) const { return columns[x].value + rows[y].value; }

  std::vector<Term> columns, rows;
};

/// A rectangle of a panorama, and the perspective picture that it is resampled from.
struct Patch {
  Rect pixels;
  Matrix4 patch_from_eye;  // looks at the rectangle's middle, upright as the panorama is there
  Window window;           // at distance 1
  int width = 0, height = 0;
};

/// Each pixel is in one patch. Their pictures have about twice as many pixels as the panorama.
std::vector<Patch> split_into_patches(const PixelDirections& directions);

}  // namespace x3drender::pipeline
