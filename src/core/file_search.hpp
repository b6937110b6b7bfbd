// Where a file may be when it is not where its URL says: scenes are made on other systems, and then moved.
#pragma once

#include <atomic>
#include <filesystem>
#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

namespace x3drender {

class FileReader;

/// It sees only what its `FileReader` may read, lists each folder once, and gives up after a bounded amount of work.
/// Thread-safe.
class FileSearch {
 public:
  using Path = std::filesystem::path;
  explicit FileSearch(FileReader& files) : files_(files) {}

  /// The file at `path` from `folder`, or else the only one whose path differs from that in capitals alone.
  std::optional<Path> in_any_capitals(const Path& folder, const Path& path);
  /// The files at ever shorter tails of `path`, from `folder` and then from the main scene's folder. After those, for
  /// a path from a web site's root, the whole of it from each folder above.
  std::vector<Path> at_tails(const Path& folder, const Path& path);

 private:
  using Listing = std::multimap<std::string, std::string>;  // names, by their lower case
  const Listing& listing(const Path& folder);

  FileReader& files_;
  std::mutex mutex_;
  std::map<std::string, Listing> listings_;  // by identity
  std::map<std::string, const Listing*> by_path_;
  std::atomic<uint64_t> work_ = 0;  // in bytes of paths looked up
};

}  // namespace x3drender
