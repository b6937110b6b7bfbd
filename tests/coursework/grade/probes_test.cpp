#include "coursework/grade/course.hpp"
#include "coursework/marks/probe_table.hpp"
#include "support/catch.hpp"
#include "x3drender/render.hpp"

namespace x3drender::test {
namespace {

/// A sign for each stage: + works, x fails, ? cannot be judged.
std::string ticks(const nlohmann::json& student) {
  std::string signs;
  for (const auto& stage : student.at("stages")) signs += stage["pass"].is_null() ? '?' : stage["pass"] ? '+' : 'x';
  return signs;
}

}  // namespace

TEST_CASE("every probe is a scene that draws without a warning") {
  for (const grading::Probe& probe : grading::stage_probes()) {
    INFO(probe.name);
    CHECK(parse_scene(std::string(probe.x3d)).warnings().empty());
  }
}

TEST_CASE("the probes find the stage that has the bug, and blame no other", "[slow]") {
  struct Case {
    std::string stage, cause, ticks;
    Slip slip;
  };
  const std::vector<Case> cases{
      {"2d-fill", "first-primitive-only", "x+++++++++++", {"grouped(vertices, 6):", "grouped(vertices, 6)[:1]:"}},
      {"screen", "y-flipped", "+x??????????", kUpsideDown},
      {"projection", "fov-horizontal", "++x?????????", {"GL.zoom * GL.height", "GL.zoom * GL.width"}},
      {"camera", "matrix-transposed", "+++x+++++++?", {"-orientation[3]", "orientation[3]"}},
      {"model",
       "transform-order",
       "++++x+++++++",
       {"product(turning(rotation[:3], rotation[3]), scaling(scale))",
        "product(scaling(scale), turning(rotation[:3], rotation[3]))"}},
      {"hierarchy", "no-transform-stack", "+++++x++++++", {"product(GL.stack[-1], own)", "product(GL.stack[0], own)"}},
      {"depth", "no-depth-test", "++++++x+++++", kNoDepthTest},
      {"color-interpolation", "no-vertex-color", "+++++++x?+++", {"return here", "return colors['diffuse']"}},
      {"perspective-correction",
       "affine-interpolation",
       "++++++++x+++",
       {"weights = weights_at(corners, x, y)", "weights = weights_at([(u, v, 1) for u, v, _ in corners], x, y)"}},
      {"texture", "texture-transposed", "+++++++++x++", {"s, t = here", "t, s = here"}},
      {"transparency", "blend-saturates", "++++++++++x+", {"old * transparency", "old * (transparency > 0)"}},
      {"lighting",
       "light-in-wrong-space",
       "+++++++++++x",
       {"applied(GL.stack[-1], [-part for part in direction], 0)", "[-part for part in direction]"}},
      {"lighting", "diffuse-ignored", "+++++++++++x", {"glow + brightness * paint", "glow"}},
  };
  Course course;
  const Slip quicker{"SAMPLES = 2", "SAMPLES = 1"};
  course.fork("right", {quicker});
  for (const Case& bug : cases) course.fork(bug.cause, {bug.slip, quicker});
  course.grade({"--probes", "--only", "flag"});
  CHECK(ticks(course.student("right")) == "++++++++++++");
  CHECK(course.student("right").at("fix_first").is_null());
  CHECK(course.marks["points"] == 1);
  for (const Case& bug : cases) {
    INFO(bug.cause);
    CHECK(ticks(course.student(bug.cause)) == bug.ticks);
    CHECK(course.student(bug.cause)["fix_first"] == nlohmann::json{{"stage", bug.stage}, {"cause", bug.cause}});
  }
}

TEST_CASE("one bug is told once, and mending it puts right the scenes that were promised", "[slow]") {
  Course course;
  course.fork("al", {kUpsideDown, kNoDepthTest});
  const std::vector<std::string> options{"--probes", "--only", "flag,mobile,scissors,tent"};
  course.grade(options);
  CHECK(course.student("al")["would_mend"] == nlohmann::json{"mobile", "tent"});
  CHECK(occurrences(course.page("al"), "The picture is upside down") == 1);
  CHECK_THAT(course.page("al"), contains("should put 2 scenes right") && contains("stands in the way of 1 scene"));
  CHECK(course.page("al").find("Fix this first") < course.page("al").find("<section"));

  course.fork("al", {kNoDepthTest});
  course.grade(options);
  for (const char* scene : {"mobile", "tent"}) CHECK(course.finding("al", scene) == "pass");
  CHECK(course.student("al")["fix_first"]["stage"] == "depth");
  CHECK(course.student("al")["would_mend"] == nlohmann::json{"scissors"});
}

TEST_CASE("a failing stage that costs no points comes after the mistakes that do", "[slow]") {
  Course course;
  const Slip smear{"GL.colors = [[(0, 0, 0)]", "GL.colors = GL.colors or [[(0, 0, 0)]"};
  course.fork("al", {smear, {"s, t = here", "t, s = here"}, {"SAMPLES = 2", "SAMPLES = 1"}});
  course.grade({"--probes", "--only", "shuttle"});
  CHECK(course.student("al")["fix_first"]["stage"] == "texture");
  const std::string page = course.page("al");
  CHECK_THAT(page, contains("After the wrong scenes, fix this: Texture") && !contains("Fix this first"));
  CHECK(page.find("frame-not-cleared") < page.find("After the wrong scenes"));
  CHECK(occurrences(page, "<ul class=\"findings\">") == 1);
}

TEST_CASE("a bug with no name of its own is not told as the mistakes that it looks like", "[slow]") {
  Course course;
  const Slip quicker{"SAMPLES = 2", "SAMPLES = 1"};
  course.fork("camera",
              {{"[-part for part in position]", "[-position[0] * 0.2, -position[1], -position[2]]"}, quicker});
  course.fork("whole-angle", {{"field_of_view / 2", "field_of_view"}, quicker});
  course.fork("outside", {{"min(weights) < -1e-9", "max(weights) > 0"}, quicker});
  course.fork("typo", {{"def transform_out() -> None:", "def transform_out() -> None"}});
  course.folder.write("forks/pictures/flag.png", "");
  course.grade({"--probes", "--only", "flag,mobile"});
  CHECK(course.student("camera")["fix_first"] == nlohmann::json{{"stage", "camera"}, {"cause", nullptr}});
  CHECK_THAT(course.page("camera"), !contains("screen-offset"));
  CHECK(course.finding("whole-angle", "mobile") == "screen-scale");
  for (const char* student : {"camera", "whole-angle"})
    CHECK(course.student(student)["would_mend"] == nlohmann::json{"mobile"});
  for (const char* student : {"outside", "typo"})
    CHECK(course.student(student)["would_mend"] == nlohmann::json{"flag", "mobile"});
  CHECK_THAT(course.page("typo"), contains("first: The program does not run") && contains("(renderizador/gl.py:"));
  CHECK(ticks(course.student("pictures")) == "????????????");
  CHECK_THAT(course.page("pictures"), contains("has only pictures"));
}

}  // namespace x3drender::test
