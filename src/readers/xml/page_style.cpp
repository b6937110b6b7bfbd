#include "readers/xml/page_style.hpp"

#include "core/text.hpp"
#include "scene/css_color.hpp"
#include "scene/number_list.hpp"

namespace x3drender::readers {
namespace {

/// Removes and returns what comes before the first `separator`.
std::string_view take_before(std::string_view& text, char separator) {
  const std::string_view part = text.substr(0, text.find(separator));
  text.remove_prefix(std::min(part.size() + 1, text.size()));
  return trimmed(part);
}

std::string without_css_comments(std::string_view css) {
  std::string plain;
  for (size_t start = css.find("/*"); start != std::string_view::npos; start = css.find("/*")) {
    plain += css.substr(0, start);
    css.remove_prefix(std::min(css.find("*/", start + 2), css.size() - 2) + 2);
  }
  return plain.append(css);
}

void read_page_color(std::string_view value, std::optional<Color>& color) {
  if (const auto c = scene::take_css_color(value)) {
    const auto [r, g, b, a] = *c;
    color = Color{static_cast<float>(r), static_cast<float>(g), static_cast<float>(b), static_cast<float>(a)};
  }
}

void read_background(std::string_view declarations, std::optional<Color>& color) {
  while (!declarations.empty()) {
    std::string_view value = take_before(declarations, ';');
    const std::string_view property = take_before(value, ':');
    if (equal_ignoring_case(property, "background-color") || equal_ignoring_case(property, "background"))
      read_page_color(value, color);
  }
}

/// How specific a simple selector is, from 0 to 2; or -1 if it does not select the element.
int specificity(std::string_view selector, const StartTag& element) {
  const size_t mark = std::min(selector.find_first_of("#."), selector.size());
  if (selector.empty() || (mark > 0 && !equal_ignoring_case(selector.substr(0, mark), element.name))) return -1;
  if (mark == selector.size()) return 0;
  constexpr size_t kLongestList = 200;
  std::string_view names = element.value(selector[mark] == '#' ? "id" : "class").substr(0, kLongestList);
  while (!names.empty()) {
    if (scene::take_word(names) == selector.substr(mark + 1)) return selector[mark] == '#' ? 2 : 1;
  }
  return -1;
}

}  // namespace

std::optional<Color> PageStyle::own_color(const StartTag& element) const {
  std::array<std::optional<Color>, 3> by_specificity;
  read_page_color(element.value("bgcolor"), by_specificity[0]);
  for (const std::string_view sheet : sheets_) {
    const std::string plain = without_css_comments(sheet);
    for (std::string_view css = plain; !css.empty();) {
      std::string_view selectors = take_before(css, '{');
      const std::string_view declarations = take_before(css, '}');
      int highest = -1;
      while (!selectors.empty()) highest = std::max(highest, specificity(take_before(selectors, ','), element));
      if (highest >= 0) read_background(declarations, by_specificity[highest]);
    }
  }
  read_background(element.value("style"), by_specificity[2]);
  return by_specificity[2] ? by_specificity[2] : by_specificity[1] ? by_specificity[1] : by_specificity[0];
}

Color PageStyle::color_behind(const StartTag& element) const {
  Color seen{1, 1, 1};
  for (const StartTag* layer : {&html_, &body_, &element}) {
    const Color c = own_color(*layer).value_or(Color{0, 0, 0, 0});
    seen = {std::lerp(seen.r, c.r, c.a), std::lerp(seen.g, c.g, c.a), std::lerp(seen.b, c.b, c.a)};
  }
  return seen;
}

}  // namespace x3drender::readers
