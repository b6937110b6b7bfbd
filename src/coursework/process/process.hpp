// Running a program that may do anything.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace x3drender::grading {

struct ProcessLimits {
  double seconds = 60;                         // of processor time, over all its processes
  uint64_t memory_bytes = uint64_t{2} << 30;   // resident, over all its processes
  uint64_t output_bytes = uint64_t{64} << 20;  // what it prints; and, apart from that, the files in its folder
  size_t processes = 256;

  /// By the clock, for a program that hangs. Time that it spends waiting for a processor does not count.
  double idle_seconds() const { return 5 * seconds + 5; }
};

struct ProcessRequest {
  std::vector<std::string> command;      // no shell reads it
  std::vector<std::string> environment;  // all of it, as NAME=VALUE
  std::filesystem::path folder;
  ProcessLimits limits;
  std::function<bool()> cancelled;  // may be empty
  bool keep_output = false;
};

enum class Ending { kExited, kSignalled, kNotStarted, kTime, kIdle, kMemory, kOutput, kProcesses, kCancelled };

struct ProcessResult {
  Ending ending = Ending::kExited;
  int code = 0;         // the exit status, the signal, or errno, for the first three endings
  std::string out;      // all of standard output, if it was asked for
  std::string out_end;  // the last few kilobytes of each stream
  std::string err_end;
};

/// Returns once the program and everything it started are gone. Throws `Error` only if the machine has run out.
ProcessResult run_process(const ProcessRequest& request);

/// The absolute path of an executable file: on the PATH, if `name` has no slash. Links are not resolved.
std::optional<std::filesystem::path> find_program(const std::string& name);

}  // namespace x3drender::grading
