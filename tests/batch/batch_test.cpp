#include "x3drender/batch.hpp"

#include <map>

#include "support/catch.hpp"
#include "support/files.hpp"
#include "support/program.hpp"

namespace x3drender::test {
namespace {

namespace fs = std::filesystem;
using Names = std::vector<std::string>;

std::string ball(const std::string& appearance = "") {
  return x3d_file("<Shape DEF='Ball'><Appearance>" + appearance + "</Appearance><Sphere radius='3'/></Shape>");
}

std::string colored_ball(int shade) { return ball("<Material diffuseColor='1 0." + std::to_string(shade) + " 0'/>"); }

Outcome run_batch_in(const TempDir& folder, Names arguments, const std::string& input = "") {
  arguments.insert(arguments.begin(), {"batch", "-w", "24", "-h", "16"});
  return run(arguments, {folder.path(), input});
}

std::map<std::string, std::string> files_under(const std::string& folder) {
  std::map<std::string, std::string> files;
  for (const fs::path& file : fs::recursive_directory_iterator(folder)) {
    if (fs::is_regular_file(file)) files[file.lexically_relative(folder)] = read_file(file);
  }
  return files;
}

Names names_under(const std::string& folder) {
  Names names;
  for (const auto& [name, bytes] : files_under(folder)) names.push_back(name);
  return names;
}

}  // namespace

TEST_CASE("folders are mirrored, and namesakes are told apart") {
  const TempDir folder;
  for (const char* name : {"a/one.x3d", "a/one.wrl", "a/one.wrl.x3d", "a/sub/two.X3DV.gz", "a/notes.txt", "b/one.x3d"})
    folder.write(name, "");
  const auto names = [&](const Names& inputs) {
    std::vector<fs::path> paths;
    for (const std::string& input : inputs) paths.emplace_back(folder / input);
    Names result;
    for (const BatchJob& job : plan_batch(paths)) result.push_back(job.name);
    return result;
  };
  CHECK(names({"b/"}) == Names{"one"});
  CHECK(names({"a/sub", "b"}) == Names{"sub/two", "b/one"});
  CHECK(names({"a/one.x3d", "a/one.wrl", "a/sub/../one.x3d"}) == Names{"one.x3d", "one.wrl"});
  CHECK(names({"a/one.x3d", "b/one.x3d", "a/sub/two.X3DV.gz"}) == Names{"a/one", "b/one", "two"});
  CHECK(names({"a"}) == Names{"one", "one.wrl.x3d", "one.x3d", "sub/two"});
}

TEST_CASE("a batch draws what single runs draw, and goes on past a failure", "[threads]") {
  const TempDir folder;
  folder.write("in/a.x3d", colored_ball(1));
  folder.write("in/broken.x3d", "<X3D><Scene><Shape></X3D>");
  folder.write("in/deep/c.x3d", colored_ball(9));
  const Outcome outcome = run_batch_in(folder, {"in", "-o", "out", "--json"});
  CHECK(outcome.status == 1);
  CHECK_THAT(outcome.err, contains("in/broken.x3d:1: error:") && contains("2 rendered, 0 up to date, 1 failed"));
  CHECK(outcome.out.starts_with(
      R"({"version": 1, "scene": "in/a.x3d", "status": "rendered", "pictures": ["out/a.png"], "messages": []})"
      "\n"
      R"({"version": 1, "scene": "in/broken.x3d", "status": "failed", "pictures": [], "messages": ["in/)"));
  CHECK(names_under(folder / "out") == Names{"a.png", "deep/c.png"});
  CHECK(read_file(folder / "out/deep/c.png") == run({folder / "in/deep/c.x3d", "-w", "24", "-h", "16", "-o", "-"}).out);
}

TEST_CASE("scenes can be listed on standard input, and animated") {
  const TempDir folder;
  folder.write("a b.x3d", ball());
  folder.write("c.x3d", ball());
  CHECK(
      run_batch_in(folder, {"-", "-o", "lines", "--turntable", "2", "--format", "gif"}, "a b.x3d\r\n\nc.x3d").status ==
      0);
  CHECK(names_under(folder / "lines") == Names{"a b.gif", "c.gif"});
  CHECK(run_batch_in(folder, {"-", "-o", "zeros", "--frames", "2"}, std::string("c.x3d\0missing.x3d\0", 18)).status ==
        1);
  CHECK(names_under(folder / "zeros") == Names{"c-0000.png", "c-0001.png"});
}

TEST_CASE("the shards together give the whole batch, byte for byte", "[threads]") {
  const TempDir folder;
  for (int i = 0; i < 5; ++i)
    folder.write("in/" + std::to_string(i % 2) + "/" + std::to_string(i) + ".x3d", colored_ball(i));
  const std::string lines = run_batch_in(folder, {"in", "-o", "out", "--json"}).out;
  const auto whole = files_under(folder / "out");
  REQUIRE(whole.size() == 5);
  const int count = GENERATE(2, 7);
  fs::remove_all(folder / "out");
  std::string joined;
  for (int k = 1; k <= count; ++k) {
    const Outcome shard = run_batch_in(folder, {"in", "-o", "out", "--json", "--threads", "1", "--shard",
                                                std::to_string(k) + "/" + std::to_string(count)});
    CHECK(shard.status == 0);
    joined += shard.out;
  }
  CHECK(joined == lines);
  CHECK((files_under(folder / "out") == whole));
}

TEST_CASE("the option --update draws again when a scene, a texture, an option or the picture changes") {
  const TempDir folder;
  folder.write("in/a.x3d", ball("<ImageTexture url='\"skin.png\"'/>"));
  const auto draws = [&](const std::string& time = "0") {
    const Outcome outcome = run_batch_in(folder, {"in", "-o", "out", "--update", "--time", time});
    CHECK(outcome.status == 0);
    return outcome.err.find("1 rendered") != std::string::npos;
  };
  CHECK((draws() && draws()));  // for as long as the texture is missing
  save_image(Image(1, 1, 3), folder / "in/skin.png");
  CHECK((draws() && !draws()));
  save_image(Image(9, 9, 4), folder / "in/skin.png");
  CHECK((draws() && !draws()));
  folder.write("in/a.x3d", ball());
  CHECK((draws() && !draws()));
  folder.write("out/a.png", "damaged");
  CHECK((draws() && !draws()));
  CHECK((draws("1") && !draws("1")));
}

TEST_CASE("no picture replaces a file that any scene of the batch reads") {
  const TempDir folder;
  folder.write("in/a.x3d", ball());
  const std::string place = GENERATE("in", "textures");
  folder.write("in/b.x3d", ball("<ImageTexture url='\"../" + place + "/a.png\"'/>"));
  const std::string bytes = encode_image(Image(24, 16, 3));
  const std::string texture = folder.write(place + "/a.png", bytes);
  const Outcome outcome = run_batch_in(folder, {"in", "-o", place});
  CHECK(outcome.status == 1);
  CHECK_THAT(outcome.err, contains("/a.png: error:") && contains("1 rendered"));
  CHECK(read_file(texture) == bytes);
}

TEST_CASE("the option --strict fails the job that warns, and wrong usage stops the batch") {
  const TempDir folder;
  folder.write("in/a.x3d", ball("<NoSuchNode/>"));
  folder.write("in/b.x3d", ball());
  CHECK(run_batch_in(folder, {"in", "-o", "out", "--strict"}).status == 1);
  CHECK(names_under(folder / "out") == Names{"b.png"});
  CHECK(run_batch_in(folder, {"in"}).status == 2);
  CHECK(run_batch_in(folder, {"in", "-o", "out", "--eye", "1,1,1", "--view", "top"}).status == 2);
  CHECK(run_batch_in(folder, {"out", "-o", "out"}).status == 3);
  CHECK(run_batch_in(folder, {"in", "-o", "in/a.x3d"}).status == 3);
}

TEST_CASE("a scene is no longer up to date when any option of the picture changes") {
  const Names change =
      GENERATE(Names{"--pipeline", "reference"}, Names{"--ssaa", "1"}, Names{"--shading", "flat"},
               Names{"--style", "wireframe"}, Names{"--background", "1,1,1"}, Names{"--time", "1"}, Names{"--course"},
               Names{"--view", "top"}, Names{"--send", "Ball.castShadow=false"}, Names{"--no-scripts"},
               Names{"--limit", "ticks=9"}, Names{"--limit", "script-steps=9"}, Names{"--msaa", "4"});
  CAPTURE(change);
  const TempDir folder;
  folder.write("ball.x3d", ball());
  Names arguments{"ball.x3d", "-o", "out", "--update", "--json"};
  run_batch_in(folder, arguments);
  CHECK_THAT(run_batch_in(folder, arguments).out, contains("up-to-date"));
  arguments.insert(arguments.end(), change.begin(), change.end());
  CHECK_THAT(run_batch_in(folder, arguments).out, contains("rendered"));
}

TEST_CASE("options that only repeat a default leave a scene up to date") {
  const TempDir folder;
  folder.write("ball.x3d", ball());
  run_batch_in(folder, {"ball.x3d", "-o", "out", "--update"});
  CHECK_THAT(run_batch_in(folder, {"ball.x3d", "-o", "out", "--update", "--scripts", "--limit", "nodes=99"}).err,
             contains("1 up to date"));
}

TEST_CASE("an event for a node that one scene lacks fails only that scene") {
  const TempDir folder;
  folder.write("in/a.x3d", x3d_file("<Shape><Box/></Shape>"));
  folder.write("in/b.x3d", ball());
  const Outcome outcome = run_batch_in(folder, {"in", "-o", "out", "--send", "Ball.castShadow=false"});
  CHECK(outcome.status == 1);
  CHECK_THAT(outcome.err, contains("a.x3d") && contains("'Ball'") && contains("1 rendered, 0 up to date, 1 failed"));
  CHECK(names_under(folder / "out") == Names{"b.png"});
}

}  // namespace x3drender::test
