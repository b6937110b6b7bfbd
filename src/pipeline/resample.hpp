// From a patch's perspective picture to its pixels of the panorama.
#pragma once

#include <span>

#include "pipeline/patches.hpp"
#include "raster/rasterizer.hpp"

namespace x3drender::pipeline {

/// Each pixel becomes the mean of the part of `picture` that it covers. `picture` is RGBA.
void resample_colors(const PixelDirections& directions, const Patch& patch, const Image& picture,
                     const raster::Target& target, const Workers& workers);

/// Each pixel gets the distance from the eye of the nearest texel: depths on two sides of an outline must not be mixed.
void resample_depths(const PixelDirections& directions, const Patch& patch, std::span<const float> eye_depth,
                     const raster::Target& target, const Workers& workers);

}  // namespace x3drender::pipeline
