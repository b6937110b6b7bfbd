#include "coursework/marks/stages.hpp"

#include <algorithm>

#include "coursework/compare/mistakes.hpp"
#include "coursework/marks/probe_table.hpp"
#include "coursework/marks/reports.hpp"

namespace x3drender::grading {
namespace {

constexpr std::string_view kScreenMistakes =
    "half-scale double-scale x-flipped y-flipped screen-offset screen-scale no-homogeneous-divide";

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
  if (passed_probe == "projection") return kScreenMistakes;
  return passed_probe == "camera" ? "camera-inverted" : "";
}

class ProbeReader {
 public:
  ProbeReader(const Roster& roster, const StudentMarks& student) : roster_(roster), marks_(student.probe_marks) {
    for (size_t i = 0; i < marks_.size(); ++i) passes_.push_back(has_probe_results(student) ? judge(i) : std::nullopt);
  }

  std::optional<bool> passes(size_t probe) const { return passes_[probe]; }

  /// Whether this probe fails, and a scene needs it, or another that fails in the same way.
  bool stands_in_the_way(size_t probe, const std::vector<std::string>& needed) const {
    for (size_t i = probe; i < passes_.size() && passes_[probe] == false; ++i) {
      const auto echo = echoes_.find(i);
      if ((i == probe || (echo != echoes_.end() && echo->second == probe)) && holds(needed, roster_.probes[i].name))
        return true;
    }
    return false;
  }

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

  std::optional<bool> judge(size_t probe) {
    if (marks_[probe].verdict == Verdict::kPass) return true;
    const Probe* known = probe_named(roster_.probes[probe].name);
    const std::string_view needs = known != nullptr ? known->needs : "";
    const std::vector<std::string> causes = causes_of(marks_[probe]);
    for (size_t earlier = 0; earlier < probe; ++earlier) {
      if (is_listed(roster_.probes[earlier].name, needs) && blocks(earlier)) return {};
      if (passes_[earlier] != false) continue;
      // One bug is told once. The first 3D probe is drawn by the 2D routine in most forks, but not in all.
      const std::vector<std::string> told = causes_of(marks_[earlier]);
      if (!(causes.empty() ? probe == 1 && told.empty() : holds(told, causes.front()))) continue;
      echoes_[probe] = earlier;
      return {};
    }
    return false;
  }

  const Roster& roster_;
  const std::vector<Mark>& marks_;
  std::vector<std::optional<bool>> passes_;
  std::map<size_t, size_t> echoes_;  // for a probe that fails only as an earlier one does, that one
};

/// Whether the scene may show this stage's fault under another name: a shape that is misplaced for no known reason
/// often passes for one that is shifted or scaled.
bool has_likenesses(const StageResult& stage) {
  return is_listed(stage.name, "screen projection camera model hierarchy") &&
         (!stage.cause || is_symptom(*stage.cause) || is_listed(stage.cause->name, "screen-offset screen-scale"));
}

bool is_likeness(const std::string& name) { return is_listed(name, kScreenMistakes) || name == "fov-diagonal"; }

/// Fills in which tasks a failing stage spoils, and which of those it alone does.
void weigh(const Roster& roster, const StudentMarks& student, const ProbeReader& probes, const StageResult& stage,
           StageReport& report) {
  std::vector<std::string> of_probe = causes_of(student.probe_marks[stage.probe]);
  of_probe.resize(std::min<size_t>(of_probe.size(), 1));
  // A fault that spares some scenes of its stage cannot be taken for the cause of whatever is wrong in the rest.
  bool spoils_all = of_probe.empty() || has_likenesses(stage);
  for (size_t task = 0; task < roster.tasks.size(); ++task) {
    const std::optional<Figures>& figures = student.marks[task].figures;
    if (figures && figures->wrong_pixels == 0 && probes.stands_in_the_way(stage.probe, roster.tasks[task].probes))
      spoils_all = false;
  }
  if (stage.cause) of_probe.push_back(mistake_label(*stage.cause));
  report.mended = report.spoilt = {};
  for (size_t task = 0; task < roster.tasks.size(); ++task) {
    const Mark& mark = student.marks[task];
    if (mark.verdict == Verdict::kPass) continue;
    const std::vector<std::string>& tried_by = roster.tasks[task].probes;
    const bool needed = probes.stands_in_the_way(stage.probe, tried_by);
    std::vector<std::string> others = causes_of(mark);
    const bool named = std::erase_if(others, [&](const std::string& cause) { return holds(of_probe, cause); }) > 0;
    const bool alike = needed && has_likenesses(stage) && (std::erase_if(others, is_likeness) > 0 || mark.had_likeness);
    if (!named && !alike && !(needed && (others.empty() || is_unexplained(mark)))) continue;
    bool alone =
        others.empty() && (alike || (needed && spoils_all) || (named && (mark.explained || !was_judged(mark.verdict))));
    for (size_t other = 0; other < roster.probes.size(); ++other) {
      if (other != stage.probe && probes.stands_in_the_way(other, tried_by)) alone = false;
    }
    (alone ? report.mended : report.spoilt).push_back(task);
  }
}

/// Where in the student's own files the traceback of a crash ends; empty if it does not say.
std::string place_of_crash(const std::string& log) {
  constexpr std::string_view kStart = "File \"<submission>/", kMiddle = "\", line ";
  const size_t start = log.rfind(kStart), middle = log.find(kMiddle, start);
  if (middle == std::string::npos) return "";
  const size_t file = start + kStart.size(), line = middle + kMiddle.size();
  return " (" + log.substr(file, middle - file) + ":" +
         log.substr(line, log.find_first_not_of("0123456789", line) - line) + ")";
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
    weigh(roster, student, probes, report.stages[i], report);
    const bool matters = !report.mended.empty() || !report.spoilt.empty();
    if (matters || !report.first) report.first = i;
    if (matters) break;
  }
  return report;
}

std::string_view stage_sign(const StageResult& stage) { return !stage.pass ? "?" : *stage.pass ? "✓" : "✗"; }

void blame_first_stage(const Roster& roster, StudentMarks& student) {
  const StageReport report = report_stages(roster, student);
  const StageResult* first = report.fix_first();
  if (first == nullptr || !has_likenesses(*first)) return;
  std::vector<size_t> tasks = report.mended;
  tasks.insert(tasks.end(), report.spoilt.begin(), report.spoilt.end());
  for (const size_t task : tasks) {
    std::vector<Mistake>& mistakes = student.marks[task].mistakes;
    if (!holds(roster.tasks[task].probes, roster.probes[first->probe].name) ||
        std::erase_if(mistakes, [](const Mistake& m) { return !m.alternative && is_likeness(m.name); }) == 0)
      continue;
    std::erase_if(mistakes, [](const Mistake& m) { return m.alternative; });
    student.marks[task].had_likeness = true;
    if (first->cause && !is_symptom(*first->cause)) mistakes.insert(mistakes.begin(), *first->cause);
  }
}

std::string stage_heading(const Roster& roster, const StudentMarks& student, const StageResult& stage) {
  const auto fails_to_run = [&](const Mark& mark) {
    return !was_judged(mark.verdict) && mark.message == student.probe_marks.front().message;
  };
  const bool never_runs = std::all_of(student.probe_marks.begin(), student.probe_marks.end(), fails_to_run);
  return language::say(roster.language, {never_runs ? "report.never-runs" : "stage." + stage.name});
}

std::string stage_advice(const Roster& roster, const StudentMarks& student, const StageResult& stage) {
  const Mark& mark = student.probe_marks[stage.probe];
  if (!was_judged(mark.verdict) && !stage.cause) return mark.message_in(roster.language) + place_of_crash(mark.log);
  if (stage.cause && !is_symptom(*stage.cause)) return advice_in(roster.language, *stage.cause);
  const std::string hint = language::say(roster.language, {"hint." + stage.name});
  // By a later stage, the program has shown that it can draw.
  const bool never_drew = stage.cause && stage.cause->name == "blank" && is_listed(stage.name, "2d-fill screen");
  return never_drew ? advice_in(roster.language, *stage.cause) + " " + hint : hint;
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
