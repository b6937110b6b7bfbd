#include "core/archive.hpp"

#include <fmt/core.h>
#include <zip.h>

#include <algorithm>
#include <filesystem>
#include <sonames.hpp>

#include "core/shared_library.hpp"

namespace x3drender {
namespace {

const SharedLibrary& libzip(const SourceLocation& where = {}) {
  static const SharedLibrary library(X3DRENDER_ZIP_SONAME, "a ZIP archive", where);
  return library;
}

#define X3DRENDER_ZIP(name) X3DRENDER_FUNCTION(libzip(), name)

/// Archivers on Windows may write backslashes, and others a leading "./" or "/".
std::string member_path(std::string name) {
  std::replace(name.begin(), name.end(), '\\', '/');
  return ("/" / std::filesystem::path(name).relative_path()).lexically_normal().relative_path();
}

}  // namespace

bool is_zip(std::string_view bytes) { return bytes.starts_with("PK\x03\x04") || bytes.starts_with("PK\x05\x06"); }

struct Archive::Handle {
  zip_t* zip = nullptr;
  void (*discard)(zip_t*) = X3DRENDER_ZIP(zip_discard);

  ~Handle() {
    if (zip != nullptr) discard(zip);
  }
};

Archive::Archive(std::string bytes, const SourceLocation& where, const Limits& limits) : bytes_(std::move(bytes)) {
  libzip(where);
  handle_ = std::make_unique<Handle>();
  zip_error_t error;
  X3DRENDER_ZIP(zip_error_init)(&error);
  zip_source_t* source = X3DRENDER_ZIP(zip_source_buffer_create)(bytes_.data(), bytes_.size(), 0, &error);
  if (source != nullptr) handle_->zip = X3DRENDER_ZIP(zip_open_from_source)(source, ZIP_RDONLY, &error);
  const std::string reason = X3DRENDER_ZIP(zip_error_strerror)(&error);
  X3DRENDER_ZIP(zip_error_fini)(&error);
  if (handle_->zip == nullptr) {
    X3DRENDER_ZIP(zip_source_free)(source);
    throw Error(where, fmt::format("the ZIP archive is damaged or cut short ({}); copy the file again", reason));
  }

  constexpr size_t kLongestPath = 1024;
  const auto count = static_cast<uint64_t>(X3DRENDER_ZIP(zip_get_num_entries)(handle_->zip, 0));
  limits.enforce(&Limits::urls, count, where);
  const auto describe = X3DRENDER_ZIP(zip_stat_index);
  for (uint64_t index = 0; index < count; ++index) {
    zip_stat_t entry;
    if (describe(handle_->zip, index, 0, &entry) != 0 || entry.name == nullptr) continue;
    if (std::string_view(entry.name).size() > kLongestPath) continue;
    std::string path = member_path(entry.name);
    if (!path.empty() && !path.ends_with('/')) members_[std::move(path)] = {index, entry.size};
  }
}

Archive::~Archive() = default;

std::string Archive::read(const Member& member) const {
  const std::lock_guard lock(mutex_);
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
      X3DRENDER_ZIP(zip_fopen_index)(handle_->zip, member.index, 0), X3DRENDER_ZIP(zip_fclose));
  if (file == nullptr) {
    throw Error({}, fmt::format("{}; unpack the archive first", X3DRENDER_ZIP(zip_strerror)(handle_->zip)));
  }
  // The room grows with what arrives, since the size may be a lie. The read that finds the end checks the CRC.
  constexpr uint64_t kFirstRoom = 1 << 20;
  std::string bytes;
  for (uint64_t filled = 0; filled <= member.size;) {
    if (filled == bytes.size()) bytes.resize(std::min(member.size + 1, std::max(4 * filled, kFirstRoom)));
    const int64_t count = X3DRENDER_ZIP(zip_fread)(file.get(), bytes.data() + filled, bytes.size() - filled);
    if (count < 0) {
      throw Error(
          {}, fmt::format("the archive is damaged ({}); copy it again", X3DRENDER_ZIP(zip_file_strerror)(file.get())));
    }
    if (count == 0) {
      bytes.resize(filled);
      return bytes;
    }
    filled += count;
  }
  throw Error({}, "it unpacks to more than the archive says, so the archive is damaged");
}

}  // namespace x3drender
