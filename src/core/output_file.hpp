#pragma once

#include <sys/types.h>

#include <filesystem>
#include <string_view>

namespace x3drender {

/// A file that appears whole, on `commit`, or not at all: until then it has no name, so that neither a failure nor
/// a signal can harm an earlier file or leave a temporary one. A symbolic link is followed and a replaced file keeps
/// its permissions and extended attributes. A file that can be written but not replaced, such as a mount point, is
/// overwritten on `commit`. Devices, pipes and "-" (standard output) are written directly. Every member throws `Error`.
class OutputFile {
 public:
  explicit OutputFile(const std::filesystem::path& path);

  void write(std::string_view bytes);
  void commit();

 private:
  /// Owns an open file.
  struct Descriptor {
    Descriptor() = default;
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;
    ~Descriptor();
    int number = -1;
  };

  void open_nameless(const std::filesystem::path& folder);
  void open_elsewhere();
  bool replace_target() const;
  void overwrite_target() const;
  void write_to(const Descriptor& file, std::string_view bytes) const;
  void flush(const Descriptor& file) const;
  bool link_as(const std::filesystem::path& name) const;
  bool copy_as(const std::filesystem::path& name) const;
  void copy_range(const Descriptor& to, off_t begin, off_t end) const;
  off_t size_of(const Descriptor& file) const;
  [[noreturn]] void fail(int error_number) const;

  std::filesystem::path path_;    // as the user gave it
  std::filesystem::path target_;  // what `commit` replaces; empty when writing directly
  Descriptor file_;
  bool overwrites_ = false;  // the target's folder takes no new file
};

/// Replaces `path` all at once or not at all, leaving no temporary file. Throws `Error`.
void write_file(const std::filesystem::path& path, std::string_view bytes);

}  // namespace x3drender
