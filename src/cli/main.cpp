#include <fmt/core.h>
#include <malloc.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/view_command.hpp"
#include "core/huge_pages.hpp"
#include "core/text.hpp"
#include "x3drender/version.hpp"

namespace x3drender::cli {
namespace {

/// Makes the start of the heap huge pages, and has freed blocks used again. Touching fresh memory 4 KiB at a time is
/// up to half of a short run. It affects the whole process, so it is for `main` and not for the library.
void prepare_heap() {
#ifdef __GLIBC__
  constexpr int kLargestHeapBlock = 32 << 20;
  constexpr int kUsualPadding = 128 << 10;
  rlimit addresses{};
  if (getrlimit(RLIMIT_AS, &addresses) != 0) return;
  // Only addresses until they are touched, but those too can be in short supply.
  const rlim_t memory = rlim_t{1} * sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE);
  const auto heap_bytes = static_cast<int>(std::min({rlim_t{1} << 30, memory / 8, addresses.rlim_cur / 32}));

  mallopt(M_MMAP_THRESHOLD, kLargestHeapBlock);
  mallopt(M_TRIM_THRESHOLD, heap_bytes + kLargestHeapBlock);
  // One block too large for the present heap makes it grow, by the padding too. It is no larger than that takes,
  // since malloc writes at its end, and a huge page that is touched before the advice stays in small ones.
  mallopt(M_TOP_PAD, heap_bytes);
  char* const old_end = static_cast<char*>(sbrk(0));
  void* volatile block = std::malloc(size_t{3} * kUsualPadding / 2);
  prefer_huge_pages(old_end, static_cast<char*>(sbrk(0)) - old_end);
  const size_t lead = -reinterpret_cast<uintptr_t>(block) % kHugePageBytes;
  std::free(block);
  // Up to the first huge page the heap is in small ones. Leave enough of those for a run that draws nothing.
  constexpr size_t kSmallPagesLeft = 512 << 10;
  [[maybe_unused]] static void* volatile skipped =
      lead > kSmallPagesLeft ? std::malloc(lead - kSmallPagesLeft) : nullptr;
  mallopt(M_TOP_PAD, kUsualPadding);
#endif
}

struct Command {
  std::string_view name;
  std::string_view arguments;
  std::string_view job;
  int (*run)(const Arguments&);
};

constexpr std::array kCommands{
    Command{"render", "SCENE", "draw a picture or an animation; the word render may be left out", render_command},
    Command{"matrices", "SCENE", "print the pipeline's matrices", matrices_command},
    Command{"trace", "SCENE", "follow vertices through every stage", trace_command},
    Command{"check", "SCENE...", "compare the matrices in a scene's comments with the pipeline's", check_command},
    Command{"info", "SCENE", "the scene graph as a tree, viewpoints, bounds, counts, unsupported nodes", info_command},
    Command{"batch", "INPUT...", "draw many scenes in one process", batch_command},
    Command{"view", "SCENE", "a window with a mouse-driven camera", view_command},
    Command{"compare", "EXPECTED ACTUAL", "judge one picture against another, and name the mistake", compare_command},
    Command{"grade", "ASSIGNMENT SUBMISSION...", "mark a class", grade_command},
};

std::string overview() {
  std::string text = "x3drender draws X3D and VRML97 scenes on the CPU.\n\nCommands (each has its own --help):\n";
  for (const Command& command : kCommands) {
    text += fmt::format("  {:<32}{}\n", fmt::format("{} {}", command.name, command.arguments), command.job);
  }
  return text + fmt::format("  {:<32}print the version\n\n", "--version") +
         "Exit status: 0 done, 1 a difference was found or a job failed, 2 wrong usage, 3 input or output refused.\n";
}

/// A first word that is neither a command nor a file, but is nearly a command.
void refuse_mistyped_command(const std::string& word) {
  std::error_code ignored;
  if (word.starts_with('-') || word.find_first_of("./") != std::string::npos || std::filesystem::exists(word, ignored))
    return;
  std::vector<std::string> names;
  names.reserve(kCommands.size());
  for (const Command& command : kCommands) names.emplace_back(command.name);
  const std::string advice = suggestion(word, names);
  if (!advice.empty()) throw UsageError(fmt::format("{} is neither a command nor a file{}", in_quotes(word), advice));
}

int dispatch(Arguments arguments) {
  if (arguments.empty()) {
    print_message(overview() + "\nExample:\n  x3drender scene.x3d -o picture.png");
    return kWrongUsage;
  }
  if (arguments.front() == "--version" || arguments.back() == "--version") {
    print_result(fmt::format("x3drender {}\n", version()));
    return kDone;
  }
  if (arguments[0] == "help") {
    arguments.erase(arguments.begin());
    arguments.emplace_back("--help");
  }
  if (arguments == Arguments{"--help"} || arguments == Arguments{"-h"}) print_result(overview() + "\n");
  for (const Command& command : kCommands) {
    if (arguments[0] == command.name) return command.run({arguments.begin() + 1, arguments.end()});
  }
  refuse_mistyped_command(arguments[0]);
  return render_command(arguments);
}

}  // namespace
}  // namespace x3drender::cli

int main(int argc, char** argv) {
  x3drender::cli::prepare_heap();
  return x3drender::cli::run_guarded([&] { return x3drender::cli::dispatch({argv + std::min(argc, 1), argv + argc}); });
}
