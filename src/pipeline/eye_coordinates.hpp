// Texture coordinates that are generated in eye space, which would otherwise jump between a panorama's patches.
#pragma once

#include <span>
#include <vector>

#include "raster/draw.hpp"

namespace x3drender::pipeline {

bool has_eye_coordinates(std::span<const raster::Draw> draws);

/// Copies whose textures lie, for a camera that has turned, where they lay before it turned.
std::vector<raster::Draw> with_eye_coordinates_kept(std::vector<raster::Draw> draws, const Matrix4& turned_from_eye);

}  // namespace x3drender::pipeline
