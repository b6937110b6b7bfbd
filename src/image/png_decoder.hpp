#pragma once

#include "image/codec.hpp"

namespace x3drender::image {

PictureSize png_size(std::string_view bytes, const SourceLocation& where);
Image decode_png(std::string_view bytes, Decoding& decoding);

}  // namespace x3drender::image
