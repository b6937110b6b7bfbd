#include <fmt/core.h>

#include <algorithm>

#include "core/text.hpp"
#include "coursework/grade/overrides.hpp"
#include "coursework/marks/publish.hpp"
#include "coursework/marks/store.hpp"

namespace x3drender {
namespace {

grading::Roster common_roster(const std::vector<std::filesystem::path>& shards) {
  if (shards.empty()) throw UsageError("name the output folders of the shards to merge");
  std::optional<grading::Roster> common;
  for (const std::filesystem::path& shard : shards) {
    const std::optional<grading::Roster> roster = grading::Store(shard).load_roster();
    if (!roster) throw Error({shard.string()}, "there are no marks here; name a folder that grade wrote with -o");
    if (common && *roster != *common) {
      throw Error({shard.string()}, fmt::format("this shard has another assignment or class than {}; run every shard "
                                                "with the same arguments",
                                                in_quotes(shards.front().string())));
    }
    common = roster;
  }
  return *common;
}

grading::Mark only_mark(const std::vector<std::filesystem::path>& shards, const std::string& student,
                        const grading::TaskHeading& task, bool is_probe) {
  std::optional<grading::Mark> found;
  for (const std::filesystem::path& shard : shards) {
    const grading::Store store(shard);
    std::optional<grading::Mark> mark = (is_probe ? store.of_probes() : store).load(student, task);
    if (mark && found && mark->submission_fingerprint != found->submission_fingerprint) {
      throw Error({shard.string()}, fmt::format("another shard has marked a different version of {}; leave out the "
                                                "older folder",
                                                in_quotes(student)));
    }
    if (mark) found = std::move(mark);
  }
  if (!found) {
    throw Error({}, fmt::format("no shard has a mark for {} on {}; one is missing or did not finish",
                                in_quotes(student), in_quotes(task.name)));
  }
  return *found;
}

/// Where two folders have one for the same result, the earlier's counts.
std::vector<grading::Override> all_overrides(const std::vector<std::filesystem::path>& folders) {
  std::vector<grading::Override> all;
  for (const std::filesystem::path& folder : folders) {
    for (const grading::Override& row : grading::Store(folder).load_overrides()) {
      if (std::none_of(all.begin(), all.end(), [&](auto& other) { return grading::same_subject(row, other); }))
        all.push_back(row);
    }
  }
  return all;
}

}  // namespace

ClassTotals merge_marks(const std::vector<std::filesystem::path>& shards, const std::filesystem::path& output) {
  return merge_marks(shards, output, {});
}

ClassTotals merge_marks(const std::vector<std::filesystem::path>& shards, const std::filesystem::path& output,
                        const ReportOptions& reports, const std::function<void(const Diagnostic&)>& on_warning) {
  grading::Roster roster = common_roster(shards);
  roster.language = reports.language.value_or(roster.language);
  grading::refuse_foreign_reports(output);
  std::vector<std::filesystem::path> folders{output};
  folders.insert(folders.end(), shards.begin(), shards.end());
  const std::vector<grading::Override> overrides =
      reports.overrides.empty() ? all_overrides(folders)
                                : grading::read_overrides(reports.overrides, roster, {}, on_warning);
  const grading::Store merged(output);
  for (const bool saving : {false, true}) {  // nothing is written until all is known to be there
    for (const std::string& student : roster.students) {
      for (const bool probes : {false, true}) {
        for (const grading::TaskHeading& task : probes ? roster.probes : roster.tasks) {
          const grading::Mark mark = only_mark(shards, student, task, probes);
          if (saving) (probes ? merged.of_probes() : merged).save(student, task, mark);
        }
      }
    }
    if (!saving) merged.save_roster(roster);
  }
  grading::replace_overrides(output, overrides, on_warning);
  return grading::publish(roster, roster.students, output);
}

}  // namespace x3drender
