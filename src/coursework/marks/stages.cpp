#include "coursework/marks/stages.hpp"

#include <algorithm>

#include "coursework/marks/findings.hpp"
#include "coursework/marks/probe_reader.hpp"
#include "coursework/marks/reports.hpp"

namespace x3drender::grading {
namespace {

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

StageReport report_stages(const Roster& roster, const StudentMarks& student) {
  const ProbeReader probes(roster, student);
  StageReport report;
  for (size_t i = 0; i < roster.probes.size(); ++i) {
    if (report.stages.empty() || report.stages.back().name != roster.probes[i].section)
      report.stages.push_back({roster.probes[i].section, true});
    StageResult& stage = report.stages.back();
    if (stage.fails() || probes.passes(i) == true) continue;
    stage.pass = probes.passes(i);
    stage.probe = i;
    if (stage.fails()) stage.cause = probes.cause(i);
  }
  for (size_t i = 0; i < report.stages.size(); ++i) {
    if (!report.stages[i].fails()) continue;
    weigh(roster, student, probes, report.stages[i], report);
    if (report.costs_points() || !report.first) report.first = i;
    if (report.costs_points()) return report;
  }
  report.can_wait = report.first && student.passes() < roster.tasks.size();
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

}  // namespace x3drender::grading
