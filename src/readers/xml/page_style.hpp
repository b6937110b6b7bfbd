#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "readers/xml/start_tag.hpp"
#include "x3drender/math.hpp"

namespace x3drender::readers {

/// Enough of CSS to find the colour behind a scene: elements' own styles, and rules that select by type, id or class.
class PageStyle {
 public:
  struct Element {
    std::string_view name, id, classes, style, bgcolor;
    int parent = -1;
  };

  void add_sheet(std::string_view css) { sheets_.push_back(css); }
  /// Call these for the page's own tags, in order.
  void open(const StartTag& tag);
  void close(std::string_view name);
  int innermost() const { return innermost_; }

  /// White unless the element, or one around it, has a plain colour. `parent` is what `innermost` was at its tag.
  Color color_behind(const StartTag& element, int parent) const;

 private:
  std::vector<std::string_view> sheets_;
  std::vector<Element> elements_{{"html"}, {"body", {}, {}, {}, {}, 0}};  // a page may leave their tags out
  int innermost_ = 1;
};

}  // namespace x3drender::readers
