// The teacher's overrides and weights.
#include "coursework/grade/classroom.hpp"
#include "coursework/grade/course.hpp"
#include "coursework/language/texts.hpp"
#include "support/catch.hpp"

namespace x3drender::test {
namespace {

/// Scenes a and b in section One, and c in Two, each for 2 points. Zoë has a and c right, and al nothing.
struct SmallClass : Classroom {
  explicit SmallClass(const std::string& more_keys = "") {
    folder.write("assignment.json", R"({"version": 1, "width": 30, "height": 20, "points": 2, )" + more_keys + R"(
        "scenes": [{"scene": "scenes/wedge.x3d", "name": "a", "section": "One"},
                   {"scene": "scenes/wedge.x3d", "name": "b", "section": "One"},
                   {"scene": "scenes/wedge.x3d", "name": "c", "section": "Two"}]})");
    for (const char* file : {"class/Zoë/a.png", "class/Zoë/c.png"}) folder.write(file, right_picture);
    folder.write("class/al/notes", "");
  }

  Outcome override_with(const std::string& csv) const { return grade({"--overrides", folder.write("mine.csv", csv)}); }
  std::string report(const std::string& name) const { return read_file(folder / ("marks/" + name)); }
};

}  // namespace

TEST_CASE("overrides are read as spreadsheets save them") {
  std::string utf16 = "\xFF\xFE";
  for (const char c : std::string("Zo\xEB\tb\t1,5\tnear; \"just\"\r\nal\t\t3\r\n")) utf16 += {c, '\0'};
  const std::string csv =
      GENERATE_COPY(as<std::string>(), "student,scene,points,comment\nZoë,b,1.5,\"near; \"\"just\"\"\"\nal,,3,\n",
                    "\xEF\xBB\xBF"
                    "Aluno;Cena;Nota;Comentário\r\nZoë;b;1,5;\"near; \"\"just\"\"\"\r\nal;;3,00;\r\n;;;\r\n",
                    "sep=;\ncomment;points;student;scene\n\"near; \"\"just\"\"\";75%;Zo\xEB;B\n;50%;al",
                    "Zoë,b,\"1,5\",\"near; \"\"just\"\"\"\ral,,3\r", utf16);
  const SmallClass room;
  const Outcome outcome = room.override_with(csv);
  INFO(csv << outcome.err);
  REQUIRE(outcome.status == 0);
  CHECK_THAT(room.report("marks.csv"),
             contains("\"Zoë\",5.5,6,2,1.5,2,\"b\"") && contains("\"al\",3,6,0,0,0,\"total\""));
  CHECK_THAT(room.report("students/Zoë/report.html"),
             contains("set by the teacher: 1.5, in place of the automatic 0") && contains("near; &quot;just&quot;"));
}

TEST_CASE("a row that matches nothing is an error that names its line, and changes nothing") {
  const SmallClass room;
  REQUIRE(room.override_with("al,a,1").status == 0);
  const std::string before = room.report("saved/overrides.json");
  for (const auto& [csv, message] : std::vector<std::pair<std::string, std::string>>{
           {"al,a,1,\"two\nlines\"\n\nZoe,a,1", "mine.csv:4: error: there is no student 'Zoe'"},
           {"student;scene;points\nal;d;1", "mine.csv:2: error: there is no scene 'd'"},
           {"al,a,many", "mine.csv:1: error: the points are 'many'"},
           {"al,a,-1", "must be a number from 0"},
           {"al,a,1,5", "a decimal comma seems to have split the points"},
           {"al,a,1\nal,a,2", "mine.csv:2: error: line 1 is about the same"},
           {"student,sceen,points\nal,a,1", "there is no column 'sceen'"},
           {"al,a,1,\"open", "never closed"},
           {"PK\x03\x04", "save it as CSV"}}) {
    const Outcome outcome = room.override_with(csv);
    CHECK(outcome.status == 3);
    CHECK_THAT(outcome.err, contains(message));
    CHECK(room.report("saved/overrides.json") == before);
  }
}

TEST_CASE("overrides outlive marking again, marking a part, and merging") {
  const SmallClass room;
  REQUIRE(room.override_with("al,a,1,late but right").status == 0);
  REQUIRE(room.grade({"--only", "c"}).status == 0);
  REQUIRE(room.grade({"--force"}).status == 0);
  REQUIRE(run({"grade", "--merge", "marks", "-o", "merged"}, {room.folder.path()}).status == 0);
  for (const char* file : {"marks/marks.json", "merged/marks.json"}) {
    const nlohmann::json al = nlohmann::json::parse(read_file(room.folder / file))["students"][1];
    CHECK(al["earned"] == 1);
    CHECK(al["results"][0]["override"] ==
          nlohmann::json{{"points", 1}, {"automatic", 0}, {"comment", "late but right"}});
  }
  CHECK_THAT(room.override_with("al,b,2").err, contains("is withdrawn") && contains("late but right"));
}

TEST_CASE("an override keeps its proportion when what it is out of changes") {
  const SmallClass room;
  REQUIRE(room.override_with("al,,50%\nZoë,,4.5").status == 0);
  const Outcome weighted = room.grade({"--weight", "One=98"});
  CHECK_THAT(weighted.out, contains("50.00 of 100") && contains("75.00 of 100"));
  CHECK_THAT(weighted.err, contains("was 4.5 of 6, and counts as 75 of 100"));
  CHECK_THAT(room.grade().out, contains("4.50 of 6"));
}

TEST_CASE("a section's weight is shared among its scenes, and has a subtotal") {
  const SmallClass room(R"("weights": {"One": 30},)");
  REQUIRE(room.grade().status == 0);
  CHECK_THAT(room.report("marks.csv"), contains("\"subtotal One\"") && contains("\"Zoë\",17,32,2,0,2,15,2"));
  const Outcome reweighted = room.grade({"--weight", "2=70"});
  CHECK_THAT(reweighted.out, contains("85.00 of 100") && contains("kept from an earlier run: 6"));
  const nlohmann::json tests = nlohmann::json::parse(room.report("students/Zoë/results.json"))["tests"];
  CHECK((tests[0]["score"] == 15 && tests[1]["max_score"] == 15 && tests[2]["score"] == 70));
  CHECK_THAT(room.grade({"--weight", "Three=1"}).err, contains("no section 'Three'"));
  CHECK_THAT(SmallClass(R"("weights": {"Ona": 30},)").grade().err, contains("assignment.json:1") && contains("'One'"));
}

TEST_CASE("the class has a summary and a page for each scene, with percentages rounded") {
  const SmallClass room;
  REQUIRE(room.grade().status == 0);
  CHECK_THAT(room.report("index.html"),
             contains("Mean 2 (33%), median 2, lowest 0, highest 4") && contains("by-scene/a.html"));
  CHECK_THAT(room.report("students/Zoë/report.html"), contains("4 out of 6 (67%)"));
  CHECK_THAT(room.report("by-scene/a.html"), contains("Right for 1 of 2") && contains("Zoë"));
  CHECK(occurrences(room.report("by-scene/a.html"), "<img") == 2);  // the expected picture, and Zoë's
  CHECK(language::Speaker::percent(0.285) + language::Speaker::percent(0.2849) == "29%28%");
}

}  // namespace x3drender::test
