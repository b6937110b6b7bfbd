// releases/1 holds an assignment, a class, and what release 1.0.0 saved when it marked them.
#include <nlohmann/json.hpp>

#include "support/catch.hpp"
#include "support/files.hpp"
#include "support/program.hpp"

namespace x3drender::test {

TEST_CASE("marks saved by the first release open whole, with the points that they had") {
  using nlohmann::json;
  const TempDir folder;
  std::filesystem::copy(source_path("tests/coursework/grade/releases/1"), folder.path(),
                        std::filesystem::copy_options::recursive);
  const json stored = json::parse(read_file(folder / "marks/marks.json"));
  std::vector<std::string> resume{"grade", "assignment.json", "class/al", "class/bo", "class/cy", "-o", "marks"};
  const auto differences_after = [&](const std::vector<std::string>& arguments) {
    REQUIRE(run(arguments, {folder.path()}).status == 0);
    json changes = json::diff(stored, json::parse(read_file(folder / (arguments.back() + "/marks.json"))));
    // Keys may be added, and nothing else.
    changes.erase(std::remove_if(changes.begin(), changes.end(),
                                 [](const json& change) {
                                   return change["op"] == "add" && !change["path"].get<std::string>().ends_with("/-");
                                 }),
                  changes.end());
    return changes.dump();
  };
  CHECK(differences_after({"grade", "--merge", "marks", "-o", "merged"}) == "[]");
  CHECK_THAT(read_file(folder / "merged/students/bo/report.html"), contains("y-flipped") && contains("<img"));
  for (int again = 0; again < 2; ++again) CHECK(differences_after(resume) == "[]");
  CHECK_THAT(run(resume, {folder.path()}).err, contains("given by an earlier x3drender"));

  // Today's rules give more for one slip.
  resume.insert(resume.begin() + 1, "--force");
  CHECK_THAT(differences_after(resume), contains("/students/1/earned"));
}

TEST_CASE("a mark of the first release is given again if its scene has changed") {
  const TempDir folder;
  std::filesystem::copy(source_path("tests/coursework/grade/releases/1"), folder.path(),
                        std::filesystem::copy_options::recursive);
  std::string scene = read_file(folder / "shuttle.x3d");
  folder.write("shuttle.x3d", scene.replace(scene.find("1 0.3 0.8"), 9, "0 0.9 0.1"));
  const auto result = [&](int scene_number) {
    return nlohmann::json::parse(read_file(folder / "marks/marks.json"))["students"][0]["results"][scene_number];
  };
  REQUIRE(result(1)["verdict"] == "pass");
  REQUIRE(run({"grade", "assignment.json", "class/al", "-o", "marks"}, {folder.path()}).status == 0);
  CHECK(result(0)["verdict"] == "pass");
  CHECK(result(1)["verdict"] == "wrong-picture");
}

}  // namespace x3drender::test
