#include "core/url.hpp"

#include "support/catch.hpp"
#include "support/files.hpp"

namespace x3drender::test {
namespace {

/// Each file holds its own name. URLs are written in site/world/scene.
class Site : public TempDir {
 public:
  explicit Site(std::initializer_list<const char*> names) {
    write("site/world/scene", "");
    for (const char* name : names) write(name, name);
  }

  std::string load(const std::vector<std::string>& urls, const std::string& root = "") {
    FileReader files({}, root.empty() ? root : *this / root);
    files.set_main_folder(*this / "site");
    std::string bytes;
    use_first_url(urls, "it", {*this / "site/world/scene", ++line_}, files, warnings, [&](const Resource& resource) {
      bytes = resource.read() + (resource.fragment.empty() ? "" : " at " + resource.fragment);
    });
    return bytes;
  }

  Warnings warnings;

 private:
  int line_ = 0;
};

}  // namespace

TEST_CASE("a URL's query and fragment are no part of its path, unless a file has them in its name") {
  Site site({"site/world/a.png", "site/world/b#1.wrl", "site/world/c.png?v=2"});
  CHECK(site.load({"a.png?v=1/2"}) == "site/world/a.png");
  CHECK(site.load({"a.png?v#my%20part"}) == "site/world/a.png at my part");
  CHECK(site.load({"b#1.wrl"}) == "site/world/b#1.wrl");
  CHECK(site.load({"b#1.wrl#P"}) == "site/world/b#1.wrl at P");
  CHECK(site.load({"c.png?v=2"}) == "site/world/c.png?v=2");
  CHECK(site.warnings.list().empty());
}

TEST_CASE("when no entry loads, other capitals are tried, and then ever shorter tails") {
  const auto [url, found] = GENERATE(table<std::string, std::string>({
      {"maps/tür.png", "site/world/Maps/TÜR.PNG"},
      {"maps/tu\xCC\x88r.png", "site/world/Maps/TÜR.PNG"},
      {"../WORLD/a.png", "site/world/a.png"},
      {"C:\\Users\\me\\maps\\a.png", "site/world/Maps/a.png"},
      {"file:///C|/work/a.png", "site/world/a.png"},
      {"../../textures/a.png", "site/world/a.png"},
      {"https://example.org/x/maps/a.png?v=1", "site/world/Maps/a.png"},
      {"/home/me/main.png", "site/main.png"},
      {"/common/far.png", "common/far.png"},
      {"twin.png", ""},
      {"/elsewhere/scene", ""},
      {"urn:x:a.png", ""},
  }));
  Site site({"site/world/Maps/TÜR.PNG", "site/world/Maps/a.png", "site/world/a.png", "site/main.png", "common/far.png",
             "site/world/Twin.png", "site/world/TWIN.png"});
  CHECK(site.load({url}) == found);
  CHECK(site.load({url}) == found);
  REQUIRE(site.warnings.list().size() == 1);
  CHECK_THAT(site.warnings.list()[0].message, contains(found.empty() ? "it is left out" : "is used in its place"));
  CHECK(site.load({url, "../main.png"}) == "site/main.png");
}

TEST_CASE("under a root, nothing tells what exists outside it") {
  const Site site({"secret/key.png"});
  std::filesystem::create_symlink(site / "secret/key.png", site / "site/sound");
  std::filesystem::create_symlink(site / "secret/gone.png", site / "site/dangling");
  FileReader files({}, site / "site");
  for (const char* link : {"site/sound", "site/dangling", "site/dangling/a"})
    CHECK_THROWS_WITH(files.read_linked(site / link, {}), contains("outside the root"));
  const std::string through_one = site / "secret/../site/world/scene", through_none = site / "gone/../site/world/scene";
  CHECK(files.identity(through_one) == files.identity(through_none));
  CHECK(files.has_file(through_one) == files.has_file(through_none));
}

TEST_CASE("no search reaches outside the root") {
  Site site({"secret/key.png", "site/Top.png"});
  std::filesystem::create_directory_symlink(site / "secret", site / "site/world/Link");
  std::filesystem::create_symlink(site / "secret/key.png", site / "site/world/Near.png");
  for (const char* url : {"../../SECRET/key.png", "/secret/key.png", "link/KEY.png", "near.png"}) {
    CHECK_FALSE(site.load({url}).empty());
    CHECK(site.load({url}, "site").empty());
  }
  CHECK(site.load({"../top.png"}, "site") == "site/Top.png");
  CHECK(site.load({"../top.png"}, "site/world").empty());
}

TEST_CASE("a data: URL is read in either base 64 alphabet, or percent-encoded") {
  const std::string url =
      GENERATE("data:;base64,+/+/AA==", "data:;base64,-_-_AA", "data:;BASE64,%2B/+/ AA", "data:,%FB%ff%BF%00");
  FileReader files({}, {});
  Warnings warnings;
  std::string bytes;
  CHECK(use_first_url({&url, 1}, "", {}, files, warnings, [&](const Resource& resource) { bytes = resource.read(); }));
  CHECK(bytes == std::string("\xFB\xFF\xBF\x00", 4));
}

}  // namespace x3drender::test
