// Why a picture shows nothing, or next to nothing.
#pragma once

#include "pipeline/view_renderer.hpp"

namespace x3drender::pipeline {

/// The cause and the remedy, if the frame is one colour or nearly so. Only then does it cost more than a look
/// at a few rows: it draws small trial pictures with `view_renderer`.
std::optional<Diagnostic> remark_on_plain_picture(std::span<const View> views, const Frame& frame, const Scene& scene,
                                                  const RenderOptions& options, ViewRenderer& view_renderer);

}  // namespace x3drender::pipeline
