#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "readers/xml/start_tag.hpp"
#include "x3drender/math.hpp"

namespace x3drender::readers {

/// Enough of CSS to find the colour behind a scene: an element's own style, and rules that name its type, id or class.
class PageStyle {
 public:
  void add_sheet(std::string_view css) { sheets_.push_back(css); }
  void set_html(const StartTag& tag) { html_ = tag; }
  void set_body(const StartTag& tag) { body_ = tag; }

  /// White unless the element, the body or the page has a plain colour.
  Color color_behind(const StartTag& element) const;

 private:
  std::optional<Color> own_color(const StartTag& element) const;

  std::vector<std::string_view> sheets_;
  StartTag html_{"html"}, body_{"body"};
};

}  // namespace x3drender::readers
