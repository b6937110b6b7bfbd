// The marks for spreadsheets and for CI, and the lines of text that the reports share.
#include <fmt/core.h>

#include <algorithm>

#include "coursework/marks/escaping.hpp"
#include "coursework/marks/reports.hpp"
#include "coursework/marks/scores.hpp"

namespace x3drender::grading {
namespace {

std::string junit_case(const Roster& roster, const StudentMarks& student, size_t task) {
  const Mark& mark = student.marks[task];
  const std::string message = mark.message_in(roster.language);
  std::string xml = fmt::format("    <testcase classname=\"{}\" name=\"{}\">\n", markup_text(student.student),
                                markup_text(roster.tasks[task].name));
  if (mark.verdict != Verdict::kPass) {
    xml += fmt::format("      <{0} type=\"{1}\" message=\"{2}\">{3}</{0}>\n",
                       was_judged(mark.verdict) ? "failure" : "error", describe(mark.verdict).name,
                       markup_text(message.substr(0, message.find('\n'))),
                       markup_text(feedback_text(roster, student, task)));
  }
  if (!mark.log.empty()) xml += fmt::format("      <system-out>{}</system-out>\n", markup_text(mark.log));
  return xml + "    </testcase>\n";
}

std::string junit_counts(std::span<const StudentMarks> students) {
  size_t tests = 0, failures = 0, errors = 0;
  for (const StudentMarks& student : students) {
    for (const Mark& mark : student.marks) {
      ++tests;
      if (mark.verdict != Verdict::kPass) ++(was_judged(mark.verdict) ? failures : errors);
    }
  }
  return fmt::format(R"(tests="{}" failures="{}" errors="{}")", tests, failures, errors);
}

}  // namespace

std::string student_folder(const std::string& student) { return safe_file_name(student); }

std::string scene_page_name(const TaskHeading& task) { return safe_file_name(task.name) + ".html"; }

std::string advice_in(Language language, const Mistake& mistake) {
  return language == Language::kEnglish ? mistake.advice : translated(mistake, language).advice;
}

std::string mistake_label(const Mistake& mistake) {
  return mistake.node.empty() ? mistake.name : fmt::format("{} ({})", mistake.name, mistake.node);
}

std::vector<std::string> override_lines(Language language, const Override* row, double automatic) {
  const language::Speaker say(language);
  std::vector<std::string> lines;
  if (row != nullptr && row->points) lines.push_back(say("report.teacher-points", *row->points, automatic));
  if (row != nullptr && !row->comment.empty()) lines.push_back(say("report.teacher-comment", row->comment));
  return lines;
}

std::string feedback_text(const Roster& roster, const StudentMarks& student, size_t task) {
  const language::Speaker say(roster.language);
  const TaskHeading& heading = roster.tasks[task];
  const Mark& mark = student.marks[task];
  std::string text = mark.message_in(roster.language);
  for (const Mistake& mistake : mark.mistakes) {
    text += fmt::format("\n{}{}: {}", mistake.alternative ? say("report.or") + " " : "", mistake.name,
                        advice_in(roster.language, mistake));
  }
  for (const std::string& line :
       override_lines(roster.language, student.override_of(heading.name), heading.earned(mark)))
    text += "\n" + line;
  return text;
}

/// Columns for weights and overrides come last, and only where there are any, so that a scene's stays where it is.
std::string marks_csv(const Roster& roster, std::span<const StudentMarks> students) {
  const bool overridden = std::any_of(students.begin(), students.end(), [](auto& s) { return !s.overrides.empty(); });
  std::string csv = "student,total,out of";
  for (const TaskHeading& task : roster.tasks) csv += "," + csv_text(task.name);
  for (const std::string& title : roster.weights.empty() ? std::vector<std::string>() : section_titles(roster))
    csv += "," + csv_text("subtotal " + title);
  csv += overridden ? ",overridden\r\n" : "\r\n";
  for (const StudentMarks& student : students) {
    const Scores scores = score(roster, student);
    csv += fmt::format("{},{},{}", csv_text(student.student), scores.total, full_points(roster));
    for (const double earned : scores.earned) csv += fmt::format(",{}", earned);
    for (size_t i = 0; !roster.weights.empty() && i < scores.sections.size(); ++i)
      csv += fmt::format(",{}", scores.sections[i].earned);
    std::string changed;
    for (const Override& row : student.overrides) {
      if (row.points) changed += (changed.empty() ? "" : " ") + (row.scene.empty() ? "total" : row.scene);
    }
    csv += overridden ? "," + csv_text(changed) + "\r\n" : "\r\n";
  }
  return csv;
}

std::string marks_junit(const Roster& roster, std::span<const StudentMarks> students) {
  std::string xml = fmt::format("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"{}\" {}>\n",
                                markup_text(roster.title), junit_counts(students));
  for (const StudentMarks& student : students) {
    xml += fmt::format("  <testsuite name=\"{}\" {}>\n", markup_text(student.student), junit_counts({&student, 1}));
    for (size_t i = 0; i < roster.tasks.size(); ++i) xml += junit_case(roster, student, i);
    xml += "  </testsuite>\n";
  }
  return xml + "</testsuites>\n";
}

}  // namespace x3drender::grading
