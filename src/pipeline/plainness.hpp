// How much a picture shows.
#pragma once

#include "x3drender/camera_options.hpp"
#include "x3drender/image.hpp"

namespace x3drender::pipeline {

/// One colour; one colour but for a patch under a sixteenth of the picture each way; or more than that.
enum class Content { kBlank, kSpeck, kPicture };

Content content_of(const Image& image, Rect area);

}  // namespace x3drender::pipeline
