#include "coursework/marks/stages.hpp"

#include <algorithm>

#include "coursework/compare/mistakes.hpp"
#include "coursework/marks/probe_table.hpp"
#include "coursework/marks/reports.hpp"

namespace x3drender::grading {
namespace {

/// True of the picture, but no cause.
bool is_symptom(const Mistake& mistake) { return mistake.name == "blank" || mistake.name == "missing-shapes"; }

/// Wrong for a reason that none of its mistakes gives.
bool is_unexplained(const Mark& mark) {
  return mark.verdict == Verdict::kWrongPicture && (mark.mistakes.empty() || !mark.explained) &&
         std::all_of(mark.mistakes.begin(), mark.mistakes.end(), is_lack);
}

/// The labels of a mark's causes; if the program failed, how it did.
std::vector<std::string> causes_of(const Mark& mark) {
  if (!was_judged(mark.verdict) && mark.mistakes.empty()) return {mark.message};
  std::vector<std::string> causes;
  for (const Mistake& mistake : mark.mistakes) {
    if (!mistake.alternative && !is_symptom(mistake)) causes.push_back(mistake_label(mistake));
  }
  return causes;
}

bool holds(const std::vector<std::string>& list, std::string_view item) {
  return std::find(list.begin(), list.end(), item) != list.end();
}

bool is_listed(const std::string& word, std::string_view words) {
  return (" " + std::string(words) + " ").find(" " + word + " ") != std::string::npos;
}

std::string_view mistakes_ruled_out_by(std::string_view passed_probe) {
  if (passed_probe == "projection")
    return "half-scale double-scale x-flipped y-flipped screen-offset screen-scale no-homogeneous-divide";
  return passed_probe == "camera" ? "camera-inverted" : "";
}

class ProbeReader {
 public:
  ProbeReader(const Roster& roster, const StudentMarks& student) : roster_(roster), marks_(student.probe_marks) {
    for (size_t i = 0; i < marks_.size(); ++i) passes_.push_back(has_probe_results(student) ? judge(i) : std::nullopt);
  }

  std::optional<bool> passes(size_t probe) const { return passes_[probe]; }

  /// A picture is diagnosed alone, but here the probes that passed have ruled some of its likenesses out.
  std::optional<Mistake> cause(size_t probe) const {
    const std::vector<Mistake>& mistakes = marks_[probe].mistakes;
    if (mistakes.empty()) return {};
    if (roster_.probes[probe].name == "headlight" && mistakes.front().name == "blank")
      return marking::mistake_named("diffuse-ignored");  // the same triangles showed when they glowed
    const auto found = std::find_if(mistakes.begin(), mistakes.end(),
                                    [&](const Mistake& mistake) { return !is_ruled_out(mistake, probe); });
    return found != mistakes.end() ? std::optional(*found) : std::nullopt;
  }

 private:
  bool is_ruled_out(const Mistake& mistake, size_t probe) const {
    for (size_t earlier = 0; earlier < probe; ++earlier) {
      if (passes_[earlier] == true && is_listed(mistake.name, mistakes_ruled_out_by(roster_.probes[earlier].name)))
        return true;
    }
    return false;
  }

  /// Later probes take either field of view, so a wrong one alone does not hide them.
  bool blocks(size_t probe) const {
    return passes_[probe] != true &&
           !(marks_[probe].explained && causes_of(marks_[probe]) == std::vector<std::string>{"fov-diagonal"});
  }

  std::optional<bool> judge(size_t probe) const {
    if (marks_[probe].verdict == Verdict::kPass) return true;
    const Probe* known = probe_named(roster_.probes[probe].name);
    const std::string_view needs = known != nullptr ? known->needs : "";
    const std::vector<std::string> causes = causes_of(marks_[probe]);
    for (size_t earlier = 0; earlier < probe; ++earlier) {
      if (is_listed(roster_.probes[earlier].name, needs) && blocks(earlier)) return {};
      if (passes_[earlier] != false) continue;
      // One bug is told once. The first 3D probe is drawn by the 2D routine in most forks, but not in all.
      const std::vector<std::string> told = causes_of(marks_[earlier]);
      if (causes.empty() ? probe == 1 : holds(told, causes.front())) return {};
    }
    return false;
  }

  const Roster& roster_;
  const std::vector<Mark>& marks_;
  std::vector<std::optional<bool>> passes_;
};

/// Fills in which tasks a failing stage spoils, and which of those it alone does.
void weigh(const Roster& roster, const StudentMarks& student, const ProbeReader& probes, size_t probe,
           StageReport& report) {
  const std::vector<std::string> of_probe = causes_of(student.probe_marks[probe]);
  const std::optional<Mistake> cause = probes.cause(probe);
  report.mended = report.spoilt = {};
  for (size_t task = 0; task < roster.tasks.size(); ++task) {
    const Mark& mark = student.marks[task];
    if (mark.verdict == Verdict::kPass) continue;
    const std::vector<std::string> causes = causes_of(mark), &needed = roster.tasks[task].probes;
    const bool named =
        (!of_probe.empty() && holds(causes, of_probe.front())) || (cause && holds(causes, mistake_label(*cause)));
    if (!named && !((causes.empty() || is_unexplained(mark)) && holds(needed, roster.probes[probe].name))) continue;
    bool alone = named ? causes.size() == 1 && (mark.explained || !was_judged(mark.verdict))
                       : of_probe.empty() && causes.empty();
    for (size_t other = 0; other < roster.probes.size(); ++other) {
      if (other != probe && probes.passes(other) == false && holds(needed, roster.probes[other].name)) alone = false;
    }
    (alone ? report.mended : report.spoilt).push_back(task);
  }
}

}  // namespace

bool has_probe_results(const StudentMarks& student) {
  return !student.probe_marks.empty() && student.probe_marks.front().wording != Wording{{"result.no-program"}};
}

StageReport report_stages(const Roster& roster, const StudentMarks& student) {
  const ProbeReader probes(roster, student);
  StageReport report;
  for (size_t i = 0; i < roster.probes.size(); ++i) {
    if (report.stages.empty() || report.stages.back().name != roster.probes[i].section)
      report.stages.push_back({roster.probes[i].section, true});
    StageResult& stage = report.stages.back();
    if (stage.pass == false || probes.passes(i) == true) continue;
    stage.pass = probes.passes(i);
    stage.probe = i;
    if (stage.pass == false) stage.cause = probes.cause(i);
  }
  for (size_t i = 0; i < report.stages.size(); ++i) {
    if (report.stages[i].pass != false) continue;
    weigh(roster, student, probes, report.stages[i].probe, report);
    const bool matters = !report.mended.empty() || !report.spoilt.empty();
    if (matters || !report.first) report.first = i;
    if (matters) break;
  }
  return report;
}

std::string_view stage_sign(const StageResult& stage) { return !stage.pass ? "?" : *stage.pass ? "✓" : "✗"; }

std::string stage_advice(const Roster& roster, const StudentMarks& student, const StageResult& stage) {
  const Mark& mark = student.probe_marks[stage.probe];
  if (!was_judged(mark.verdict) && !stage.cause) return mark.message_in(roster.language);
  if (stage.cause && !is_symptom(*stage.cause)) return advice_in(roster.language, *stage.cause);
  const std::string hint = language::say(roster.language, {"hint." + stage.name});
  return stage.cause && stage.cause->name == "blank" ? advice_in(roster.language, *stage.cause) + " " + hint : hint;
}

std::vector<std::pair<std::string, std::vector<size_t>>> outlook(Language language, const StageReport& report) {
  const language::Speaker say(language);
  std::vector<std::pair<std::string, std::vector<size_t>>> sentences;
  const auto add = [&](const char* key, const std::vector<size_t>& tasks) {
    if (!tasks.empty()) sentences.emplace_back(say(key, say.counted("report.scenes", tasks.size())), tasks);
  };
  add("report.would-mend", report.mended);
  add(report.mended.empty() ? "report.spoils" : "report.also-spoils", report.spoilt);
  if (sentences.empty()) sentences.push_back({say("report.mends-none"), {}});
  return sentences;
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
