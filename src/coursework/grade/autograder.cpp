// Packs an assignment, and the program that marks it, as Gradescope wants them.
#include <set>
#include <sstream>

#include "core/output_file.hpp"
#include "core/paths.hpp"
#include "core/text.hpp"
#include "coursework/grade/autograder_scripts.hpp"
#include "coursework/grade/examiner.hpp"
#include "coursework/grade/workplace.hpp"
#include "coursework/process/process.hpp"
#include "coursework/process/scratch_folder.hpp"
#include "x3drender/option_names.hpp"

namespace x3drender {
namespace grading {
namespace fs = std::filesystem;
namespace {

constexpr uint64_t kMostPackedBytes = uint64_t{4} << 30;

void pack_file(const fs::path& file, const fs::path& copy, bool executable = false) {
  make_folders(copy.parent_path());
  write_file(copy, read_start(resolved(file), kMostPackedBytes));
  if (executable) fs::permissions(copy, static_cast<fs::perms>(0755));
}

/// Each scene has a folder of its own, since two may use textures of one name.
void pack_assignment(Assignment assignment, const fs::path& folder, const GradeOptions& options) {
  for (size_t i = 0; i < assignment.tasks.size(); ++i) {
    Task& task = assignment.tasks[i];
    const Examiner examiner(task);
    assignment.warnings.insert(assignment.warnings.end(), examiner.warnings().begin(), examiner.warnings().end());
    const std::string number = std::to_string(i + 1);
    task.scene = copy_scene(examiner.scene(), folder / "scenes" / number).lexically_relative(folder);
    if (task.reference.empty()) continue;
    const fs::path copy = fs::path("references") / (number + task.reference.extension().string());
    pack_file(task.reference, folder / copy);
    task.reference = copy;
  }
  if (options.on_warning) std::for_each(assignment.warnings.begin(), assignment.warnings.end(), options.on_warning);
  write_file(folder / "assignment.json", assignment_json(assignment));
}

/// Asked to trace, the dynamic loader lists what it would load, as "NAME => PATH (ADDRESS)", and itself without a name.
void pack_program(const fs::path& program, const fs::path& folder, const fs::path& scratch) {
  ProcessRequest request{
      {resolved(program)}, program_environment(scratch), scratch, {.output_bytes = kMostPackedBytes}};
  request.environment.emplace_back("LD_TRACE_LOADED_OBJECTS=1");
  request.keep_output = true;
  std::istringstream lines(run_process(request).out);
  for (std::string line; std::getline(lines, line);) {
    const size_t start = line.find('/'), end = line.rfind(" (0x"), arrow = line.find(" => ");
    if (start == std::string::npos || end == std::string::npos || end < start) continue;
    const std::string name(arrow == std::string::npos ? "loader" : trimmed(std::string_view(line).substr(0, arrow)));
    pack_file(line.substr(start, end - start), folder / name, true);
  }
  if (!fs::exists(folder / "loader"))
    throw Error({program.string()}, "cannot find the libraries that this program needs");
  pack_file(program, folder / "x3drender", true);
}

/// One on each line.
std::string packed_options(const GradeOptions& options) {
  const ProgramOptions& programs = options.programs;
  if (programs.run.find('\n') != std::string::npos) throw UsageError("--run must be one line to be packed");
  std::istringstream words(programs.run);
  for (std::string word; words >> word;) {
    std::error_code ignored;
    if (!fs::is_regular_file(word, ignored) || word.starts_with("/usr/") || word.starts_with("/bin/")) continue;
    throw UsageError(fmt::format(
        "--run names {}, which Gradescope would not have; name only the submission's files and the system's programs",
        in_quotes(word)));
  }
  return fmt::format("--quiet\n--lang={}\n--max-memory={}\n--max-output={}\n{}{}",
                     name_of(options.reports.language.value_or(Language::kEnglish)), programs.memory_bytes >> 20,
                     programs.output_bytes >> 20, options.probes ? "--probes\n" : "",
                     programs.run.empty() ? "" : "--run=" + programs.run + "\n");
}

/// By Python's own module: forks need Python anyway, and no other command has to load a library for it.
void zip_folder(const fs::path& folder, const fs::path& zip_file, const std::string& python, const fs::path& scratch) {
  const fs::path made = scratch / "autograder.zip";
  ProcessRequest request{{python, "-m", "zipfile", "-c", made},
                         program_environment(scratch),
                         folder,
                         {.seconds = 600, .output_bytes = kMostPackedBytes}};
  const std::set<fs::path> entries{fs::directory_iterator(folder), {}};
  for (const fs::path& entry : entries) request.command.push_back(entry.filename());
  const ProcessResult result = run_process(request);
  if (result.ending != Ending::kExited || result.code != 0) {
    throw Error({zip_file.string()},
                fmt::format("packing needs Python 3, and {} did not do it; name another with --python. {}",
                            in_quotes(python), printable(trimmed(result.err_end))));
  }
  write_file(zip_file, read_start(made, kMostPackedBytes));
}

}  // namespace
}  // namespace grading

void pack_autograder(const std::filesystem::path& assignment_path, const std::filesystem::path& program,
                     const std::filesystem::path& zip_file, const GradeOptions& options) {
  using namespace grading;
  if (lower_case(zip_file.extension().string()) != ".zip") throw UsageError("an autograder's name must end in .zip");
  const ScratchFolder scratch;
  const fs::path source = scratch.path() / "source";
  make_folders(source);
  write_file(source / "options.txt", packed_options(options));
  pack_assignment(chosen_assignment(assignment_path, options.assignment), source, options);
  pack_program(program, source / "lib", scratch.path());
  for (const auto& [name, script] :
       {std::pair{"setup.sh", autograder_setup_script()}, std::pair{"run_autograder", autograder_run_script()}}) {
    write_file(source / name, script);
    fs::permissions(source / name, static_cast<fs::perms>(0755));
  }
  const std::string& python = options.programs.python;
  zip_folder(source, zip_file, find_program(python).value_or(python), scratch.path());
}

}  // namespace x3drender
