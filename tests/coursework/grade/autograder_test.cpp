#include "coursework/grade/course.hpp"
#include "support/catch.hpp"

namespace x3drender::test {

TEST_CASE("a packed autograder marks a submission in Gradescope's folders, with nothing of ours around", "[slow]") {
  Course course;
  course.fork("al", {kNoDepthTest});
  const Outcome packed = run({"grade", "course", "--only", "scissors,carpet", "--weight", "Solid=10", "--lang", "pt",
                              "--gradescope", "packed.zip"},
                             {course.folder.path()});
  INFO(packed.err);
  REQUIRE(packed.status == 0);

  // Unpacked by a tool that loses the files' modes, on an image that has no package yet.
  course.folder.write("bin/dpkg-query", "#!/bin/sh\nexit 1\n");
  course.folder.write("bin/apt-get", "#!/bin/sh\necho \"$@\"\n");
  const Outcome outcome = run_command({"bash", "-ec", R"(
    chmod +x bin/*; rm -r course; mkdir -p autograder/results; mv forks/al autograder/submission
    python3 -m zipfile -e packed.zip autograder/source
    PATH=$PWD/bin:$PATH bash autograder/source/setup.sh
    cd autograder; cp source/run_autograder .; chmod +x run_autograder; ./run_autograder)"},
                                      {course.folder.path()});
  INFO(outcome.err);
  REQUIRE(outcome.status == 0);
  CHECK_THAT(outcome.out, contains("install -y --no-install-recommends python3 python3-numpy"));
  const nlohmann::json results = nlohmann::json::parse(read_file(course.folder / "autograder/results/results.json"));
  REQUIRE(results["tests"].size() == 2);
  const nlohmann::json &scissors = results["tests"][0], &carpet = results["tests"][1];
  CHECK((scissors["status"] == "failed" && scissors["max_score"] == 5 && carpet["score"] == 5));
  CHECK_THAT(scissors["output"], contains("no-depth-test") && contains("imagem"));
  CHECK(results["score"].get<double>() == Approx(5 + scissors["score"].get<double>()));
}

TEST_CASE("what an autograder could not do is refused") {
  const Course course;
  const auto pack = [&](const std::string& option) {
    return run({"grade", "course", "--gradescope", "packed.zip", option}, {course.folder.path()});
  };
  CHECK_THAT(pack("--sandbox").err, contains("no place in an autograder"));
  CHECK_THAT(pack("--run=sh course/docs/exemplos.json {output}").err, contains("which Gradescope would not have"));
  CHECK_FALSE(std::filesystem::exists(course.folder / "packed.zip"));
}

}  // namespace x3drender::test
