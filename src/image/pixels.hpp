#pragma once

#include "x3drender/image.hpp"

namespace x3drender::image {

inline bool has_alpha(const Image& image) { return image.channels % 2 == 0; }

/// From colours that have been multiplied by their alpha to those of an `Image`.
void unpremultiply(Image& image);
/// Some formats have room for alpha that their writers leave at zero.
void make_opaque_if_all_clear(Image& image);

/// Throws `UsageError` unless the picture is consistent, not empty, and within the encoders' `int` sizes.
void require_encodable(const Image& image);

}  // namespace x3drender::image
