#include "coursework/marks/publish.hpp"

#include <algorithm>
#include <array>

#include "core/output_file.hpp"
#include "core/paths.hpp"
#include "coursework/marks/reports.hpp"
#include "coursework/marks/scores.hpp"
#include "coursework/marks/stages.hpp"
#include "coursework/marks/store.hpp"

namespace x3drender::grading {

namespace {

constexpr std::array kTopReports{"index.html", "marks.csv", "marks.json", "junit.xml", "results.json"};

Mark saved_mark(const Store& store, const std::string& student, const TaskHeading& task,
                const std::filesystem::path& output) {
  std::optional<Mark> mark = store.load(student, task);
  if (!mark) throw Error({output.string()}, "the saved marks were changed while marking; mark the class again");
  return std::move(*mark);
}

StudentMarks saved_marks(const Roster& roster, const std::string& name, const std::vector<Override>& overrides,
                         const std::filesystem::path& output) {
  const Store store(output);
  StudentMarks student{name};
  for (const TaskHeading& task : roster.tasks) student.marks.push_back(saved_mark(store, name, task, output));
  for (const TaskHeading& probe : roster.probes)
    student.probe_marks.push_back(saved_mark(store.of_probes(), name, probe, output));
  // Those for scenes that are not marked this time stay saved.
  for (const Override& row : overrides) {
    if (row.student == name && worth_of(roster, row.scene)) student.overrides.push_back(rescaled(row, roster));
  }
  blame_first_stage(roster, student);
  return student;
}

/// Only one scene's pictures are in memory at a time.
void publish_scenes(const Roster& roster, std::span<const StudentMarks> students, const std::filesystem::path& output) {
  make_folders(output / kScenePagesFolder);
  for (size_t task = 0; task < roster.tasks.size(); ++task) {
    std::vector<Mark> marks;
    for (const StudentMarks& student : students) {
      marks.push_back(student.marks[task]);
      marks.back().pictures = saved_mark(Store(output), student.student, roster.tasks[task], output).pictures;
    }
    write_file(output / kScenePagesFolder / scene_page_name(roster.tasks[task]),
               scene_html(roster, task, students, marks));
  }
}

}  // namespace

bool is_report_name(const std::filesystem::path& name) {
  return name == "saved" || name == "students" || name == kScenePagesFolder ||
         std::count(kTopReports.begin(), kTopReports.end(), name) > 0;
}

void refuse_foreign_reports(const std::filesystem::path& output) {
  for (const char* name : kTopReports) {
    // The store is asked second: another shard that shares the folder starts it before it writes any report.
    std::error_code ignored;
    if (!std::filesystem::exists(output / name, ignored) || Store(output).exists()) continue;
    throw Error({(output / name).string()},
                "there are no saved marks beside this file, so it is not ours to replace; move it, or name another "
                "output folder");
  }
}

ClassTotals publish(const Roster& roster, std::span<const std::string> students, const std::filesystem::path& output) {
  const std::vector<Override> overrides = Store(output).load_overrides();
  ClassTotals totals{.points = full_points(roster), .scenes = roster.tasks.size()};
  std::vector<StudentMarks> everyone;
  for (const std::string& name : students) {
    StudentMarks& student = everyone.emplace_back(saved_marks(roster, name, overrides, output));
    const std::filesystem::path folder = output / "students" / student_folder(name);
    make_folders(folder);
    write_file(folder / kStudentPageName, student_html(roster, student));
    write_file(folder / "results.json", gradescope_json(roster, student));
    // Only one student's pictures are in memory at a time.
    for (Mark& mark : student.marks) mark.pictures.clear();
    for (Mark& mark : student.probe_marks) mark.pictures.clear();
    totals.students.push_back({name, score(roster, student).total, student.passes(), student_table(roster, student)});
  }
  publish_scenes(roster, everyone, output);
  write_file(output / "index.html", class_html(roster, everyone));
  write_file(output / "marks.csv", marks_csv(roster, everyone));
  write_file(output / "marks.json", marks_json(roster, everyone));
  write_file(output / "junit.xml", marks_junit(roster, everyone));
  // Gradescope marks one student at a time, and looks for this file.
  if (roster.students.size() == 1 && everyone.size() == 1) {
    write_file(output / "results.json", gradescope_json(roster, everyone[0]));
  } else {
    std::error_code absent;
    std::filesystem::remove(output / "results.json", absent);
  }
  return totals;
}

}  // namespace x3drender::grading
