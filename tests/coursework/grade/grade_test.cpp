#include <map>

#include "core/paths.hpp"
#include "coursework/grade/classroom.hpp"
#include "support/catch.hpp"
#include "x3drender/render.hpp"

namespace x3drender::test {
namespace {

std::map<std::string, std::string> folder_contents(const std::filesystem::path& folder) {
  std::map<std::string, std::string> contents;
  for (const auto& file : list_files(folder)) contents[file] = read_file(folder / file);
  return contents;
}

std::string wedge_with_diagonal_fov(const Classroom& room, int width, int height) {
  RenderOptions options{.width = width, .height = height};
  options.camera.fov_mode = FovMode::kDiagonal;
  return encode_image(render(load_scene(room.folder / "scenes/wedge.x3d"), options));
}

}  // namespace

TEST_CASE("the example assignment finds the mistakes that its submissions were given") {
  const Classroom room;
  const std::string example = source_path("scenes/grading");
  const Outcome outcome = run({"grade", example, example + "/class/ada", example + "/class/ben",
                               example + "/class/cora", "-o", room.folder / "marks"});
  REQUIRE(outcome.status == 0);
  const auto summary = [&](const std::string& student) {
    std::string text;
    for (size_t task = 0; task < 6; ++task) {
      const grading::Mark mark = room.mark(student, task);
      text += (mark.mistakes.empty() ? room.verdict(student, task) : mark.mistakes[0].name) + " ";
    }
    return text;
  };
  CHECK(summary("ada") == "pass pass pass pass pass pass ");
  CHECK(summary("ben") == "y-flipped fov-diagonal wrong-matrices fov-diagonal pass missing-picture ");
  CHECK(summary("cora") == "pass affine-interpolation pass no-depth-test pass crash ");
  CHECK_THAT(outcome.out, contains("ada    10.00 of 10"));
}

TEST_CASE("pictures are found by name, in any format and folder") {
  const Classroom room;
  room.folder.write("class/al/out/Wedge000.PNG", room.right_picture);
  room.folder.write("class/bo/wedge.bmp", encode_image(decode_image(room.right_picture, {}), {ImageFormat::kBmp}));
  room.folder.write("class/cy/other-wedge.png", room.right_picture);
  room.folder.write("class/notes.txt", "");
  std::filesystem::create_directory(room.folder / "class/di");
  std::filesystem::create_symlink("../bo/wedge.bmp", room.folder / "class/di/wedge.bmp");
  const Outcome outcome = room.grade();
  REQUIRE(outcome.status == 0);
  CHECK(room.verdict("al") == "pass");
  CHECK(room.verdict("bo") == "pass");
  CHECK(room.verdict("cy") == "missing-picture");
  CHECK(room.verdict("di") == "corrupt-picture");
  CHECK_THAT(outcome.err, contains("notes.txt: warning: this is not a folder"));
}

TEST_CASE("a field of view counts as a mistake only if it is not accepted") {
  const Classroom room;
  room.folder.write("class/al/wedge.png", wedge_with_diagonal_fov(room, 90, 60));
  REQUIRE(room.grade({"-w", "90", "-h", "60"}).status == 0);
  CHECK(room.mark("al").mistakes.at(0).name == "fov-diagonal");
  REQUIRE(room.grade({"-w", "90", "-h", "60", "--accept-fov", "smaller,diagonal"}).status == 0);
  CHECK(room.verdict("al") == "pass");
}

TEST_CASE("supplied references take the place of ours") {
  const Classroom room;
  room.folder.write("class/al/wedge.png", wedge_with_diagonal_fov(room, 90, 60));
  room.folder.write("right/wedge.png", wedge_with_diagonal_fov(room, 90, 60));
  CHECK_THAT(room.grade({"--references", "right"}).err, contains("not the size that the assignment asks for"));
  CHECK(room.grade({"--references", "nowhere"}).status == 3);
  REQUIRE(run({"grade", "scenes", "class/al", "--references", "right", "-o", "marks"}, {room.folder.path()}).status ==
          0);
  CHECK(room.verdict("al") == "pass");
}

TEST_CASE("printed matrices are marked, each for its share") {
  const Classroom room;
  room.folder.write("assignment.json",
                    R"({"version": 1, "scenes": [{"scene": "scenes/wedge.x3d", "matrices": ["camera", "model"]}]})");
  const std::string camera = "echo 'camera\n[[1 0 0 0]\n[0 1 0 0]\n[0 0 1 -10]\n[0 0 0 1]]'\n";
  room.hand_in_script("right",
                      "echo starting\n" + camera + "echo 'model\n[[1 0 0 1]\n[0 1 0 0]\n[0 0 1 0]\n[0 0 0 1]]'");
  room.hand_in_script("transposed", camera + "echo 'model\n[[1 0 0 0]\n[0 1 0 0]\n[0 0 1 0]\n[1 0 0 1]]'");
  room.hand_in_script("half", camera);
  room.hand_in_script("none", "echo hello");
  REQUIRE(room.grade({kRunScripts}).status == 0);
  CHECK(room.verdict("right") == "pass");
  CHECK(room.mark("transposed").score == 0.5);
  CHECK_THAT(room.mark("transposed").message, contains("transpose"));
  CHECK(room.mark("half").score == 0.5);
  CHECK_THAT(room.mark("half").message, contains("0 of 1 model matrices"));
  CHECK(room.verdict("none") == "missing-matrices");
}

TEST_CASE("right matrices pass in single precision, in any encoding, and after much other output") {
  const Classroom room;
  room.folder.write("assignment.json", R"({"version": 1, "width": 30, "height": 20,
                    "scenes": [{"scene": "scenes/wedge.x3d", "name": "m", "matrices": ["persp"]}]})");
  // 1 / tan(pi / 8) is 2.41421356, and the float nearest to it prints as 2.4142137.
  const auto persp = [](const std::string& focal) {
    return "persp\n[[1.6094757 0 0 0]\n[0 " + focal + " 0 0]\n[0 0 -1.00002 -0.0200002]\n[0 0 -1 0]]\n";
  };
  std::string wide = "\xFF\xFE";
  for (const char c : persp("2.4142137")) wide += {c, '\0'};
  room.folder.write("class/marked/m.txt", "\xEF\xBB\xBF" + persp("2.4142137"));
  room.folder.write("class/wide/m.txt", wide);
  room.folder.write("class/chatty/m.txt", std::string(2'000'000, '\n') + persp("2.4142137"));
  room.folder.write("class/wrong/m.txt", persp("2.4142237"));
  for (const char* option : {"-q", "--run=cat {submission}/m.txt"}) {
    REQUIRE(room.grade({option}).status == 0);
    for (const char* student : {"marked", "wide", "chatty"}) CHECK(room.verdict(student) == "pass");
    CHECK(room.verdict("wrong") == "wrong-matrices");
  }
}

TEST_CASE("a choice between handed-in files is reported") {
  const Classroom room;
  room.folder.write("class/al/new/wedge.png", room.right_picture);
  room.folder.write("class/al/old/wedge.png", "");
  CHECK_THAT(room.grade().err, contains("'new/wedge.png' is marked, and not 'old/wedge.png'"));
  CHECK_THAT(read_file(room.folder / "marks/students/al/report.html"), contains("new/wedge.png"));
}

TEST_CASE("reports replace no file of the teacher's, and leave none of their own stale") {
  const Classroom room;
  room.folder.write("class/al/wedge.png", room.right_picture);
  room.folder.write("mine/marks.csv", "by hand");
  CHECK(room.grade({}, "mine").status == 3);
  CHECK(read_file(room.folder / "mine/marks.csv") == "by hand");

  REQUIRE(room.grade().status == 0);
  CHECK(std::filesystem::exists(room.folder / "marks/results.json"));
  room.folder.write("class/bo/wedge.png", room.right_picture);
  REQUIRE(room.grade().status == 0);
  CHECK_FALSE(std::filesystem::exists(room.folder / "marks/results.json"));
  std::filesystem::remove_all(room.folder / "class/al");
  CHECK_THAT(room.grade().err, contains("leave out 1 of the students"));

  for (int run = 0; run < 2; ++run) REQUIRE(room.grade({}, "class").status == 0);
  CHECK_THAT(read_file(room.folder / "class/marks.csv"), !contains("saved") && !contains("students"));
}

TEST_CASE("only what has changed is run again") {
  const Classroom room;
  const auto hand_in = [&](const std::string& student, const std::string& more) {
    room.hand_in_script(student,
                        "printf " + student + " >> '" + room.folder / "runs" + R"('; cp "$RIGHT" "$2")" + more);
  };
  const auto runs = [&](const std::string& option = "-q") {
    room.folder.write("runs", "");
    REQUIRE(room.grade({kRunScripts, "-j", "1", option}).status == 0);
    return read_file(room.folder / "runs");
  };
  hand_in("a", "");
  hand_in("b", "");
  CHECK(runs() == "ab");
  CHECK(runs().empty());
  hand_in("b", "; true");
  CHECK(runs() == "b");
  room.folder.write("marks/saved/marks/a/wedge.json", "{\"version\": 1, \"verd");
  CHECK(runs() == "a");
  room.folder.write(
      "assignment.json",
      R"({"version": 1, "width": 30, "height": 20, "points": 4, "scenes": [{"scene": "scenes/wedge.x3d"}]})");
  CHECK(runs().empty());
  CHECK_THAT(read_file(room.folder / "marks/marks.csv"), contains("\"a\",4,4,4"));
  room.folder.write("scenes/wedge.x3d", read_file(room.folder / "scenes/wedge.x3d") + "<!-- edited -->");
  CHECK(runs() == "ab");
  CHECK(runs("--force") == "ab");
  CHECK(runs("--timeout=50") == "ab");

  room.folder.write("marks/saved/roster.json", R"({"version": 2})");
  const Outcome newer = room.grade({kRunScripts});
  CHECK(newer.status == 3);
  CHECK_THAT(newer.err, contains("a newer x3drender"));
}

TEST_CASE("merged shards are byte for byte the whole run", "[threads]") {
  const Classroom room;
  room.hand_in_script("al", R"(echo "$@"; cp "$RIGHT" "$2")");
  room.hand_in_script("bo", "pwd; exit 1");
  room.hand_in_script("cy", R"(cp "$RIGHT" "$2")");
  room.folder.write("class/cy/right.png", wedge_with_diagonal_fov(room, 15, 10));
  const auto merge = [&](std::vector<std::string> arguments) {
    arguments.insert(arguments.begin(), {"grade", "--merge"});
    return run(arguments, {room.folder.path()});
  };
  REQUIRE(room.grade({kRunScripts}, "whole").status == 0);
  for (const std::string k : {"1", "2", "3", "4"})
    REQUIRE(room.grade({kRunScripts, "--shard", k + "/4"}, "part" + k).status == 0);
  CHECK_FALSE(std::filesystem::exists(room.folder / "part1/students/bo"));
  REQUIRE(merge({"part3", "part1", "part4", "part2", "-o", "merged"}).status == 0);
  CHECK(folder_contents(room.folder / "merged") == folder_contents(room.folder / "whole"));

  for (const std::string k : {"1", "2"})
    REQUIRE(room.grade({kRunScripts, "--shard", k + "/2"}, "together").status == 0);
  REQUIRE(merge({"together", "-o", "together"}).status == 0);
  CHECK(folder_contents(room.folder / "together") == folder_contents(room.folder / "whole"));

  const Outcome incomplete = merge({"part1", "part3", "-o", "incomplete"});
  CHECK(incomplete.status == 3);
  CHECK_THAT(incomplete.err, contains("no shard has a mark for 'bo'"));
  CHECK_FALSE(std::filesystem::exists(room.folder / "incomplete"));
  REQUIRE(room.grade({kRunScripts, "--shard", "2/4", "-w", "31"}, "part2").status == 0);
  CHECK_THAT(merge({"part1", "part2", "part3", "-o", "mixed"}).err, contains("another assignment or class"));
}

TEST_CASE("marks do not depend on the marker's fonts or locale") {
  Classroom room;
  room.folder.write("scenes/wedge.x3d", x3d_file("<Viewpoint position='1 0 4'/><Shape><Text string='\"Ag\"'>"
                                                 "<FontStyle family='\"Other\" \"SERIF\"'/></Text></Shape>"));
  room.hand_in_script("al", R"(echo "$LANG,$LC_ALL,$TZ"; cp "$RIGHT" "$2")");
  REQUIRE(room.grade({kRunScripts}, "here").status == 0);
  const std::string no_fonts = room.folder.write("fonts.conf", "<fontconfig/>");
  room.environment = {"FONTCONFIG_FILE=" + no_fonts, "LC_ALL=pt_BR.UTF-8", "LANG=pt_BR.UTF-8", "TZ=America/Sao_Paulo"};
  REQUIRE(room.grade({kRunScripts}, "there").status == 0);
  CHECK(folder_contents(room.folder / "there") == folder_contents(room.folder / "here"));
}

TEST_CASE("grade refuses wrong usage and an unreadable assignment") {
  const Classroom room;
  room.folder.write("class/al/wedge.png", room.right_picture);
  CHECK(run({"grade", "assignment.json", "class/al"}, {room.folder.path()}).status == 2);
  CHECK(run({"grade", "assignment.json", "-o", "marks"}, {room.folder.path()}).status == 2);
  CHECK(room.grade({"--section", "9"}).status == 2);
  CHECK(room.grade({}, "assignment.json/marks").status == 3);
  std::filesystem::remove(room.folder / "scenes/wedge.x3d");
  const Outcome no_scene = room.grade();
  CHECK(no_scene.status == 3);
  CHECK_THAT(no_scene.err, contains("wedge.x3d"));
}

}  // namespace x3drender::test
