// Mistakes that cannot be drawn again, since they depend on the student's rounding or triangles, and are known by
// the pattern that they leave.
#pragma once

#include <string_view>

#include "coursework/compare/gallery.hpp"

namespace x3drender::marking {

/// "cracks", "speckles", "back-faces-show" or "", for what is wrong with `actual` beyond the mistakes of
/// `hypothesis`, whose exhibit's picture is `model`.
std::string_view name_residue(const Gallery& gallery, const Hypothesis& hypothesis, const Image& model,
                              const Image& actual);

}  // namespace x3drender::marking
