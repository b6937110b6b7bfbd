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

using Element = PageStyle::Element;
constexpr size_t kMostAncestors = 32;

Element element_of(const StartTag& tag, int parent) {
  return {tag.name, tag.value("id"), tag.value("class"), tag.value("style"), tag.value("bgcolor"), parent};
}

/// `value` may hold a picture and its placing too.
void read_page_color(std::string_view value, std::optional<Color>& color) {
  constexpr size_t kLongestValue = 500;
  value = value.substr(0, kLongestValue);
  if (value.find("gradient(") != std::string_view::npos) return;
  auto c = scene::take_css_color(value);
  while (!c && !scene::take_word(value).empty()) c = scene::take_css_color(value);
  if (c) {
    const auto [r, g, b, a] = *c;
    color = Color{static_cast<float>(r), static_cast<float>(g), static_cast<float>(b), static_cast<float>(a)};
  }
}

void read_background(std::string_view declarations, std::optional<Color>& color) {
  while (!declarations.empty()) {
    std::string_view value = take_before(declarations, ';');
    const std::string_view property = take_before(value, ':');
    if (equal_ignoring_case(property, "background-color") || equal_ignoring_case(property, "background"))
      read_page_color(take_before(value, '!'), color);
  }
}

/// How specific a simple selector is, from 0 to 2; or -1 if it does not select the element.
int specificity(std::string_view selector, const Element& element) {
  const size_t mark = std::min(selector.find_first_of("#."), selector.size());
  if (selector.empty() || (mark > 0 && !equal_ignoring_case(selector.substr(0, mark), element.name))) return -1;
  if (mark == selector.size()) return 0;
  constexpr size_t kLongestList = 200;
  std::string_view names = (selector[mark] == '#' ? element.id : element.classes).substr(0, kLongestList);
  while (!names.empty()) {
    if (scene::take_word(names) == selector.substr(mark + 1)) return selector[mark] == '#' ? 2 : 1;
  }
  return -1;
}

/// The same for `body > .view x3d` and the like. `chain` is the element and then its ancestors.
int specificity(std::string_view selector, std::span<const Element> chain) {
  int highest = -1;
  for (bool is_subject = true; !selector.empty(); is_subject = false) {
    const size_t gap = selector.find_last_of("> \t\r\n");
    const std::string_view part = selector.substr(gap + 1);
    selector = selector.substr(0, gap == std::string_view::npos ? 0 : selector.find_last_not_of("> \t\r\n", gap) + 1);
    while (!is_subject && !chain.empty() && specificity(part, chain[0]) < 0) chain = chain.subspan(1);
    if (chain.empty() || specificity(part, chain[0]) < 0) return -1;
    highest = std::max(highest, specificity(part, chain[0]));
    chain = chain.subspan(1);
  }
  return highest;
}

/// Calls `visit` with the selectors and declarations of each rule that is in no @-rule.
template <class Visit>
void for_each_rule(std::string_view css, Visit visit) {
  while (!css.empty()) {
    std::string_view selectors = take_before(css, '{');
    selectors = trimmed(selectors.substr(selectors.rfind(';') + 1));  // past @import
    if (selectors.starts_with("<!--")) selectors.remove_prefix(4);
    if (!trimmed(selectors).starts_with('@')) {
      visit(selectors, take_before(css, '}'));
      continue;
    }
    for (int depth = 1; depth > 0 && !css.empty(); css.remove_prefix(1))
      depth += int{css[0] == '{'} - int{css[0] == '}'};
  }
}

std::optional<Color> own_color(std::span<const Element> chain, std::string_view css) {
  std::array<std::optional<Color>, 3> by_specificity;
  read_page_color(chain[0].bgcolor, by_specificity[0]);
  for_each_rule(css, [&](std::string_view selectors, std::string_view declarations) {
    int highest = -1;
    while (!selectors.empty()) highest = std::max(highest, specificity(take_before(selectors, ','), chain));
    if (highest >= 0) read_background(declarations, by_specificity[highest]);
  });
  read_background(chain[0].style, by_specificity[2]);
  return by_specificity[2] ? by_specificity[2] : by_specificity[1] ? by_specificity[1] : by_specificity[0];
}

}  // namespace

void PageStyle::open(const StartTag& tag) {
  for (const int outer : {0, 1}) {
    if (equal_ignoring_case(tag.name, elements_[outer].name)) elements_[outer] = element_of(tag, outer - 1);
  }
  // Only these are sure to have end tags.
  constexpr std::string_view kContainers[] = {"div", "section", "main", "article", "figure", "center", "table", "td"};
  const auto is_this = [&](std::string_view name) { return equal_ignoring_case(tag.name, name); };
  if (tag.is_empty || std::ranges::none_of(kContainers, is_this)) return;
  elements_.push_back(element_of(tag, innermost_));
  innermost_ = static_cast<int>(elements_.size()) - 1;
}

void PageStyle::close(std::string_view name) {
  int open = innermost_;
  for (size_t level = 0; open > 1 && level < kMostAncestors; open = elements_[open].parent, ++level) {
    if (!equal_ignoring_case(elements_[open].name, name)) continue;
    innermost_ = elements_[open].parent;
    return;
  }
}

Color PageStyle::color_behind(const StartTag& element, int parent) const {
  constexpr size_t kMostCss = 1 << 18;
  std::vector<Element> chain{element_of(element, parent)};
  while (chain.back().parent > 1 && chain.size() < kMostAncestors) chain.push_back(elements_[chain.back().parent]);
  chain.insert(chain.end(), {elements_[1], elements_[0]});
  std::string css;
  for (const std::string_view sheet : sheets_) css += without_css_comments(sheet.substr(0, kMostCss - css.size()));

  Color seen{1, 1, 1};
  for (size_t layers = 1; layers <= chain.size(); ++layers) {
    const Color c = own_color(std::span(chain).last(layers), css).value_or(Color{0, 0, 0, 0});
    seen = {std::lerp(seen.r, c.r, c.a), std::lerp(seen.g, c.g, c.a), std::lerp(seen.b, c.b, c.a)};
  }
  return seen;
}

}  // namespace x3drender::readers
