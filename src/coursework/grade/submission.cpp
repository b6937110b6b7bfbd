#include "coursework/grade/submission.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "core/fingerprint.hpp"
#include "core/paths.hpp"
#include "core/text.hpp"
#include "x3drender/image.hpp"

namespace x3drender::grading {
namespace fs = std::filesystem;
namespace {

/// The files to which `rank` gives a rank: lowest rank first, then fewest folders deep, then by name.
template <class Rank>
std::vector<fs::path> ranked_files(const std::vector<fs::path>& files, Rank rank) {
  std::multimap<std::pair<int, std::ptrdiff_t>, fs::path> in_order;
  for (const fs::path& file : files) {
    if (const std::optional<int> file_rank = rank(file))
      in_order.emplace(std::pair{*file_rank, std::distance(file.begin(), file.end())}, file);
  }
  std::vector<fs::path> ranked;
  ranked.reserve(in_order.size());
  for (const auto& entry : in_order) ranked.push_back(entry.second);
  return ranked;
}

std::string last_parts(const fs::path& path, int count) {
  fs::path tail = path.filename();
  for (fs::path rest = path.parent_path(); --count > 0 && rest.has_filename(); rest = rest.parent_path()) {
    tail = rest.filename() / tail;
  }
  return tail.string();
}

}  // namespace

void Submission::read_contents(const fs::path& skipped) {
  files = list_files(path, skipped);
  entry_points = ranked_files(files, [](const fs::path& file) -> std::optional<int> {
    if (file.filename() != "renderizador.py") return {};
    return file.parent_path().filename() == "renderizador" ? 0 : 1;
  });
}

bool Submission::lacks_entry_point() const {
  return entry_points.empty() &&
         std::any_of(files.begin(), files.end(), [](const fs::path& file) { return file.filename() == "gl.py"; });
}

std::string Submission::fingerprint() const {
  Fingerprint whole;
  whole.add_file(path);
  for (const fs::path& file : files) whole.add(file.native()).add_file(path / file);
  return whole.text();
}

std::vector<fs::path> Submission::find_answers(const std::string& task_name, bool picture) const {
  const std::string wanted = "/" + lower_case(task_name);
  const bool is_fork = !entry_points.empty() || lacks_entry_point();
  return ranked_files(files, [&](const fs::path& file) -> std::optional<int> {
    const std::string extension = lower_case(file.extension().string());
    if (extension.empty() || !(picture ? image_format_named(extension.substr(1)).has_value() : extension == ".txt")) {
      return {};
    }
    const std::string name = "/" + lower_case(fs::path(file).replace_extension().string());
    if (is_fork && name.find("/docs/exemplos/") != std::string::npos) return {};  // the course's own pictures
    const int format_rank = extension == ".png" ? 0 : 1;
    if (name.ends_with(wanted)) return format_rank;
    // The course's skeleton numbers what it saves.
    if (name.ends_with(wanted + "000") || name.ends_with(wanted + ".x3d")) return 2 + format_rank;
    return {};
  });
}

std::optional<language::Phrase> choice_among(const std::vector<fs::path>& files) {
  if (files.size() < 2) return {};
  return language::Phrase{"result.choice",
                          {std::to_string(files.size()), in_quotes(files[0].string()), in_quotes(files[1].string())}};
}

std::vector<Submission> list_class(const std::vector<fs::path>& paths) {
  std::set<fs::path> distinct;
  for (const fs::path& path : paths) {
    std::error_code ignored;
    if (!fs::exists(path, ignored)) throw Error({path.string()}, "there is no such submission");
    // Not resolved, so that a link gives its own name to the student.
    const fs::path whole = fs::absolute(path).lexically_normal();
    distinct.insert(whole.has_filename() ? whole : whole.parent_path());
  }
  std::map<std::string, fs::path> by_name;
  for (int parts = 1; !distinct.empty(); ++parts) {
    std::map<std::string, int> uses;
    for (const fs::path& path : distinct) ++uses[last_parts(path, parts)];
    std::erase_if(distinct, [&](const fs::path& path) {
      const std::string name = last_parts(path, parts);
      return uses[name] == 1 && by_name.emplace(name, path).second;
    });
  }
  std::vector<Submission> submissions;
  submissions.reserve(by_name.size());
  for (const auto& [name, path] : by_name) submissions.push_back({printable(name), resolved(path)});
  return submissions;
}

}  // namespace x3drender::grading
