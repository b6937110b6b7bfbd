#include "support/catch.hpp"
#include "support/reading.hpp"

namespace x3drender::test {
namespace {

std::string inlining(const std::string& url) { return x3d_file("<Inline url='" + url + "'/>"); }

}  // namespace

TEST_CASE("an archive's outermost scene is read, with its URLs inside the archive") {
  const TempDir folder;
  folder.write("outside.x3d", x3d_file("<Fog/>"));
  const std::string parts = x3d_file("<LOD/>");
  const auto read = [&](const std::string& url) {
    return read_text(
        zipped(
            {{"__MACOSX/._a.x3d", "?"}, {"m\\a.x3d", parts}, {"m/z/main.x3d", inlining(url)}, {"about.html", "<p>"}}),
        folder / "all.zip");
  };
  for (const char* url : {"../a.x3d", "/m/a.x3d"}) {
    CHECK(outline(*read(url)[0].children()[0]) == "LOD{}");
    CHECK(read(url).warnings.empty());
  }
  CHECK_THAT(read("../A.X3D").warnings, contains("all.zip/m/z/main.x3d:1: warning") && contains("mend the capitals"));
  for (const std::string& url : {std::string("../../../outside.x3d"), folder / "outside.x3d"}) {
    const Reading reading = read_text(zipped({{"m/z/main.x3d", inlining(url)}}), folder / "all.zip");
    CHECK(reading[0].children().empty());
    CHECK_THAT(reading.warnings, contains("the archive"));
  }
}

TEST_CASE("one of an archive's scenes is chosen by path, name or number") {
  const std::string archive = zipped({{"d/b.wrl", gzipped("#VRML V2.0\nLOD{}")}, {"a.x3d", x3d_file("<Fog/>")}});
  CHECK(outline(read_text(archive)) == "Fog{}");
  CHECK_THAT(read_text(archive).warnings, contains("--scene 0 ('a.x3d') or 1 ('d/b.wrl')"));
  for (const char* which : {"d/b.wrl", "B.wrl", "1"}) CHECK(outline(read_text(archive, "scene", {}, which)) == "LOD{}");
  CHECK_THROWS_AS(read_text(archive, "scene", {}, "c.wrl"), UsageError);
  const Reading nested = read_text(
      zipped({{"source/m.zip", zipped({{"a.x3d", x3d_file("<Fog/>")}, {"z.x3dz", gzipped(inlining("a.x3d"))}})}}));
  CHECK(outline(nested) == "Inline{children Fog{} url <a.x3d>}");
  CHECK(nested.warnings.empty());
}

TEST_CASE("a bad archive is refused with its cause") {
  const std::string padded = x3d_file(std::string(60'000, ' '));
  const std::string sound = zipped({{"a.x3d", padded}});
  CHECK_THROWS_WITH(read_text(sound.substr(0, sound.size() - 30)), contains("damaged or cut short"));
  CHECK_THROWS_WITH(read_text(zipped({{"a.obj", "v 0 0 0"}})),
                    contains("no file named like a scene") && contains("a.obj"));
  // In the central directory, the CRC is at 16 and the size at 24.
  for (const size_t field : {16, 25}) {
    std::string damaged = sound;
    damaged[sound.rfind("PK\1\2") + field] = 1;
    CHECK_THROWS_WITH(read_text(damaged), contains("damaged"));
  }

  Limits small;
  small.file_bytes = 100'000;
  CHECK_NOTHROW(read_text(sound, "scene", small));
  CHECK_THROWS_AS(read_text(zipped({{"a.x3d", padded + std::string(60'000, ' ')}}), "scene", small), LimitError);
  CHECK_THROWS_AS(
      read_text(zipped({{"a.x3d", inlining("b") + inlining("c") + std::string(60'000, ' ')}, {"b", padded}}), "scene",
                small),
      LimitError);
  std::string nested = sound;
  for (int level = 0; level < 40; ++level) nested = zipped({{"a.x3d", nested}});
  CHECK_THROWS_WITH(read_text(nested), contains("inline-depth"));
}

}  // namespace x3drender::test
