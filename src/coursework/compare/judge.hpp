// What `compare` and the diagnoser's own comparison share.
#pragma once

#include <functional>

#include "coursework/compare/minification.hpp"
#include "x3drender/compare.hpp"

namespace x3drender::marking {

/// `minification` is empty, or gives null, if the scene is not known. It is asked only when needed.
Comparison judge(const Image& expected, const Image& actual, const CompareOptions& options,
                 const std::function<const Minification*()>& minification);

/// Fails the comparison for want of this.
void add_lack(Comparison& comparison, Requirement requirement);

}  // namespace x3drender::marking
