// A ZIP archive, read in place with libzip: nothing is unpacked to disk, so no name in it can point anywhere.
#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <string>

#include "x3drender/limits.hpp"

namespace x3drender {

bool is_zip(std::string_view bytes);

/// Thread-safe.
class Archive {
 public:
  struct Member {
    uint64_t index = 0;
    uint64_t size = 0;  // unpacked, as the archive claims
  };

  /// Throws `Error` at `where`.
  Archive(std::string bytes, const SourceLocation& where, const Limits& limits);
  ~Archive();

  /// Its files, by their paths from its top, with '/' between the parts.
  const std::map<std::string, Member>& members() const { return members_; }
  /// Never gives more than the size claimed. Throws `Error` with the reason alone.
  std::string read(const Member& member) const;

 private:
  struct Handle;
  std::string bytes_;
  std::unique_ptr<Handle> handle_;
  std::map<std::string, Member> members_;
  mutable std::mutex mutex_;
};

}  // namespace x3drender
