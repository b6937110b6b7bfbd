#pragma once

#include <sys/types.h>

#include <array>
#include <cstdint>
#include <optional>

namespace x3drender::grading {

struct ProcessEntry {
  pid_t id = 0;
  pid_t parent = 0;
  pid_t group = 0;
  uint64_t resident_pages = 0;
  uint64_t own_ticks = 0;       // of processor time, in all its threads
  uint64_t children_ticks = 0;  // in those that have ended and been waited for
  bool runnable = false;        // its first thread is running, or waiting for a processor
};

/// Walks through the machine's processes. It allocates nothing, so the child of a threaded process may use it.
class ProcessTable {
 public:
  ProcessTable();
  ~ProcessTable();
  ProcessTable(const ProcessTable&) = delete;
  ProcessTable& operator=(const ProcessTable&) = delete;

  std::optional<ProcessEntry> next();

 private:
  std::optional<ProcessEntry> read_entry(const char* name) const;

  int folder_;
  alignas(8) std::array<char, 4096> names_{};
  ssize_t filled_ = 0;
  ssize_t offset_ = 0;
};

}  // namespace x3drender::grading
