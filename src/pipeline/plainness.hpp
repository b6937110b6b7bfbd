// How much a picture shows.
#pragma once

#include "x3drender/camera_options.hpp"
#include "x3drender/image.hpp"

namespace x3drender::pipeline {

enum class Content {
  kBlank,   // one colour
  kSpeck,   // but for a patch under a sixteenth of the picture each way
  kSparse,  // but for under a hundredth of its pixels
  kPicture,
};

Content content_of(const Image& image, Rect area);

}  // namespace x3drender::pipeline
