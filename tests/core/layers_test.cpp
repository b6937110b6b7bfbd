#include <algorithm>
#include <sstream>

#include "components/registry.hpp"
#include "support/catch.hpp"
#include "support/files.hpp"

namespace x3drender::test {

TEST_CASE("each source folder includes only those above it in the architecture page") {
  const std::string page = read_file(source_path("docs/architecture.md"));
  const auto row_of = [&](const std::filesystem::path& file) {
    const size_t row = page.find("\n| `" + file.parent_path().string() + "` |");
    return row != std::string::npos ? row : page.find("\n| `" + file.begin()->string() + "` |");
  };
  const std::filesystem::path top = source_path("src");
  size_t includes = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(top)) {
    if (entry.path().extension() != ".cpp" && entry.path().extension() != ".hpp") continue;
    const size_t own_row = row_of(entry.path().lexically_relative(top));
    CAPTURE(entry.path());
    REQUIRE(own_row != std::string::npos);
    std::istringstream source(read_file(entry.path()));
    for (std::string line; std::getline(source, line);) {
      const std::string start = "#include \"";
      if (!line.starts_with(start) || line.starts_with(start + "x3drender/")) continue;
      CAPTURE(line);
      CHECK(row_of(line.substr(start.size(), line.rfind('"') - start.size())) <= own_row);
      ++includes;
    }
  }
  CHECK(includes > 100);
}

TEST_CASE("the reference pipeline is under 1,000 lines, as the tour says") {
  std::string text;
  for (const auto& entry : std::filesystem::directory_iterator(source_path("src/stages")))
    text += read_file(entry.path());
  CHECK(std::count(text.begin(), text.end(), '\n') < 1000);
}

TEST_CASE("nothing outside components/ compares a node's type name") {
  const std::vector<const scene::NodeType*> types = components::registry().types();
  const std::filesystem::path top = source_path("src");
  size_t comparisons = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(top)) {
    if (!entry.is_regular_file() || !entry.path().extension().string().ends_with("pp")) continue;
    const bool is_component = *entry.path().lexically_relative(top).begin() == "components";
    const std::string source = read_file(entry.path());
    for (const std::string comparison : {"== \"", "!= \"", "_with(\"", "contains(\""}) {
      for (size_t at = source.find(comparison); at != std::string::npos; at = source.find(comparison, at + 1)) {
        const size_t start = at + comparison.size();
        const std::string word = source.substr(start, source.find('"', start) - start);
        const bool names_a_type =
            std::any_of(types.begin(), types.end(), [&](auto* type) { return type->name == word; });
        comparisons += names_a_type ? 1 : 0;
        if (names_a_type && !is_component) FAIL_CHECK(entry.path() << " compares with " << word);
      }
    }
    for (const char* use : {"type_name() ==", "type_name() !=", "type_name().starts_with", "type_name().ends_with"}) {
      if (!is_component && source.find(use) != std::string::npos) FAIL_CHECK(entry.path() << " has " << use);
    }
  }
  CHECK(comparisons > 0);  // so the search does find them where they are allowed
}

}  // namespace x3drender::test
