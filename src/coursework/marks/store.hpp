#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "coursework/marks/marks.hpp"

namespace x3drender::grading {

/// The marks saved in an output folder, one file each, so that a run can resume and shards can be merged.
/// Writing throws `Error`, and so does reading what a newer version wrote. A damaged file counts as absent.
class Store {
 public:
  explicit Store(const std::filesystem::path& output_folder) : folder_(output_folder / "saved") {}

  /// For the marks of probes, whose names an assignment may use too.
  Store of_probes() const {
    Store store = *this;
    store.marks_folder_ = "probes";
    return store;
  }

  /// Whether marking has been started in the folder.
  bool exists() const;
  void save_roster(const Roster& roster) const;
  std::optional<Roster> load_roster() const;

  void save(const std::string& student, const TaskHeading& task, const Mark& mark) const;
  /// Nothing if the mark was given for another version of the task.
  std::optional<Mark> load(const std::string& student, const TaskHeading& task) const;
  /// Whatever version of the task it was given for.
  std::optional<Mark> load_any(const std::string& student, const TaskHeading& task) const;

  /// The teacher's work cannot be done again, so a damaged file of overrides is an `Error`.
  std::vector<Override> load_overrides() const;
  void save_overrides(const std::vector<Override>& overrides) const;

 private:
  std::filesystem::path mark_file(const std::string& student, const TaskHeading& task) const;

  std::filesystem::path folder_;
  std::string marks_folder_ = "marks";
};

}  // namespace x3drender::grading
