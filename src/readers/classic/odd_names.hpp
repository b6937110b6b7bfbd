// Exporters write an object's name after DEF as it is, with any spaces, brackets, quotes or '#' in it.
#pragma once

#include <string_view>
#include <unordered_set>

namespace x3drender::readers {

/// The text given to each function starts at the name. They return 0 where the standard's reading holds.
class OddNames {
 public:
  /// The size of the name in `NAME Type {`.
  size_t define(std::string_view text);
  /// The size of the longest name so far that the text starts with.
  size_t known(std::string_view text) const;

 private:
  std::unordered_set<std::string_view> names_;
};

}  // namespace x3drender::readers
