#include "coursework/marks/marks_json.hpp"

#include "coursework/marks/reports.hpp"
#include "coursework/marks/scores.hpp"
#include "coursework/marks/stages.hpp"

namespace x3drender::grading {

using nlohmann::json;

std::string json_text(const json& document) {
  return document.dump(2, ' ', false, json::error_handler_t::replace) + "\n";
}

json mark_to_json(const Mark& mark, Language language) {
  json result{{"verdict", describe(mark.verdict).name},
              {"score", mark.score},
              {"message", mark.message_in(language)},
              {"log", mark.log},
              {"diagnosis", json::array()},
              {"mistakes", json::array()}};
  for (const Mistake& mistake : mark.mistakes) {
    result["diagnosis"].push_back(mistake.name);
    result["mistakes"].push_back(
        {{"name", mistake.name}, {"advice", advice_in(language, mistake)}, {"alternative", mistake.alternative}});
    if (!mistake.node.empty()) result["mistakes"].back()["node"] = mistake.node;
  }
  if (mark.figures) {
    result["differing_pixels"] = mark.figures->differing_pixels;
    result["wrong_pixels"] = mark.figures->wrong_pixels;
    result["psnr"] = mark.figures->psnr ? json(*mark.figures->psnr) : json();
    result["ssim"] = mark.figures->ssim;
  }
  return result;
}

json task_to_json(const TaskHeading& task) {
  return {{"name", task.name}, {"section", task.section}, {"points", task.points}};
}

json override_to_json(const Override& row) {
  return {{"points", row.points ? json(*row.points) : json()}, {"comment", row.comment}};
}

namespace {

void add_stages(const Roster& roster, const StudentMarks& student, json& entry) {
  const StageReport report = report_stages(roster, student);
  const auto cause_of = [](const StageResult& stage) { return stage.cause ? json(stage.cause->name) : json(); };
  entry["stages"] = json::array();
  for (const StageResult& stage : report.stages) {
    entry["stages"].push_back(
        {{"stage", stage.name}, {"pass", stage.pass ? json(*stage.pass) : json()}, {"cause", cause_of(stage)}});
  }
  entry["fix_first"] = nullptr;
  if (const StageResult* first = report.fix_first())
    entry["fix_first"] = {{"stage", first->name}, {"cause", cause_of(*first)}};
  entry["would_mend"] = json::array();
  for (const size_t task : report.mended) entry["would_mend"].push_back(roster.tasks[task].name);
}

json student_to_json(const Roster& roster, const StudentMarks& student) {
  const Scores scores = score(roster, student);
  json entry{{"name", student.student}, {"earned", scores.total}, {"results", json::array()}};
  const auto add_override = [&](json& owner, std::string_view scene, double automatic) {
    const Override* row = student.override_of(scene);
    if (row == nullptr) return;
    owner["override"] = override_to_json(*row);
    owner["override"]["automatic"] = automatic;
  };
  for (size_t i = 0; i < roster.tasks.size(); ++i) {
    json result = mark_to_json(student.marks[i], roster.language);
    result["scene"] = roster.tasks[i].name;
    result["earned"] = scores.earned[i];
    add_override(result, roster.tasks[i].name, roster.tasks[i].earned(student.marks[i]));
    entry["results"].push_back(std::move(result));
  }
  for (const SectionScore& section : scores.sections)
    entry["sections"].push_back({{"name", section.title}, {"earned", section.earned}, {"points", section.points}});
  add_override(entry, "", scores.summed);
  if (!roster.probes.empty()) add_stages(roster, student, entry);
  return entry;
}

}  // namespace

std::string marks_json(const Roster& roster, std::span<const StudentMarks> students) {
  json document{{"version", kMarksVersion},
                {"title", roster.title},
                {"points", full_points(roster)},
                {"students", json::array()}};
  for (const TaskHeading& task : roster.tasks) document["scenes"].push_back(task_to_json(task));
  for (const StudentMarks& student : students) document["students"].push_back(student_to_json(roster, student));
  return json_text(document);
}

std::string gradescope_json(const Roster& roster, const StudentMarks& student) {
  const Scores scores = score(roster, student);
  json tests = json::array();
  for (size_t i = 0; i < roster.tasks.size(); ++i) {
    const TaskHeading& task = roster.tasks[i];
    const Mark& mark = student.marks[i];
    const bool pass = mark.verdict == Verdict::kPass;
    const double weight = weight_per_point(roster, task.section);
    tests.push_back(
        {{"name", task.name},
         {"name_format", "text"},
         {"score", weight == 1 ? scores.earned[i] : to_hundredths(weight * scores.earned[i])},
         {"max_score", weight == 1 ? task.points : to_hundredths(weight * task.points)},
         {"status", pass ? "passed" : "failed"},
         {"output", feedback_text(roster, student, i) + (pass || mark.log.empty() ? "" : "\n\n" + mark.log)},
         {"output_format", "text"}});
  }
  json document{{"score", scores.total}, {"tests", tests}};
  if (const std::string opening = opening_text(roster, student); !opening.empty()) {
    document["output"] = opening;
    document["output_format"] = "text";
  }
  return json_text(document);
}

}  // namespace x3drender::grading
