#include "coursework/grade/workplace.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cstdlib>

#include "core/paths.hpp"
#include "core/text.hpp"
#include "coursework/process/process.hpp"
#include "coursework/process/scratch_folder.hpp"

namespace x3drender::grading {
namespace fs = std::filesystem;

fs::path copy_scene(const Scene& scene, const fs::path& folder) {
  const fs::path main_file = resolved(scene.file_name());
  std::vector<fs::path> files = scene.files();
  fs::path common = main_file.parent_path();
  for (const fs::path& file : files) common = folder_holding(file, common);
  for (const fs::path& file : files) {
    const fs::path copy = folder / file.lexically_relative(common);
    make_folders(copy.parent_path());
    std::error_code failure;
    fs::copy_file(file, copy, failure);
    if (failure) throw Error({file.string()}, "cannot copy this file to a scratch folder: " + failure.message());
  }
  return folder / main_file.lexically_relative(common);
}

void link_neighbours(const fs::path& scene_copy, const fs::path& work) {
  for (const fs::directory_entry& entry : fs::directory_iterator(scene_copy.parent_path())) {
    std::error_code ignored;
    if (entry.path() != scene_copy) fs::create_symlink(entry.path(), work / entry.path().filename(), ignored);
  }
}

fs::path python_user_base() {
  if (const char* base = getenv("PYTHONUSERBASE")) return base;
  const char* home = getenv("HOME");
  return fs::path(home != nullptr ? home : "/") / ".local";
}

std::vector<std::string> program_environment(const fs::path& scratch) {
  std::vector<std::string> environment{"HOME=" + scratch.string(),
                                       "TMPDIR=" + scratch.string(),
                                       "LANG=C.UTF-8",
                                       "TZ=UTC",
                                       "PYTHONUSERBASE=" + python_user_base().string(),
                                       "PYTHONDONTWRITEBYTECODE=1",
                                       "PYTHONUNBUFFERED=1",
                                       "PYTHONHASHSEED=0",
                                       "MPLBACKEND=Agg",
                                       "OMP_NUM_THREADS=1",
                                       "OPENBLAS_NUM_THREADS=1"};
  for (const char* name :
       {"PATH", "LD_LIBRARY_PATH", "PYTHONPATH", "PYTHONHOME", "JAVA_HOME", "CLASSPATH", "NODE_PATH"}) {
    if (const char* value = getenv(name)) environment.push_back(fmt::format("{}={}", name, value));
  }
  return environment;
}

fs::path real_python(const fs::path& python) {
  if (python.parent_path().filename() != "shims") return python;
  const ScratchFolder scratch;
  ProcessRequest request{{python, "-c", "import sys; print(sys.executable)"}, {}, scratch.path()};
  for (char** variable = environ; *variable != nullptr; ++variable) request.environment.emplace_back(*variable);
  const ProcessResult result = run_process(request);
  const fs::path told(trimmed(result.out_end));
  return result.ending == Ending::kExited && result.code == 0 && told.is_absolute() ? told : python;
}

}  // namespace x3drender::grading
