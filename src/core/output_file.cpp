#include "core/output_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <chrono>
#include <csignal>
#include <optional>
#include <string>

#include "core/file_attributes.hpp"
#include "x3drender/diagnostics.hpp"

namespace x3drender {
namespace {

constexpr mode_t kNewFileMode = 0666;  // less the umask

/// Holds signals back for the moment in which a temporary file has a name, or a file is half overwritten.
class SignalPause {
 public:
  SignalPause() {
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before_);
  }
  ~SignalPause() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

 private:
  sigset_t before_{};
};

std::filesystem::path containing_folder(const std::filesystem::path& path) {
  return path.has_parent_path() ? path.parent_path() : ".";
}

/// The descriptor that a path such as /dev/fd/1 stands for.
std::optional<int> descriptor_named(const std::filesystem::path& path) {
  const std::string name = path.filename();
  int number = 0;
  if (name.empty() || std::from_chars(name.data(), name.data() + name.size(), number).ptr != &name.back() + 1)
    return {};
  std::error_code ignored;
  return std::filesystem::equivalent(containing_folder(path), "/dev/fd", ignored) ? std::optional(number)
                                                                                  : std::nullopt;
}

/// Where a chain of symbolic links ends, whether or not a file is there yet.
std::filesystem::path end_of_links(std::filesystem::path path) {
  constexpr int kMostLinks = 40;  // a longer chain is a loop, which opening it will report
  for (int i = 0; i < kMostLinks && !descriptor_named(path); ++i) {
    std::error_code not_a_link;
    const std::filesystem::path next = std::filesystem::read_symlink(path, not_a_link);
    if (not_a_link) break;
    path = containing_folder(path) / next;
  }
  return path;
}

std::filesystem::path temporary_name_beside(const std::filesystem::path& target, int descriptor) {
  const auto now = std::chrono::steady_clock::now().time_since_epoch().count();
  return containing_folder(target) / fmt::format(".x3drender-{}-{}-{:x}", getpid(), descriptor, now);
}

std::string_view write_advice(int error_number) {
  switch (error_number) {
    case ENOENT: return "; make its folder first";
    case EISDIR: return "; name a file inside it";
    case ENOSPC:
    case EDQUOT: return "; free some space or write elsewhere";
    case EACCES:
    case EROFS: return "; the file must be writable, or its folder if it is new";
    default: return "";
  }
}

}  // namespace

OutputFile::Descriptor::~Descriptor() {
  if (number >= 0) close(number);
}

OutputFile::OutputFile(const std::filesystem::path& path) : path_(path) {
  const std::filesystem::path end = end_of_links(path);
  struct stat existing {};
  if (const std::optional<int> open_already = path == "-" ? STDOUT_FILENO : descriptor_named(end)) {
    file_.number = fcntl(*open_already, F_DUPFD_CLOEXEC, 0);
  } else if (stat(end.c_str(), &existing) == 0 && !S_ISREG(existing.st_mode)) {
    file_.number = open(end.c_str(), O_WRONLY | O_CLOEXEC | O_NOCTTY);
  } else if (access(end.c_str(), W_OK) == 0 || (errno == ENOENT && end.has_filename())) {
    target_ = end;
    open_nameless(containing_folder(target_));
    const bool is_folder_closed = file_.number < 0 && (errno == EACCES || errno == EPERM || errno == EROFS);
    if (is_folder_closed && S_ISREG(existing.st_mode)) open_elsewhere();
  }
  if (file_.number < 0) fail(errno);
}

void OutputFile::open_nameless(const std::filesystem::path& folder) {
#ifdef O_TMPFILE
  file_.number = open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, kNewFileMode);
  if (file_.number >= 0) return;
#endif
  const SignalPause pause;
  std::string name = folder / ".x3drender-XXXXXX";
  file_.number = mkostemp(name.data(), O_CLOEXEC);
  if (file_.number >= 0) unlink(name.c_str());
}

// A container may have no writable folder at all.
void OutputFile::open_elsewhere() {
  overwrites_ = true;
  std::error_code missing;
  const std::filesystem::path folder = std::filesystem::temp_directory_path(missing);
  if (!missing) open_nameless(folder);
  if (file_.number < 0) file_.number = memfd_create("x3drender", MFD_CLOEXEC);
}

void OutputFile::write(std::string_view bytes) { write_to(file_, bytes); }

void OutputFile::write_to(const Descriptor& file, std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t written = ::write(file.number, bytes.data(), bytes.size());
    if (written >= 0) {
      bytes.remove_prefix(written);
    } else if (errno == EAGAIN) {
      pollfd room{file.number, POLLOUT, 0};
      poll(&room, 1, -1);
    } else if (errno != EINTR) {
      fail(errno);
    }
  }
}

// Network file systems report a full disk only when a descriptor is closed.
void OutputFile::flush(const Descriptor& file) const {
  const int copy = fcntl(file.number, F_DUPFD_CLOEXEC, 0);
  if (copy >= 0 && close(copy) != 0 && errno != EINTR) fail(errno);
}

void OutputFile::commit() {
  flush(file_);
  if (target_.empty() || (!overwrites_ && link_as(target_))) return;
  const SignalPause pause;
  if (overwrites_ || !replace_target()) overwrite_target();
}

/// False if the target cannot be replaced, or not without changing who may use it.
bool OutputFile::replace_target() const {
  // A link cannot replace a file, so the new one needs a name of its own until the rename.
  const std::filesystem::path temporary = temporary_name_beside(target_, file_.number);
  try {
    if (inherit_attributes(file_.number, target_) && (link_as(temporary) || copy_as(temporary))) {
      if (rename(temporary.c_str(), target_.c_str()) == 0) return true;
      // A mount point, or another user's file in a sticky folder.
      if (errno != EBUSY && errno != EXDEV && errno != EPERM && errno != EACCES) fail(errno);
    }
  } catch (...) {
    unlink(temporary.c_str());
    throw;
  }
  unlink(temporary.c_str());
  return false;
}

/// What lies past the old end goes first: if the disk is full, cutting that off again restores the file.
void OutputFile::overwrite_target() const {
  Descriptor target;
  target.number = open(target_.c_str(), O_WRONLY | O_CLOEXEC | O_NOCTTY);
  if (target.number < 0) fail(errno);
  const off_t old_size = size_of(target), new_size = size_of(file_);
  try {
    copy_range(target, old_size, new_size);
  } catch (...) {
    [[maybe_unused]] const bool restored = ftruncate(target.number, old_size) == 0;
    throw;
  }
  copy_range(target, 0, std::min(old_size, new_size));
  if (ftruncate(target.number, new_size) != 0) fail(errno);
}

bool OutputFile::link_as(const std::filesystem::path& name) const {
  const std::string self = fmt::format("/proc/self/fd/{}", file_.number);
  return linkat(AT_FDCWD, self.c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) == 0;
}

// For file systems that cannot give a name to an open file.
bool OutputFile::copy_as(const std::filesystem::path& name) const {
  Descriptor copy;
  copy.number = open(name.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, kNewFileMode);
  if (copy.number < 0) fail(errno);
  if (!inherit_attributes(copy.number, target_)) return false;
  copy_range(copy, 0, size_of(file_));
  return true;
}

void OutputFile::copy_range(const Descriptor& to, off_t begin, off_t end) const {
  if (lseek(to.number, begin, SEEK_SET) < 0) fail(errno);
  std::string buffer(size_t{1} << 18, '\0');
  for (off_t offset = begin; offset < end;) {
    const ssize_t count = pread(file_.number, buffer.data(), std::min<size_t>(buffer.size(), end - offset), offset);
    if (count <= 0) fail(count < 0 ? errno : EIO);
    write_to(to, std::string_view(buffer).substr(0, count));
    offset += count;
  }
  flush(to);
}

off_t OutputFile::size_of(const Descriptor& file) const {
  struct stat status {};
  if (fstat(file.number, &status) != 0) fail(errno);
  return status.st_size;
}

void OutputFile::fail(int error_number) const {
  throw Error(
      {path_ == "-" ? "standard output" : path_.string()},
      fmt::format("cannot write: {}{}", std::generic_category().message(error_number), write_advice(error_number)));
}

void write_file(const std::filesystem::path& path, std::string_view bytes) {
  OutputFile file(path);
  file.write(bytes);
  file.commit();
}

}  // namespace x3drender
