// Finding the scene in a web page.
#pragma once

#include <optional>
#include <string_view>

#include "readers/reader.hpp"

namespace x3drender::readers {

/// Nothing if the document is plain XML. Otherwise its comments and what it says as a page are filled in, and this is
/// the text from the chosen scene's start tag on; or empty, if the page only names its scene. Throws `Error`.
std::optional<std::string_view> find_scene_in_page(Document& document, bool has_html_doctype, ParseContext& context);

}  // namespace x3drender::readers
