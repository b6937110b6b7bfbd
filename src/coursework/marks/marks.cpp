#include "coursework/marks/marks.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace x3drender::grading {
namespace {

/// In the order of `Verdict`.
constexpr std::array<VerdictDescription, 14> kVerdicts{{
    {"pass"},
    {"wrong-picture"},
    {"wrong-matrices"},
    {"wrong-size"},
    {"missing-picture"},
    {"missing-matrices"},
    {"corrupt-picture"},
    {"crash"},
    {"import-error"},
    {"timeout"},
    {"out-of-memory"},
    {"too-much-output"},
    {"too-many-processes"},
    {"cannot-start"},
}};
static_assert(kVerdicts.size() == static_cast<size_t>(Verdict::kCannotStart) + 1);

}  // namespace

double to_hundredths(double points) { return std::round(points * 100) / 100; }

const VerdictDescription& describe(Verdict verdict) { return kVerdicts[static_cast<size_t>(verdict)]; }

std::optional<Verdict> verdict_named(std::string_view name) {
  for (size_t i = 0; i < kVerdicts.size(); ++i) {
    if (kVerdicts[i].name == name) return static_cast<Verdict>(i);
  }
  return {};
}

double TaskHeading::earned(const Mark& mark) const {
  return to_hundredths(partial_credit || mark.verdict == Verdict::kPass ? points * mark.score : 0);
}

void Mark::say(const Phrase& phrase) {
  wording.push_back(phrase);
  message = language::say_all(Language::kEnglish, wording);
}

std::string Mark::message_in(Language language) const {
  if (language == Language::kEnglish) return message;
  if (!wording.empty()) return language::say_all(language, wording);
  return language::say(language, {"verdict." + std::string(describe(verdict).name)});
}

const Override* StudentMarks::override_of(std::string_view scene) const {
  const auto found = std::find_if(overrides.begin(), overrides.end(), [&](auto& o) { return o.scene == scene; });
  return found != overrides.end() ? &*found : nullptr;
}

size_t StudentMarks::passes() const {
  return std::count_if(marks.begin(), marks.end(), [](const Mark& mark) { return mark.verdict == Verdict::kPass; });
}

}  // namespace x3drender::grading
