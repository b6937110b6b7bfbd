#pragma once

#include <map>
#include <string>
#include <vector>

#include "readers/reader.hpp"
#include "readers/xml/start_tag.hpp"

namespace x3drender::readers {

struct Doctype {
  bool is_html = false;
  /// From its ATTLIST declarations, by element. The document keeps their text.
  std::map<std::string_view, std::vector<StartTag::Attribute>> attribute_defaults;
};

/// Blanks out the DOCTYPE, if there is one, and expands the internal entities that it declares. Lines keep their
/// numbers. Nothing is ever fetched.
Doctype apply_doctype(Document& document, ParseContext& context);

}  // namespace x3drender::readers
