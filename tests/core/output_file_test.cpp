#include "core/output_file.hpp"

#include <fcntl.h>
#include <sched.h>
#include <sys/mount.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <csignal>
#include <functional>

#include "support/bytes.hpp"
#include "support/catch.hpp"
#include "support/files.hpp"
#include "x3drender/diagnostics.hpp"

namespace x3drender::test {
namespace {

namespace fs = std::filesystem;

ptrdiff_t entries_in(const TempDir& folder) { return std::distance(fs::directory_iterator(folder.path()), {}); }

/// Returns the wait status of a child process that runs `body`, and exits with 3 if that throws `Error`.
int status_of_child(const std::function<void()>& body) {
  const pid_t child = fork();
  if (child == 0) {
    try {
      body();
    } catch (const Error&) {
      _exit(3);
    }
    _exit(0);
  }
  int status = 0;
  waitpid(child, &status, 0);
  return status;
}

std::string attribute_of(const std::string& path, const char* name) {
  std::string value(256, '\0');
  value.resize(std::max<ssize_t>(getxattr(path.c_str(), name, value.data(), value.size()), 0));
  return value;
}

/// As Linux stores "user::rw-, user:12345:rw-, group::r--, mask::rw-, other::---".
std::string shared_acl() {
  const auto entry = [](int tag, int rights, int id) { return little(2, {tag, rights}) + little(4, {id}); };
  return little(4, {2}) + entry(1, 6, -1) + entry(2, 6, 12345) + entry(4, 4, -1) + entry(16, 6, -1) + entry(32, 0, -1);
}

constexpr int kCannotMount = 77;

/// For a child process: gives it mounts of its own, or exits with `kCannotMount`.
void enter_mount_namespace() {
  if (unshare(CLONE_NEWNS) != 0 || mount(nullptr, "/", nullptr, MS_REC | MS_PRIVATE, nullptr) != 0) _exit(kCannotMount);
}

void mount_or_exit(const std::string& source, const std::string& target, const char* type, unsigned long flags,
                   const char* options = nullptr) {
  if (mount(source.c_str(), target.c_str(), type, flags, options) != 0) _exit(kCannotMount);
}

void check_mounting_child(const std::function<void()>& body) {
  const int status = status_of_child([&] {
    enter_mount_namespace();
    body();
  });
  if (WEXITSTATUS(status) == kCannotMount) {
    WARN("this user cannot mount, so the case was not tried");
  } else {
    CHECK(status == 0);
  }
}

}  // namespace

TEST_CASE("an output replaces the earlier file only on commit, and keeps its permissions") {
  const TempDir folder;
  const std::string path = folder.write("out", "earlier");
  fs::permissions(path, static_cast<fs::perms>(0640));
  OutputFile file(path);
  file.write("la");
  file.write("ter");
  CHECK(read_file(path) == "earlier");
  CHECK(entries_in(folder) == 1);
  file.commit();
  CHECK(read_file(path) == "later");
  CHECK(fs::status(path).permissions() == static_cast<fs::perms>(0640));
  CHECK(entries_in(folder) == 1);
}

TEST_CASE("an output keeps the earlier file's ACL and attributes, and gains none from its folder") {
  const TempDir folder;
  const std::string shared = folder.write("shared", "earlier"), plain = folder.write("plain", "earlier");
  const std::string acl = shared_acl();
  if (setxattr(shared.c_str(), "system.posix_acl_access", acl.data(), acl.size(), 0) != 0 ||
      setxattr(shared.c_str(), "user.note", "mine", 4, 0) != 0) {
    WARN("this file system has no ACLs or attributes, so the case was not tried");
    return;
  }
  write_file(shared, "later");
  CHECK(read_file(shared) == "later");
  CHECK(attribute_of(shared, "system.posix_acl_access") == acl);
  CHECK(attribute_of(shared, "user.note") == "mine");
  REQUIRE(setxattr(folder.path().c_str(), "system.posix_acl_default", acl.data(), acl.size(), 0) == 0);
  write_file(plain, "later");
  CHECK(attribute_of(plain, "system.posix_acl_access").empty());
}

TEST_CASE("an output's other hard links keep the earlier contents") {
  const TempDir folder;
  fs::create_hard_link(folder.write("out", "earlier"), folder / "other");
  write_file(folder / "out", "later");
  CHECK(read_file(folder / "out") == "later");
  CHECK(read_file(folder / "other") == "earlier");
}

TEST_CASE("a writable file in a read-only folder is overwritten on commit") {
  const TempDir folder;
  const std::string path = folder.write("out", "earlier");
  fs::permissions(path, static_cast<fs::perms>(0666));
  fs::permissions(folder.path(), static_cast<fs::perms>(0555));
  const int status = status_of_child([&] {
    constexpr uid_t kNobody = 65534;  // no folder is read-only to the superuser
    if (getuid() == 0 && setuid(kNobody) != 0) _exit(1);
    OutputFile file(path);
    file.write("later");
    if (read_file(path) != "earlier") _exit(2);
    file.commit();
  });
  fs::permissions(folder.path(), fs::perms::owner_all);
  CHECK(status == 0);
  CHECK(read_file(path) == "later");
}

TEST_CASE("a file that is mounted on its own is overwritten, or left as it was if its disk is full") {
  const TempDir folder, disk;
  const std::string path = folder.write("out", "");
  check_mounting_child([&] {
    mount_or_exit("tmpfs", disk.path(), "tmpfs", 0, "size=64k");
    const std::string real = disk.write("real", "earlier");
    mount_or_exit(real, path, nullptr, MS_BIND);
    for (const std::string text : {"a longer one", "short"}) {
      write_file(path, text);
      if (read_file(real) != text) _exit(1);
    }
    try {
      write_file(path, std::string(1 << 20, 'x'));
    } catch (const Error&) {
    }
    if (read_file(real) != "short" || entries_in(folder) != 1) _exit(2);
  });
}

TEST_CASE("a process killed while writing leaves the earlier file and nothing else") {
  const TempDir folder;
  const std::string path = folder.write("out", "earlier");
  const int status = status_of_child([&] {
    OutputFile file(path);
    file.write("half");
    raise(SIGKILL);
  });
  CHECK(WIFSIGNALED(status));
  CHECK(read_file(path) == "earlier");
  CHECK(entries_in(folder) == 1);
}

TEST_CASE("running out of room leaves the earlier file and nothing else") {
  const TempDir folder;
  const std::string path = folder.write("out", "earlier");
  const int status = status_of_child([&] {
    const rlimit room{100, 100};
    setrlimit(RLIMIT_FSIZE, &room);
    signal(SIGXFSZ, SIG_IGN);
    write_file(path, std::string(1000, 'x'));
  });
  CHECK(WEXITSTATUS(status) == 3);
  CHECK(read_file(path) == "earlier");
  CHECK(entries_in(folder) == 1);
}

TEST_CASE("an output goes through a symbolic link, even to a file that is not there yet") {
  const TempDir folder;
  fs::create_symlink("real", folder / "link");
  for (const std::string text : {"first", "second"}) {
    write_file(folder / "link", text);
    CHECK(fs::is_symlink(folder / "link"));
    CHECK(read_file(folder / "real") == text);
  }
  fs::create_symlink("loop", folder / "loop");
  CHECK_THROWS_WITH(write_file(folder / "loop", "x"), contains("symbolic links"));
}

TEST_CASE("a pipe is written, not replaced") {
  const TempDir folder;
  const std::string path = folder / "pipe";
  REQUIRE(mkfifo(path.c_str(), 0600) == 0);
  const int reader = open(path.c_str(), O_RDONLY | O_NONBLOCK);
  write_file(path, "abc");
  std::string got(8, '\0');
  CHECK(read(reader, got.data(), got.size()) == 3);
  close(reader);
  CHECK(fs::is_fifo(path));
}

TEST_CASE("standard output is written where it stands, even if it is a file") {
  const TempDir folder;
  const std::string path = folder.write("log", "1");
  status_of_child([&] {
    dup2(open(path.c_str(), O_WRONLY | O_APPEND), STDOUT_FILENO);
    write_file("/dev/stdout", "2");
    write_file("-", "3");
  });
  CHECK(read_file(path) == "123");
}

TEST_CASE("an output that cannot be written says why") {
  const TempDir folder;
  CHECK_THROWS_WITH(write_file(folder / "missing/out", "x"), contains("make its folder first"));
  CHECK_THROWS_WITH(write_file(folder.path(), "x"), contains("name a file inside it"));
  CHECK_THROWS_WITH(write_file("/dev/full", "x"), contains("/dev/full: error: cannot write: No space"));
  CHECK_NOTHROW(write_file("/dev/null", "x"));
  CHECK(entries_in(folder) == 0);
}

}  // namespace x3drender::test
