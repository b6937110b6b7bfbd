#pragma once

#include "x3drender/image.hpp"

namespace x3drender::marking {

/// Whether the slanted edges of the filled shapes in `actual` are staircases, or staircases that were then blurred.
/// False if there are too few to tell. Both pictures are RGB, and `expected` need not be anti-aliased itself.
bool lacks_antialiasing(const Image& expected, const Image& actual);

}  // namespace x3drender::marking
