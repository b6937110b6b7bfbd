// Faults that no single pixel shows: each may be within the tolerance, and the surface still be plainly wrong.
#pragma once

#include "x3drender/image.hpp"

namespace x3drender::marking {

// Each takes two RGB pictures of one size, and gives one channel: 1 where the fault is, or all 0 if it is too slight.

/// Scattered pixels that stand out from their neighbours, on a surface that should be smooth.
Image find_speckles(const Image& expected, const Image& actual, int tolerance);

/// Flat faces of which some are too bright and others too dark, as when the light comes from another side.
Image find_false_shading(const Image& expected, const Image& actual, int tolerance);

}  // namespace x3drender::marking
