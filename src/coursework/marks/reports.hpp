// Each report is a function from marks to a file's text.
#pragma once

#include <span>
#include <string>

#include "coursework/marks/marks.hpp"

namespace x3drender::grading {

/// The folder of a student's own files, inside the output's "students" folder.
std::string student_folder(const std::string& student);
inline constexpr const char* kStudentPageName = "report.html";
inline constexpr const char* kScenePagesFolder = "by-scene";
std::string scene_page_name(const TaskHeading& task);

/// report.css, which the build copies into the library.
std::string_view report_style();
/// A summary, students by scenes, and the commonest mistakes. It links to the other pages.
std::string class_html(const Roster& roster, std::span<const StudentMarks> students);
/// Needs no other file, and says nothing of other students.
std::string student_html(const Roster& roster, const StudentMarks& student);
/// Everyone's picture of one task, side by side. `marks` has one for each of `students`, with its pictures.
std::string scene_html(const Roster& roster, size_t task, std::span<const StudentMarks> students,
                       std::span<const Mark> marks);

std::string marks_csv(const Roster& roster, std::span<const StudentMarks> students);
std::string marks_junit(const Roster& roster, std::span<const StudentMarks> students);
std::string marks_json(const Roster& roster, std::span<const StudentMarks> students);
std::string gradescope_json(const Roster& roster, const StudentMarks& student);

/// For a terminal: a row for each section, then what went wrong, and the stages.
std::string student_table(const Roster& roster, const StudentMarks& student);

/// A mark keeps the English advice that it was given with.
std::string advice_in(Language language, const Mistake& mistake);
/// The name, with the node if it has one.
std::string mistake_label(const Mistake& mistake);
/// The message of one result, a line of advice for each mistake, and the teacher's word.
std::string feedback_text(const Roster& roster, const StudentMarks& student, size_t task);
/// The teacher's points and comment, a line each; none if `row` is null.
std::vector<std::string> override_lines(Language language, const Override* row, double automatic);
/// The stages, what to fix first, and the teacher's word on the total. Empty if there is none of those.
std::string opening_text(const Roster& roster, const StudentMarks& student);

}  // namespace x3drender::grading
