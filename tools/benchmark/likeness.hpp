#pragma once

#include "pipeline/view_setup.hpp"

namespace x3drender::benchmark {

/// Of the places that either RGB picture of the view draws on, the share that differ visibly, and by more than
/// OpenGL's rules explain.
double share_differing(const Image& a, const Image& b, const pipeline::View& view);

}  // namespace x3drender::benchmark
