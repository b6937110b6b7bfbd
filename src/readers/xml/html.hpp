// What reading a web page takes from the HTML standard. A whole HTML5 parser would not do for the scene itself: it
// takes <Box/> for a tag left open, which no author means, and puts no bound on depth or work.
#pragma once

#include <string>
#include <string_view>

#include "x3drender/diagnostics.hpp"

namespace x3drender::readers {

/// In any capitals. Not those that X3D has too: head, meta, param and script.
bool is_html_element(std::string_view name);
/// Whether its content is text, in which '<' starts no tag.
bool is_raw_text_element(std::string_view name);
/// The offset of the element's end tag in `text`, or the size of `text`.
size_t find_end_tag(std::string_view text, std::string_view name);

/// An attribute's value with its character references expanded, by Gumbo. Throws `Error` if that is not installed.
std::string with_html_references_expanded(std::string_view value, const SourceLocation& where);

}  // namespace x3drender::readers
