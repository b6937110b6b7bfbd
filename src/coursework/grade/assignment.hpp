// What a class is asked to draw.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "x3drender/grade.hpp"

namespace x3drender::grading {

/// One picture to draw, or one set of matrices to print.
struct Task {
  std::string name;  // unique in the assignment
  std::string section;
  std::filesystem::path scene;
  std::filesystem::path reference;   // empty if we draw it
  std::optional<int> width, height;  // by default the reference's, else the renderer's
  std::optional<int> ssaa;
  double time = 0;
  std::vector<double> times;  // if not empty, it is judged at each of these instead, as one result
  /// If the scene moves, moments are chosen for it. A submission that can give only a still is judged at `time`.
  bool animated = false;
  bool course = false;
  std::vector<FovMode> accepted_fov{FovMode::kSmaller};
  CompareOptions compare;
  /// If not empty, the matrices with these labels are marked in place of a picture.
  std::vector<std::string> matrices;
  double points = 1;
  bool partial_credit = true;
  double timeout_seconds = 60;
};

struct Assignment {
  std::string title;
  std::vector<Task> tasks;                  // never empty
  std::map<std::string, double> weights{};  // by section
  std::vector<std::string> left_out{};      // the names of the tasks that were not selected
  std::vector<Diagnostic> warnings{};
  bool is_course_list = false;
};

inline constexpr size_t kMostAssignmentBytes = 1 << 20;
inline constexpr size_t kMostMoments = 16;

/// Reads our own JSON or the course's list of examples, and opens no file. Paths start from the folder of
/// `file_name`. Throws `Error`.
Assignment parse_assignment(std::string_view bytes, const std::string& file_name);

/// The same from a file, or a task for each scene under a folder that has no such file. Throws `Error`.
Assignment load_assignment(const std::filesystem::path& path);

/// Keeps the tasks that are in one of `sections` (titles, or numbers from 1) and have one of `names`. An empty list
/// keeps all. Throws `UsageError`.
void select_tasks(Assignment& assignment, const std::vector<std::string>& sections,
                  const std::vector<std::string>& names);

/// Loaded, selected from, and with the settings that `options` replace. Throws `Error`.
Assignment chosen_assignment(const std::filesystem::path& path, const AssignmentOptions& options);

/// In our own format, with paths as the tasks have them.
std::string assignment_json(const Assignment& assignment);

}  // namespace x3drender::grading
