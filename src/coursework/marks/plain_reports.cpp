// One student's marks as a whole, for a terminal or Gradescope.
#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <sstream>

#include "coursework/marks/findings.hpp"
#include "coursework/marks/html.hpp"
#include "coursework/marks/reports.hpp"
#include "coursework/marks/scores.hpp"
#include "coursework/marks/stages.hpp"

namespace x3drender::grading {
namespace {

constexpr size_t kTerminalColumns = 100;

size_t characters_in(std::string_view utf8) {
  return std::count_if(utf8.begin(), utf8.end(), [](char byte) { return (byte & 0xC0) != 0x80; });
}

std::string padded(std::string text, size_t columns) {
  return text.append(columns - std::min(columns, characters_in(text)), ' ');
}

/// `start`, then the pieces with `gap` between them, broken into lines that are indented by `indent`.
std::string flowed(std::string start, const std::vector<std::string>& pieces, std::string_view gap, size_t indent) {
  std::string done, line = std::move(start);
  for (const std::string& piece : pieces) {
    if (&piece != pieces.data() && characters_in(line) + gap.size() + characters_in(piece) > kTerminalColumns) {
      done += line + "\n";
      line.assign(indent, ' ');
    } else if (&piece != pieces.data()) {
      line += gap;
    }
    line += piece;
  }
  return done + line + "\n";
}

std::string paragraph(const std::string& text, size_t indent) {
  std::istringstream stream(text);
  return flowed(std::string(indent, ' '), {std::istream_iterator<std::string>(stream), {}}, " ", indent);
}

std::vector<std::string> task_names(const Roster& roster, const std::vector<size_t>& tasks) {
  std::vector<std::string> names;
  names.reserve(tasks.size());
  for (const size_t task : tasks) names.push_back(roster.tasks[task].name);
  return names;
}

std::string stages_text(const Roster& roster, const StudentMarks& student) {
  if (!has_probe_results(student)) return "";
  const language::Speaker say(roster.language);
  const StageReport report = report_stages(roster, student);
  std::vector<std::string> ticks;
  ticks.reserve(report.stages.size());
  for (const StageResult& stage : report.stages)
    ticks.push_back(fmt::format("{} {}", stage_sign(stage), say("stage." + stage.name)));
  std::string text = flowed(say("report.stages") + ": ", ticks, "  ", 2);
  const StageResult* first = report.fix_first();
  if (first == nullptr) return text;
  text += fmt::format("{}: {}{}\n{}", say(report.heading_key()), stage_heading(roster, student, *first),
                      first->cause ? ", " + mistake_label(*first->cause) : "",
                      paragraph(stage_advice(roster, student, *first), 2));
  for (const auto& [sentence, tasks] : outlook(roster.language, report))
    text += flowed("  " + sentence + (tasks.empty() ? "" : " "), task_names(roster, tasks), " ", 4);
  return text;
}

}  // namespace

std::string opening_text(const Roster& roster, const StudentMarks& student) {
  std::string text = stages_text(roster, student);
  for (const std::string& line :
       override_lines(roster.language, student.override_of(""), score(roster, student).summed))
    text += line + "\n";
  return text;
}

std::string student_table(const Roster& roster, const StudentMarks& student) {
  const language::Speaker say(roster.language);
  const Scores scores = score(roster, student);
  const std::vector<Finding> findings = findings_of(roster, student);
  size_t width = characters_in(say("report.section"));
  for (const SectionScore& section : scores.sections)
    width = std::max(width, characters_in(section_name(roster.language, section.title)));
  for (const Finding& finding : findings) width = std::max(width, characters_in(finding.label));
  const auto row = [&](const std::string& name, const std::string& right, const std::string& points, double share) {
    return fmt::format("{}  {:>8}  {:>14}{}\n", padded(name, width), right, points,
                       share < 0 ? "" : fmt::format("  {:>4}", language::Speaker::percent(share)));
  };
  std::string text = row(say("report.section"), say("report.right"), say("report.points"), -1);
  for (const SectionScore& section : scores.sections) {
    if (scores.sections.size() == 1) break;
    text += row(section_name(roster.language, section.title), say("report.out-of", section.passes, section.scenes),
                say("report.out-of", section.earned, section.points), share_earned(section.earned, section.points));
  }
  text += row(say("report.total"), say("report.out-of", student.passes(), roster.tasks.size()),
              say("report.out-of", scores.total, full_points(roster)), share_earned(scores.total, full_points(roster)));
  if (!findings.empty()) text += "\n";
  for (const Finding& finding : findings)
    text += flowed(padded(finding.label, width) + "  ", task_names(roster, finding.tasks), " ", width + 2);
  std::string opening = opening_text(roster, student);
  // Unless a stage is costing marks, the cause that spoils most is the place to start.
  if (!findings.empty() && !report_stages(roster, student).costs_points())
    opening += paragraph(findings.front().label + ": " + findings.front().advice, 0);
  return opening.empty() ? text : text + "\n" + opening;
}

}  // namespace x3drender::grading
