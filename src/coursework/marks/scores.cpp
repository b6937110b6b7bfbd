#include "coursework/marks/scores.hpp"

#include <algorithm>

namespace x3drender::grading {
namespace {

double unweighted_points(const Roster& roster, const std::string& section) {
  double points = 0;
  for (const TaskHeading& task : roster.tasks) points += task.section == section ? to_hundredths(task.points) : 0;
  return points;
}

double section_points(const Roster& roster, const std::string& section) {
  return to_hundredths(unweighted_points(roster, section) * weight_per_point(roster, section));
}

}  // namespace

std::vector<std::string> section_titles(const Roster& roster) {
  std::vector<std::string> titles;
  for (const TaskHeading& task : roster.tasks) {
    if (std::find(titles.begin(), titles.end(), task.section) == titles.end()) titles.push_back(task.section);
  }
  return titles;
}

double weight_per_point(const Roster& roster, const std::string& section) {
  const auto weight = roster.weights.find(section);
  if (weight == roster.weights.end()) return 1;
  const double points = unweighted_points(roster, section);
  return points > 0 ? weight->second / points : 1;
}

double full_points(const Roster& roster) {
  double total = 0;
  for (const std::string& title : section_titles(roster)) total += section_points(roster, title);
  return to_hundredths(total);
}

std::optional<double> worth_of(const Roster& roster, const std::string& scene) {
  if (scene.empty()) return full_points(roster);
  const auto task = std::find_if(roster.tasks.begin(), roster.tasks.end(), [&](auto& t) { return t.name == scene; });
  return task != roster.tasks.end() ? std::optional(task->points) : std::nullopt;
}

Override rescaled(Override row, const Roster& roster) {
  const std::optional<double> worth = worth_of(roster, row.scene);
  if (!row.points || !worth || !row.out_of || !(*row.out_of > 0)) return row;
  row.points = to_hundredths(*row.points * *worth / *row.out_of);
  row.out_of = worth;
  return row;
}

Scores score(const Roster& roster, const StudentMarks& student) {
  const auto overridden = [&](std::string_view scene, double automatic) {
    const Override* row = student.override_of(scene);
    return to_hundredths(row != nullptr ? row->points.value_or(automatic) : automatic);
  };
  Scores scores;
  for (size_t i = 0; i < roster.tasks.size(); ++i)
    scores.earned.push_back(overridden(roster.tasks[i].name, roster.tasks[i].earned(student.marks[i])));
  for (const std::string& title : section_titles(roster)) {
    SectionScore section{.title = title, .points = section_points(roster, title)};
    for (size_t i = 0; i < roster.tasks.size(); ++i) {
      if (roster.tasks[i].section != title) continue;
      section.earned += scores.earned[i];
      section.passes += student.marks[i].verdict == Verdict::kPass ? 1 : 0;
      ++section.scenes;
    }
    section.earned = to_hundredths(section.earned * weight_per_point(roster, title));
    scores.summed = to_hundredths(scores.summed + section.earned);
    scores.sections.push_back(std::move(section));
  }
  scores.total = overridden("", scores.summed);
  return scores;
}

}  // namespace x3drender::grading
