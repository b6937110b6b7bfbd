// Reading numbers, which is most of the time spent on a large file. No locale has any effect on it.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/workers.hpp"
#include "scene/value.hpp"

namespace x3drender::scene {

/// White space and commas separate values alike.
constexpr bool is_separator(char c) { return static_cast<unsigned char>(c) <= ' ' || c == ','; }

/// Removes the first word from `text`, and returns it. Empty if there is none.
std::string_view take_word(std::string_view& text);

/// A whole word. NaN and infinity, as C libraries print them, are numbers too.
std::optional<double> parse_real(std::string_view word);

/// The size of the decimal or hexadecimal number that `word` starts with, or 0. A number ends at the first character
/// that cannot continue it.
size_t number_size(std::string_view word);

struct NumbersApart {
  std::string text;
  std::string_view first_word;  // of those that were divided, as it was
};
/// With spaces put into words such as "1-2" and ".5.5", which minifiers write. Nothing if there are none.
std::optional<NumbersApart> with_numbers_apart(std::string_view text);

/// Text cut into pieces whose words have been counted, so that they can be converted in parallel, each to its place.
class NumberList {
 public:
  NumberList(std::string_view text, const Workers& workers);
  size_t size() const { return size_; }

  struct Result {
    Value value;
    std::string_view bad_word;  // the first that is not a number, if any
  };
  /// The first `count` numbers. A bad word becomes `kUnreadReal`.
  Result reals(size_t count) const;
  /// A bad word becomes `kUnreadInteger`. Hexadecimal numbers, and pixels, may fill all 32 bits.
  Result integers(size_t count, bool are_pixels) const;

 private:
  struct Piece {
    std::string_view text;
    size_t first = 0;  // the index of its first word
  };
  template <typename T, typename Convert>
  Result convert_all(size_t count, Convert convert) const;

  const Workers& workers_;
  std::string_view text_;
  std::vector<Piece> pieces_;  // none if the text is short
  size_t size_ = 0;
};

}  // namespace x3drender::scene
