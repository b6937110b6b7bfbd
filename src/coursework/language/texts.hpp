// Everything that advice and reports say, in each language. Marks keep phrases and not sentences, so that they can be
// reported in another language without being marked again.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "x3drender/language.hpp"

namespace x3drender::language {

/// `text` has {0}, {1} and so on where a phrase's values go.
struct Text {
  std::string_view key, text;
};

std::span<const Text> english_texts();
std::span<const Text> portuguese_texts();

struct Phrase {
  std::string key;
  std::vector<std::string> values{};
  bool operator==(const Phrase&) const = default;
};

/// False for a key from a later release.
bool is_known(const Phrase& phrase);
/// Throws `std::logic_error` for an unknown key.
std::string say(Language language, const Phrase& phrase);
/// With spaces between them, except before one that starts a line.
std::string say_all(Language language, std::span<const Phrase> phrases);

/// Says things in one language.
class Speaker {
 public:
  explicit Speaker(Language language) : language_(language) {}

  Language language() const { return language_; }
  /// Numbers are written as the language writes them.
  template <class... Values>
  std::string operator()(std::string key, const Values&... values) const {
    return say(language_, {std::move(key), {text_of(values)...}});
  }
  /// The text under `key` + ".one" or `key` + ".many".
  std::string counted(const std::string& key, size_t count) const {
    return (*this)(key + (count == 1 ? ".one" : ".many"), count);
  }
  std::string number(double value) const;
  /// A share from 0 to 1, rounded to a whole percentage.
  static std::string percent(double share);

 private:
  template <class Value>
  std::string text_of(const Value& value) const {
    if constexpr (std::is_arithmetic_v<Value>) {
      return number(static_cast<double>(value));
    } else {
      return std::string(value);
    }
  }

  Language language_;
};

}  // namespace x3drender::language
