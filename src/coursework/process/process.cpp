#include "coursework/process/process.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <csignal>
#include <fstream>
#include <map>
#include <span>
#include <sstream>

#include "coursework/process/process_table.hpp"
#include "coursework/process/supervisor.hpp"
#include "x3drender/diagnostics.hpp"

namespace x3drender::grading {
namespace fs = std::filesystem;
namespace {

constexpr size_t kKeptEndBytes = 4096;
constexpr int kInspectionMilliseconds = 50;
constexpr double kLongestCountedGapSeconds = 0.25;

[[noreturn]] void throw_cannot_run() {
  throw Error({}, "cannot start a process: " + std::generic_category().message(errno) + "; try fewer --jobs");
}

/// Two connected descriptors, one for us and one for the supervisor.
class Channel {
 public:
  enum Kind { kPipe, kSocket };
  explicit Channel(Kind kind) {
    if ((kind == kPipe ? pipe2(ends_.data(), O_CLOEXEC)
                       : socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends_.data())) != 0) {
      throw_cannot_run();
    }
  }
  ~Channel() {
    close(ends_[0]);
    close_theirs();
  }
  Channel(const Channel&) = delete;
  Channel& operator=(const Channel&) = delete;

  int ours() const { return ends_[0]; }
  int theirs() const { return ends_[1]; }
  void close_theirs() {
    if (ends_[1] >= 0) close(ends_[1]);
    ends_[1] = -1;
  }
  /// Waits for a number; nothing if the other end closes first.
  std::optional<int> receive_number() const {
    int number = 0;
    if (TEMP_FAILURE_RETRY(read(ours(), &number, sizeof number)) != sizeof number) return {};
    return number;
  }

 private:
  std::array<int, 2> ends_{-1, -1};
};

/// One of the program's streams, of which only the end is kept unless all is asked for.
struct Capture {
  Channel channel{Channel::kPipe};
  bool keeps_all = false;
  std::string all, end;
  uint64_t total = 0;
  bool open = true;

  Capture() { fcntl(channel.ours(), F_SETFL, O_NONBLOCK); }
  pollfd watch() const { return {open ? channel.ours() : -1, POLLIN, 0}; }

  /// Takes what is waiting, up to one byte past `limit` in all, and says whether there was any.
  bool read_some(uint64_t limit) {
    std::array<char, 65536> buffer;
    if (!open || total > limit) return false;
    const ssize_t size = read(channel.ours(), buffer.data(), std::min<uint64_t>(buffer.size() - 1, limit - total) + 1);
    open = size != 0;
    if (size <= 0) return false;
    total += size;
    if (keeps_all) all.append(buffer.data(), size);
    end.append(buffer.data(), size);
    if (end.size() > kKeptEndBytes) end.erase(0, end.size() - kKeptEndBytes);
    return true;
  }
};

uint64_t folder_bytes(const fs::path& folder) {
  constexpr uint64_t kBlock = 4096;  // what even an empty file costs
  uint64_t total = 0;
  std::error_code failure;
  for (fs::recursive_directory_iterator entry(folder, failure), end; entry != end; entry.increment(failure)) {
    const uint64_t size = entry->is_symlink(failure) ? 0 : entry->file_size(failure);
    total += std::max(kBlock, failure ? 0 : size);
  }
  return total;
}

/// Resident memory, with each page that several processes share counted once in all. It is slow to ask for.
uint64_t proportional_bytes(std::span<const ProcessEntry> processes) {
  uint64_t bytes = 0;
  for (const ProcessEntry& process : processes) {
    const std::string folder = "/proc/" + std::to_string(process.id);
    std::ifstream summary(folder + "/smaps_rollup");
    for (std::string word; summary >> word && word != "Pss:";) {
    }
    if (uint64_t kibibytes = 0; summary >> kibibytes) {
      bytes += kibibytes << 10;
      continue;
    }
    // It has ended since it was listed, and then has no pages, or it hides its details.
    uint64_t mapped_pages = 0, resident_pages = 0;
    std::ifstream(folder + "/statm") >> mapped_pages >> resident_pages;
    bytes += resident_pages * sysconf(_SC_PAGESIZE);
  }
  return bytes;
}

/// The supervisor, then all below it.
std::vector<ProcessEntry> family_of(pid_t supervisor) {
  std::multimap<pid_t, ProcessEntry> by_parent;
  std::vector<ProcessEntry> family{{supervisor}};
  ProcessTable table;
  while (const std::optional<ProcessEntry> entry = table.next()) {
    by_parent.emplace(entry->parent, *entry);
    if (entry->id == supervisor) family.front() = *entry;
  }
  for (size_t i = 0; i < family.size(); ++i) {
    while (const auto child = by_parent.extract(family[i].id)) family.push_back(child.mapped());
  }
  return family;
}

/// Neither of its counts grows with the machine's load.
class Stopwatch {
 public:
  std::optional<Ending> inspect(std::span<const ProcessEntry> family, double seconds_passed,
                                const ProcessLimits& limits) {
    uint64_t ticks = family.front().children_ticks;
    bool runnable = false;
    for (const ProcessEntry& process : family.subspan(1)) {
      ticks += process.own_ticks + process.children_ticks;
      runnable = runnable || process.runnable;
    }
    // A child that ends while the table is read may be counted twice or not at all, but not so twice running.
    const uint64_t sure_ticks = std::min(ticks, last_ticks_);
    if (!runnable && ticks == last_ticks_) idle_seconds_ += seconds_passed;
    last_ticks_ = ticks;
    if (static_cast<double>(sure_ticks) > limits.seconds * static_cast<double>(sysconf(_SC_CLK_TCK)))
      return Ending::kTime;
    return idle_seconds_ > limits.idle_seconds() ? std::optional(Ending::kIdle) : std::nullopt;
  }

 private:
  uint64_t last_ticks_ = 0;
  double idle_seconds_ = 0;
};

/// Memory is watched, not capped: a cap on address space would stop Java, Go and threaded NumPy from starting at
/// all, would not add up over processes, and would leave no way to tell that memory was the cause.
std::optional<Ending> inspect_descendants(std::span<const ProcessEntry> descendants, const ProcessLimits& limits) {
  if (descendants.size() > limits.processes) return Ending::kProcesses;
  uint64_t pages = 0;
  for (const ProcessEntry& process : descendants) pages += process.resident_pages;
  if (pages * sysconf(_SC_PAGESIZE) <= limits.memory_bytes) return {};
  // Twice, since the shares do not add up while processes come and go.
  for (int attempt = 0; attempt < 2; ++attempt) {
    if (proportional_bytes(descendants) <= limits.memory_bytes) return {};
  }
  return Ending::kMemory;
}

std::vector<char*> as_c_strings(const std::vector<std::string>& words) {
  std::vector<char*> pointers(words.size() + 1);
  for (size_t i = 0; i < words.size(); ++i) pointers[i] = const_cast<char*>(words[i].c_str());
  return pointers;
}

class Run {
 public:
  Run(const ProcessRequest& request, const fs::path& program) : request_(request) {
    const std::vector<char*> arguments = as_c_strings(request.command);
    const std::vector<char*> environment = as_c_strings(request.environment);
    out_.keeps_all = request.keep_output;
    supervisor_ = fork();
    if (supervisor_ < 0) throw_cannot_run();
    if (supervisor_ == 0) {
      supervise({program.c_str(), arguments.data(), environment.data(), request.folder.c_str(),
                 request.limits.output_bytes, out_.channel.theirs(), err_.channel.theirs(), start_failure_.theirs(),
                 lifeline_.theirs()});
    }
    for (Channel* channel : {&out_.channel, &err_.channel, &start_failure_, &lifeline_}) channel->close_theirs();
  }
  ~Run() {
    stop();
    TEMP_FAILURE_RETRY(waitpid(supervisor_, nullptr, 0));
  }
  Run(const Run&) = delete;
  Run& operator=(const Run&) = delete;

  ProcessResult finish() {
    if (const std::optional<int> error = start_failure_.receive_number()) return {Ending::kNotStarted, *error};
    std::optional<Ending> cut_short = watch();
    stop();
    const int status = lifeline_.receive_number().value_or(SIGKILL);
    while (read_output()) {
    }
    const bool filled_a_file = WIFSIGNALED(status) && WTERMSIG(status) == SIGXFSZ;
    if (!cut_short && (filled_a_file || printed_too_much() || wrote_too_much())) cut_short = Ending::kOutput;
    return {cut_short.value_or(WIFEXITED(status) ? Ending::kExited : Ending::kSignalled),
            WIFEXITED(status) ? WEXITSTATUS(status) : WTERMSIG(status), std::move(out_.all), out_.end, err_.end};
  }

 private:
  using Clock = std::chrono::steady_clock;

  /// Collects output until the program ends, or until the reason to end it that is returned.
  std::optional<Ending> watch() {
    Stopwatch stopwatch;
    for (Clock::time_point inspected = Clock::now();;) {
      std::array<pollfd, 3> watched{pollfd{lifeline_.ours(), POLLIN, 0}, out_.watch(), err_.watch()};
      poll(watched.data(), watched.size(), kInspectionMilliseconds);
      read_output();
      if (watched[0].revents != 0) return {};
      if (printed_too_much()) return Ending::kOutput;
      const Clock::time_point now = Clock::now();
      if (now - inspected < std::chrono::milliseconds(kInspectionMilliseconds)) continue;
      // A long gap means that we were suspended, and the program may have been waiting for us to read its output.
      const double passed = std::min(std::chrono::duration<double>(now - inspected).count(), kLongestCountedGapSeconds);
      inspected = now;
      if (request_.cancelled && request_.cancelled()) return Ending::kCancelled;
      const std::vector<ProcessEntry> family = family_of(supervisor_);
      if (const std::optional<Ending> late = stopwatch.inspect(family, passed, request_.limits)) return late;
      if (const std::optional<Ending> excess = inspect_descendants(std::span(family).subspan(1), request_.limits))
        return excess;
      if (wrote_too_much()) return Ending::kOutput;
    }
  }

  bool read_output() {
    const bool printed = out_.read_some(request_.limits.output_bytes);
    return err_.read_some(request_.limits.output_bytes) || printed;
  }
  bool printed_too_much() const { return out_.total + err_.total > request_.limits.output_bytes; }
  bool wrote_too_much() const { return folder_bytes(request_.folder) >= request_.limits.output_bytes; }
  void stop() const {
    shutdown(lifeline_.ours(), SHUT_WR);
    kill(supervisor_, SIGCONT);  // a stopped supervisor would never answer
  }

  const ProcessRequest& request_;
  Capture out_, err_;
  Channel start_failure_{Channel::kPipe};
  Channel lifeline_{Channel::kSocket};
  pid_t supervisor_ = -1;
};

}  // namespace

ProcessResult run_process(const ProcessRequest& request) {
  const std::string& name = request.command.at(0);
  const std::optional<fs::path> program = name.starts_with('/') ? name : find_program(name);
  if (!program) return {Ending::kNotStarted, ENOENT};
  return Run(request, *program).finish();
}

std::optional<fs::path> find_program(const std::string& name) {
  const char* search_path = getenv("PATH");
  const bool has_folder = name.find('/') != std::string::npos;
  std::istringstream folders(has_folder ? ":" : search_path != nullptr ? search_path : "/usr/bin:/bin");
  std::error_code ignored;
  for (std::string folder; std::getline(folders, folder, ':');) {
    fs::path file = fs::absolute(fs::path(folder) / name, ignored);
    if (fs::is_regular_file(file, ignored) && access(file.c_str(), X_OK) == 0) return file;
  }
  return {};
}

}  // namespace x3drender::grading
