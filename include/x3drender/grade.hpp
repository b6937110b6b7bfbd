// Marking a class. Runs other people's programs, and so needs Linux.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "x3drender/camera_options.hpp"
#include "x3drender/compare.hpp"
#include "x3drender/diagnostics.hpp"
#include "x3drender/shard.hpp"

namespace x3drender {

struct SectionWeight {
  std::string section;  // a title, or a number from 1
  double points = 0;    // what its scenes are worth together
};

/// What is set here replaces the assignment's own value, for every scene.
struct AssignmentOptions {
  std::vector<std::string> sections;  // titles, or numbers from 1; empty for all
  std::vector<std::string> scenes;    // names; empty for all
  std::filesystem::path references;   // a folder of pictures named after the scenes
  std::optional<int> width, height;
  std::optional<double> timeout_seconds;  // of processor time
  std::vector<FovMode> accepted_fov;
  bool course = false;
  std::vector<Requirement> require{};
  std::vector<SectionWeight> weights{};
};

struct ProgramOptions {
  /// A command with {submission}, {scene}, {output}, {width}, {height} and {time}. Without one, a submission is a
  /// fork of the course's skeleton or else a folder of pictures.
  std::string run;
  std::string python = "python3";  // for forks
  bool sandbox = false;            // confine programs with bubblewrap
  uint64_t memory_bytes = uint64_t{2} << 30;
  uint64_t output_bytes = uint64_t{64} << 20;
};

/// Neither changes a mark.
struct ReportOptions {
  /// A CSV file of the teacher's own points and comments. They are saved with the marks, and stay in force until
  /// another file is given.
  std::filesystem::path overrides;
  std::optional<Language> language;  // by default English; when merging, the shards'
};

struct GradeProgress {
  size_t done = 0, total = 0;
  std::string student, scene, verdict;
  bool reused = false;  // from an earlier run
};

struct GradeOptions {
  AssignmentOptions assignment;
  ProgramOptions programs;
  Shard shard;         // of the students, in the order of their names
  int jobs = 0;        // 0: one for each core
  bool force = false;  // mark again what has not changed

  /// Each may be empty. The first two are called one at a time, and `cancelled` from any thread.
  std::function<void(const Diagnostic&)> on_warning;
  std::function<void(const GradeProgress&)> on_progress;
  std::function<bool()> cancelled;

  bool probes = false;  // also run the built-in scenes that find a program's first broken stage
  ReportOptions reports{};
};

struct StudentTotal {
  std::string name;
  double earned = 0;
  size_t passes = 0;
  std::string table{};  // for a terminal: the sections, what went wrong, and what to fix first
};

struct ClassTotals {
  std::vector<StudentTotal> students;
  double points = 0;
  size_t scenes = 0;
  size_t reused = 0;  // marks from an earlier run
};

/// Marks each submission on each scene of the assignment (a JSON file, or a folder of scenes), and writes the reports
/// into `output`. Marks are saved there as they come, and those still valid are used again. Gives nothing if it was
/// cancelled. Throws `Error`, but never for anything that a submission holds or does.
std::optional<ClassTotals> grade(const std::filesystem::path& assignment_path,
                                 const std::vector<std::filesystem::path>& submission_paths,
                                 const std::filesystem::path& output, const GradeOptions& options = {});

/// Joins the output folders of a class's shards into what one run would have written. `output` may be one of them.
/// Throws `Error` if a mark is missing, or the shards were not marking the same thing.
ClassTotals merge_marks(const std::vector<std::filesystem::path>& shards, const std::filesystem::path& output);
ClassTotals merge_marks(const std::vector<std::filesystem::path>& shards, const std::filesystem::path& output,
                        const ReportOptions& reports, const std::function<void(const Diagnostic&)>& on_warning = {});

/// Writes a ZIP file that Gradescope takes as an autograder, and that marks as `grade` would with these options. It
/// holds `program`, which is the x3drender command, with its libraries. Needs `options.programs.python`. Throws
/// `Error`.
void pack_autograder(const std::filesystem::path& assignment_path, const std::filesystem::path& program,
                     const std::filesystem::path& zip_file, const GradeOptions& options = {});

}  // namespace x3drender
