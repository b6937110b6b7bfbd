#include "coursework/language/texts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace x3drender::language {
namespace {

const Text* find_text(Language language, std::string_view key) {
  const std::span<const Text> texts = language == Language::kPortuguese ? portuguese_texts() : english_texts();
  const auto found = std::find_if(texts.begin(), texts.end(), [&](const Text& text) { return text.key == key; });
  return found != texts.end() ? &*found : nullptr;
}

}  // namespace

bool is_known(const Phrase& phrase) { return find_text(Language::kEnglish, phrase.key) != nullptr; }

std::string say(Language language, const Phrase& phrase) {
  const Text* found = find_text(language, phrase.key);
  if (found == nullptr) throw std::logic_error("there is no text for " + phrase.key);
  const std::string_view text = found->text;
  std::string said;
  for (size_t i = 0; i < text.size(); ++i) {
    if (text[i] != '{' || i + 2 >= text.size() || text[i + 2] != '}') {
      said += text[i];
      continue;
    }
    if (const size_t index = text[i + 1] - '0'; index < phrase.values.size()) said += phrase.values[index];
    i += 2;
  }
  while (said.ends_with(' ')) said.pop_back();  // before a last value that is empty
  return said;
}

std::string say_all(Language language, std::span<const Phrase> phrases) {
  std::string text;
  for (const Phrase& phrase : phrases) {
    const std::string said = say(language, phrase);
    text += text.empty() || said.starts_with('\n') ? said : " " + said;
  }
  return text;
}

std::string Speaker::number(double value) const {
  std::string text = fmt::format("{}", value);
  std::replace(text.begin(), text.end(), '.', say(language_, {"decimal-mark"}).front());
  return text;
}

/// The nudge keeps a half, such as 0.285, from falling short of itself in binary.
std::string Speaker::percent(double share) { return fmt::format("{}%", std::lround(100 * share + 1e-9)); }

}  // namespace x3drender::language
