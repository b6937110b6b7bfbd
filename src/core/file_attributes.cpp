#include "core/file_attributes.hpp"

#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <optional>
#include <string>

namespace x3drender {
namespace {

constexpr const char* kPosixAcl = "system.posix_acl_access";

/// `get` is one of the calls that give a size when they are offered no room.
template <class Get>
std::optional<std::string> sized_then_read(const Get& get) {
  ssize_t size = get(nullptr, 0);
  if (size < 0) return std::nullopt;
  std::string bytes(size, '\0');
  if (size > 0) size = get(bytes.data(), bytes.size());
  return size >= 0 ? std::optional(bytes.substr(0, size)) : std::nullopt;
}

bool copy_attribute(const char* name, const std::filesystem::path& from, int to) {
  const auto value = sized_then_read([&](char* room, size_t size) { return getxattr(from.c_str(), name, room, size); });
  return value && fsetxattr(to, name, value->data(), value->size(), 0) == 0;
}

/// These vouch for the old contents, and the kernel drops or renews them on any write.
bool is_about_contents(std::string_view name) {
  return name == "security.capability" || name == "security.ima" || name == "security.evm";
}

}  // namespace

bool inherit_attributes(int file, const std::filesystem::path& replaced) {
  struct stat old {};
  if (stat(replaced.c_str(), &old) != 0) return true;
  // Only the superuser may give a file away, and some file systems have no modes; the picture is good without.
  const bool same_owners = fchown(file, old.st_uid, old.st_gid) == 0;
  [[maybe_unused]] const bool same_group = same_owners || fchown(file, static_cast<uid_t>(-1), old.st_gid) == 0;

  fremovexattr(file, kPosixAcl);  // the folder's default
  const std::string names =
      sized_then_read([&](char* room, size_t size) { return listxattr(replaced.c_str(), room, size); }).value_or("");
  for (size_t at = 0; at < names.size(); at = names.find('\0', at) + 1) {
    const std::string_view name = &names[at];
    const bool copied = !is_about_contents(name) && copy_attribute(name.data(), replaced, file);
    // An ACL has entries for "the owner" and "the group", which under another owner would mean other people.
    if (name == kPosixAcl && !(copied && same_owners)) return false;
  }
  fchmod(file, old.st_mode & 0777);
  return true;
}

}  // namespace x3drender
