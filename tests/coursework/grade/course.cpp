#include "coursework/grade/course.hpp"

#include "support/catch.hpp"

namespace x3drender::test {
namespace {

const nlohmann::json& entry_with(const nlohmann::json& list, const char* key, const std::string& value) {
  const auto found = std::find_if(list.begin(), list.end(), [&](const auto& entry) { return entry.at(key) == value; });
  REQUIRE(found != list.end());
  return *found;
}

}  // namespace

Course::Course() {
  std::filesystem::copy(source_path("scenes/grading/course"), folder / "course",
                        std::filesystem::copy_options::recursive);
  std::filesystem::create_directory(folder / "forks");
}

void Course::fork(const std::string& student, const std::vector<Slip>& slips) const {
  std::filesystem::remove_all(folder / ("forks/" + student));
  std::filesystem::copy(folder / "course", folder / ("forks/" + student), std::filesystem::copy_options::recursive);
  std::string routines = read_file(folder / "course/renderizador/gl.py");
  for (const Slip& slip : slips) {
    INFO(slip.right);
    REQUIRE(occurrences(routines, slip.right) == 1);
    routines.replace(routines.find(slip.right), slip.right.size(), slip.wrong);
  }
  folder.write("forks/" + student + "/renderizador/gl.py", routines);
}

Outcome Course::grade(const std::vector<std::string>& options, const std::string& assignment) {
  std::vector<std::string> arguments{"grade", assignment};
  for (const auto& entry : std::filesystem::directory_iterator(folder / "forks")) arguments.push_back(entry.path());
  arguments.insert(arguments.end(), {"-o", "marks"});
  arguments.insert(arguments.end(), options.begin(), options.end());
  Outcome outcome = run(arguments, {folder.path()});
  INFO(outcome.err);
  REQUIRE(outcome.status == 0);
  marks = nlohmann::json::parse(read_file(folder / "marks/marks.json"));
  return outcome;
}

const nlohmann::json& Course::student(const std::string& name) const {
  return entry_with(marks.at("students"), "name", name);
}

const nlohmann::json& Course::result(const std::string& name, const std::string& scene) const {
  return entry_with(student(name).at("results"), "scene", scene);
}

std::string Course::finding(const std::string& name, const std::string& scene) const {
  std::string names;
  for (const auto& mistake : result(name, scene).at("mistakes")) {
    if (mistake.at("alternative") == false) names += (names.empty() ? "" : " ") + mistake.at("name").get<std::string>();
  }
  return names.empty() ? result(name, scene).at("verdict").get<std::string>() : names;
}

std::string Course::page(const std::string& name) const {
  return read_file(folder / ("marks/students/" + name + "/report.html"));
}

size_t occurrences(std::string_view text, std::string_view part) {
  size_t count = 0;
  for (size_t at = text.find(part); at != std::string_view::npos; at = text.find(part, at + 1)) ++count;
  return count;
}

}  // namespace x3drender::test
