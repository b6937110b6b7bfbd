#include "readers/classic/odd_names.hpp"

#include <algorithm>

#include "core/text.hpp"
#include "scene/number_list.hpp"

namespace x3drender::readers {
namespace {

constexpr size_t kLongestOddName = 200;

bool ends_a_name(char c) {
  return scene::is_separator(c) || c == '[' || c == ']' || c == '{' || c == '}' || c == '"' || c == '#';
}

/// The number of words before a '{', as the standard reads them; 0 if something else comes first.
int words_before_brace(std::string_view text) {
  int words = 0;
  while (!text.empty() && words <= 2) {
    if (text[0] == '{') return words;
    if (text[0] == '#') {
      text.remove_prefix(std::min(text.find('\n'), text.size()));
    } else if (scene::is_separator(text[0])) {
      text.remove_prefix(1);
    } else if (ends_a_name(text[0])) {
      break;
    } else {
      text.remove_prefix(std::ranges::find_if(text, ends_a_name) - text.begin());
      ++words;
    }
  }
  return 0;
}

}  // namespace

size_t OddNames::define(std::string_view text) {
  if (words_before_brace(text) == 2) return 0;
  const size_t brace = text.substr(0, kLongestOddName).find_first_of("{}");
  if (brace == std::string_view::npos || text[brace] == '}') return 0;
  const std::string_view head = trimmed(text.substr(0, brace));
  const size_t type = head.find_last_of(" \t\r\n\"");
  const std::string_view name = trimmed(head.substr(0, type + 1));
  if (name.data() != text.data() || name.find('\n') != std::string_view::npos) return 0;
  if (name.find(" USE ") != std::string_view::npos || name.find(" DEF ") != std::string_view::npos) return 0;
  if (!name.empty()) names_.insert(name);
  return name.size();
}

size_t OddNames::known(std::string_view text) const {
  for (size_t size = names_.empty() ? 0 : std::min(text.size(), kLongestOddName); size > 0; --size) {
    const bool is_boundary = size == text.size() || ends_a_name(text[size]) || text[size] == '.';
    if (is_boundary && names_.contains(text.substr(0, size))) return size;
  }
  return 0;
}

}  // namespace x3drender::readers
