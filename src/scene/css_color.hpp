#pragma once

#include <array>
#include <optional>
#include <string_view>

namespace x3drender::scene {

/// Removes a CSS colour from the front of `text`: a name, #rgb, #rrggbb or rgb(), each also with alpha. Gives red,
/// green, blue and alpha from 0 to 1, or nothing, and then leaves `text` as it was.
std::optional<std::array<double, 4>> take_css_color(std::string_view& text);

}  // namespace x3drender::scene
