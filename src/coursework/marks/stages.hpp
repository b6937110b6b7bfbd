// Which stages of a student's pipeline work, and what to fix first.
#pragma once

#include "coursework/marks/probe_reader.hpp"

namespace x3drender::grading {

struct StageResult {
  std::string name;
  std::optional<bool> pass;  // nothing if it cannot be judged until an earlier stage is mended
  size_t probe = 0;          // the one that fails, among the roster's
  std::optional<Mistake> cause;

  bool works() const { return pass.value_or(false); }
  bool fails() const { return !pass.value_or(true); }
};

struct StageReport {
  std::vector<StageResult> stages;
  std::optional<size_t> first;  // of the failing stages, the earliest that a wrong scene needs
  /// The tasks in which nothing else is known to be wrong, and the others that it spoils.
  std::vector<size_t> mended, spoilt;
  bool can_wait = false;  // no failing stage costs points, and something else does

  const StageResult* fix_first() const { return first ? &stages[*first] : nullptr; }
  bool costs_points() const { return !mended.empty() || !spoilt.empty(); }
  const char* heading_key() const { return can_wait ? "report.fix-later" : "report.fix-first"; }
};

StageReport report_stages(const Roster& roster, const StudentMarks& student);
/// A tick, a cross or a question mark.
std::string_view stage_sign(const StageResult& stage);
/// Takes from the scenes the names that, as the probes show, are only likenesses of the first thing to fix.
void blame_first_stage(const Roster& roster, StudentMarks& student);
/// The stage's name, unless the program fails before any stage.
std::string stage_heading(const Roster& roster, const StudentMarks& student, const StageResult& stage);
/// What to look at in a failing stage.
std::string stage_advice(const Roster& roster, const StudentMarks& student, const StageResult& stage);
/// What mending the first stage would do: sentences, each with the tasks that it leads up to.
std::vector<std::pair<std::string, std::vector<size_t>>> outlook(Language language, const StageReport& report);

}  // namespace x3drender::grading
