#include "coursework/process/process_table.hpp"

#include <dirent.h>
#include <fcntl.h>
#include <unistd.h>

#include <charconv>
#include <string_view>

namespace x3drender::grading {
namespace {

/// Field `number` of /proc/PID/stat, counted as proc(5) does. The second is a name that may hold spaces and brackets.
template <class T>
T stat_field(std::string_view line, int number) {
  size_t start = line.rfind(')');
  for (int field = 2; field < number && start != std::string_view::npos; ++field) start = line.find(' ', start + 1);
  T value = 0;
  if (start != std::string_view::npos) std::from_chars(line.data() + start + 1, line.data() + line.size(), value);
  return value;
}

}  // namespace

ProcessTable::ProcessTable() : folder_(open("/proc", O_RDONLY | O_DIRECTORY | O_CLOEXEC)) {}

ProcessTable::~ProcessTable() { close(folder_); }

std::optional<ProcessEntry> ProcessTable::next() {
  while (true) {
    if (offset_ >= filled_) {
      filled_ = getdents64(folder_, names_.data(), names_.size());
      offset_ = 0;
      if (filled_ <= 0) return {};
    }
    const auto* listed = reinterpret_cast<const dirent64*>(names_.data() + offset_);
    offset_ += listed->d_reclen;
    if (const std::optional<ProcessEntry> entry = read_entry(listed->d_name)) return entry;
  }
}

std::optional<ProcessEntry> ProcessTable::read_entry(const char* name) const {
  const std::string_view digits(name);
  pid_t id = 0;
  std::from_chars(digits.data(), digits.data() + digits.size(), id);
  std::array<char, 32> path{};
  constexpr std::string_view kFile = "/stat";
  if (id <= 0 || digits.size() + kFile.size() >= path.size()) return {};
  kFile.copy(path.data() + digits.copy(path.data(), digits.size()), kFile.size());

  const int file = openat(folder_, path.data(), O_RDONLY | O_CLOEXEC);
  if (file < 0) return {};
  std::array<char, 1024> buffer;
  const ssize_t size = read(file, buffer.data(), buffer.size());
  close(file);
  if (size <= 0) return {};
  const std::string_view line(buffer.data(), size);
  const auto count = [&](int number) { return stat_field<uint64_t>(line, number); };
  const size_t name_end = line.rfind(')');
  return ProcessEntry{id,
                      stat_field<pid_t>(line, 4),
                      stat_field<pid_t>(line, 5),
                      count(24),
                      count(14) + count(15),
                      count(16) + count(17),
                      name_end != std::string_view::npos && line.substr(name_end).starts_with(") R")};
}

}  // namespace x3drender::grading
