#include "readers/xml/html.hpp"

#include <gumbo.h>

#include <sonames.hpp>

#include "core/shared_library.hpp"
#include "core/text.hpp"

namespace x3drender::readers {
namespace {

/// Each of `names` stands between spaces.
bool is_among(std::string_view names, std::string_view name) {
  constexpr size_t kLongestName = 12;
  return name.size() <= kLongestName && names.find(" " + lower_case(name) + " ") != std::string_view::npos;
}

}  // namespace

bool is_html_element(std::string_view name) {
  return is_among(
      " a abbr address area article aside audio b base big blockquote body br button canvas caption center cite code"
      " col colgroup dd del details dialog div dl dt em embed fieldset figcaption figure font footer form h1 h2 h3 h4 "
      "h5"
      " h6 header hr html i iframe img input ins kbd label legend li link main map mark menu nav noscript object ol"
      " optgroup option output p picture pre progress q s section select slot small source span strong style sub "
      "summary"
      " sup table tbody td template textarea tfoot th thead title tr track tt u ul var video wbr xmp ",
      name);
}

bool is_raw_text_element(std::string_view name) {
  return is_among(" iframe noscript script style template textarea title xmp ", name);
}

size_t find_end_tag(std::string_view text, std::string_view name) {
  size_t at = text.find("</");
  while (at != std::string_view::npos && !equal_ignoring_case(text.substr(at + 2, name.size()), name))
    at = text.find("</", at + 2);
  return std::min(at, text.size());
}

std::string with_html_references_expanded(std::string_view value, const SourceLocation& where) {
  static const SharedLibrary gumbo(X3DRENDER_GUMBO_SONAME, "an entity in a web page", where);
  std::string markup = "<html a=\"";
  for (const char c : value) markup += c == '"' ? "&quot;" : std::string(1, c);
  markup += "\">";

  GumboOptions options = *X3DRENDER_FUNCTION(gumbo, kGumboDefaultOptions);
  options.max_errors = 0;
  const auto destroy = X3DRENDER_FUNCTION(gumbo, gumbo_destroy_output);
  const auto attribute_named = X3DRENDER_FUNCTION(gumbo, gumbo_get_attribute);
  GumboOutput* output = X3DRENDER_FUNCTION(gumbo, gumbo_parse_with_options)(&options, markup.data(), markup.size());
  const GumboAttribute* attribute = attribute_named(&output->root->v.element.attributes, "a");
  std::string expanded(attribute != nullptr ? attribute->value : value);
  destroy(&options, output);
  return expanded;
}

}  // namespace x3drender::readers
