#include "coursework/marks/reports.hpp"

#include "coursework/grade/classroom.hpp"
#include "coursework/marks/escaping.hpp"
#include "support/catch.hpp"

namespace x3drender::test {
namespace {

const std::string kAwkwardName = "=1+1,\"<b id=\"bold\">Zoë & co #1?";

/// One student with an awkward name and log who scores nothing, and one who passes.
void mark_awkward_class(const Classroom& room) {
  room.hand_in_script(
      kAwkwardName,
      R"(printf '</pre><script>document.title="ran"</script> ]]> \033[31mred\033[0m \0\377\357\277\277'; exit 1)");
  room.hand_in_script("plain", R"(cp "$RIGHT" "$2")");
  REQUIRE(room.grade({kRunScripts}).status == 0);
}

/// Opens a local page, and gives what Chromium prints.
std::string in_chromium(const std::string& page, const std::vector<std::string>& options) {
  const TempDir profile;
  std::vector<std::string> command{"chromium",
                                   "--headless",
                                   "--disable-gpu",
                                   "--disable-quic",
                                   "--no-first-run",
                                   "--disable-background-networking",
                                   "--disable-component-update",
                                   "--disable-sync",
                                   "--no-sandbox",
                                   "--user-data-dir=" + profile.path().string()};
  command.insert(command.end(), options.begin(), options.end());
  command.push_back("file://" + page);
  const Outcome outcome = run_command(command, {.environment = {"HOME=" + profile.path().string()}});
  INFO(outcome.err);
  REQUIRE(outcome.status == 0);
  return outcome.out;
}

}  // namespace

TEST_CASE("text stays text") {
  CHECK(grading::markup_text("<a b='c'>&\"") == "&lt;a b=&#39;c&#39;&gt;&amp;&quot;");
  CHECK(grading::plain_text("a\r\n\tb\x1b[1;31mc\x1b]\xff é") == "a\n\tbc\\x1b]\\xff é");
  CHECK(grading::csv_text("a,\"b\"") == "\"a,\"\"b\"\"\"");
  for (const std::string formula : {"=1", "+1", "-1", "@a", " =1"})
    CHECK(grading::csv_text(formula) == "\"'" + formula + "\"");
  CHECK(grading::url_segment("a b#?%/é") == "a%20b%23%3F%25%2F%C3%A9");
  // From RFC 4648.
  CHECK(grading::base64("f") + grading::base64("fo") + grading::base64("foobar") == "Zg==Zm8=Zm9vYmFy");
  CHECK(grading::safe_file_name("Zoë Smith-2") == "Zoë Smith-2");
  CHECK(grading::safe_file_name("../a").starts_with("_._a~"));
  CHECK(grading::safe_file_name("a/b") != grading::safe_file_name("a?b"));
}

TEST_CASE("other programs' parsers read the reports, whatever the names and logs hold") {
  const Classroom room;
  mark_awkward_class(room);
  const Outcome read = run_command({"python3", "-c", R"(
import csv, glob, json, sys, xml.etree.ElementTree as tree
name = sys.argv[1]
rows = list(csv.reader(open("marks.csv", newline="", encoding="utf-8-sig")))
assert rows == [["student", "total", "out of", "wedge"], ["'" + name, "0", "1", "0"], ["plain", "1", "1", "1"]], rows
marks = json.load(open("marks.json", encoding="utf-8"))
assert marks["version"] == 1 and [(s["name"], s["earned"]) for s in marks["students"]] == [(name, 0), ("plain", 1)]
suites = tree.parse("junit.xml").getroot()
assert [suites.get(count) for count in ("tests", "failures", "errors")] == ["2", "0", "1"]
assert suites[0].get("name") == name and suites[0][0].find("error").get("type") == "crash"
assert suites[0][0].find("system-out").text == marks["students"][0]["results"][0]["log"]
results = sorted((json.load(open(f, encoding="utf-8")) for f in glob.glob("students/*/results.json")), key=lambda r: r["score"])
assert [(t["score"], t["max_score"], t["status"]) for r in results for t in r["tests"]] == [(0, 1, "failed"), (1, 1, "passed")]
assert "<script>" in results[0]["tests"][0]["output"] and results[0]["tests"][0]["output_format"] == "text"
)",
                                    kAwkwardName},
                                   {room.folder / "marks"});
  INFO(read.err);
  CHECK(read.status == 0);
  const std::string own_page = read_file(room.folder / "marks/students/plain/report.html");
  CHECK_THAT(own_page, !contains("Zoë") && !contains("index.html"));
}

TEST_CASE("a log is folded away unless the run failed") {
  const Classroom room;
  room.hand_in_script("chatty", R"(echo hello; cp "$RIGHT" "$2")");
  room.hand_in_script("failing", "echo hello; exit 1");
  REQUIRE(room.grade({kRunScripts}).status == 0);
  CHECK_THAT(read_file(room.folder / "marks/students/chatty/report.html"), contains("<details><summary>"));
  CHECK_THAT(read_file(room.folder / "marks/students/failing/report.html"), contains("<details open>"));
}

TEST_CASE("Chromium shows the pages alone, with text as text and tiny pictures crisp", "[slow]") {
  const Classroom room;
  mark_awkward_class(room);
  const TempDir elsewhere;
  const auto handed_out = [&](const std::string& student) {
    return elsewhere.write(
        "page.html", read_file(room.folder / ("marks/students/" + grading::student_folder(student) + "/report.html")));
  };
  const std::string page = in_chromium(handed_out(kAwkwardName), {"--dump-dom"});
  CHECK_THAT(page, contains("&lt;script&gt;document.title") && contains("&lt;b id=\"bold\"&gt;Zoë &amp; co"));
  CHECK_THAT(page, !contains("<script") && !contains("<b id"));

  // The aliased picture is white on black, 12 times enlarged: if crisp, its black pixels are whole squares, and the
  // expected picture's black ones are too.
  in_chromium(handed_out("plain"),
              {"--screenshot=" + elsewhere / "shot.png", "--window-size=1280,900", "--force-device-scale-factor=1"});
  const auto black_pixels = [](const Image& picture) {
    const Image rgb = with_channels(picture, 3);
    size_t count = 0;
    for (size_t i = 0; i < rgb.pixels.size(); i += 3)
      count += (rgb.pixels[i] | rgb.pixels[i + 1] | rgb.pixels[i + 2]) == 0 ? 1 : 0;
    return count;
  };
  const size_t in_pictures =
      black_pixels(decode_image(room.right_picture, {})) +
      black_pixels(render(load_scene(room.folder / "scenes/wedge.x3d"), {.width = 30, .height = 20}));
  CHECK(black_pixels(load_image(elsewhere / "shot.png")) == 144 * in_pictures);
}

}  // namespace x3drender::test
