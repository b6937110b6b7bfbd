#include "coursework/marks/findings.hpp"

#include <algorithm>

#include "coursework/marks/reports.hpp"

namespace x3drender::grading {

bool is_symptom(const Mistake& mistake) { return mistake.name == "blank" || mistake.name == "missing-shapes"; }

bool is_unexplained(const Mark& mark) {
  return mark.verdict == Verdict::kWrongPicture && (mark.mistakes.empty() || !mark.explained) &&
         std::all_of(mark.mistakes.begin(), mark.mistakes.end(), is_lack);
}

std::vector<std::string> causes_of(const Mark& mark) {
  if (!was_judged(mark.verdict) && mark.mistakes.empty()) return {mark.message};
  std::vector<std::string> causes;
  for (const Mistake& mistake : mark.mistakes) {
    if (!mistake.alternative && !is_symptom(mistake)) causes.push_back(mistake_label(mistake));
  }
  return causes;
}

std::vector<Finding> findings_of(const Roster& roster, const StudentMarks& student) {
  std::vector<Finding> findings;
  Finding unexplained{std::string(describe(Verdict::kWrongPicture).name),
                      language::say(roster.language, {"report.unexplained"})};
  const auto add = [&](const std::string& label, const std::string& advice, size_t task) {
    auto found = std::find_if(findings.begin(), findings.end(),
                              [&](const Finding& f) { return f.label == label && f.advice == advice; });
    if (found == findings.end()) found = findings.insert(findings.end(), {label, advice});
    found->tasks.push_back(task);
  };
  for (size_t task = 0; task < student.marks.size(); ++task) {
    const Mark& mark = student.marks[task];
    const std::string verdict(describe(mark.verdict).name);
    if (mark.verdict == Verdict::kPass) continue;
    if (is_unexplained(mark)) {
      unexplained.tasks.push_back(task);
    } else if (mark.mistakes.empty()) {
      // A crash's message tells one bug from another; the rest would differ only by the scene.
      const bool own_words = mark.verdict == Verdict::kCrash || mark.verdict == Verdict::kImportError;
      add(verdict,
          own_words ? mark.message_in(roster.language) : language::say(roster.language, {"verdict." + verdict}), task);
    }
    for (const Mistake& mistake : mark.mistakes) {
      const bool follows_from_stub = is_symptom(mistake) && mark.mistakes.front().name == "not-implemented";
      if (!mistake.alternative && !follows_from_stub)
        add(mistake_label(mistake), advice_in(roster.language, mistake), task);
    }
  }
  std::stable_sort(findings.begin(), findings.end(), [](auto& a, auto& b) { return a.tasks.size() > b.tasks.size(); });
  if (!unexplained.tasks.empty()) findings.push_back(std::move(unexplained));
  return findings;
}

}  // namespace x3drender::grading
