#include "core/file_search.hpp"

#include <algorithm>

#include "core/file_reader.hpp"
#include "core/text.hpp"

namespace x3drender {
namespace {

/// Lower case for the Latin-1, Greek and Cyrillic alphabets, whatever the locale.
std::string folded_name(std::string_view name) {
  std::string folded;
  while (!name.empty()) {
    const char byte = name[0];
    const char32_t code = take_code_point(name);
    const bool is_capital = (code >= 0xC0 && code <= 0xDE && code != 0xD7) || (code >= 0x391 && code <= 0x3A9) ||
                            (code >= 0x410 && code <= 0x42F);
    if (code < 0x80 || code == kInvalidCodePoint) {
      folded += lower_case_letter(byte);
    } else {
      append_utf8(folded, is_capital ? code + 0x20 : code);
    }
  }
  return folded;
}

}  // namespace

const FileSearch::Listing& FileSearch::listing(const Path& folder) {
  const Path identity = files_.identity(folder);
  const std::lock_guard lock(mutex_);
  const auto [entry, is_new] = listings_.try_emplace(identity);
  if (is_new) {
    for (const std::string& name : files_.names_in(folder)) entry->second.emplace(folded_name(name), name);
  }
  return entry->second;
}

std::optional<FileSearch::Path> FileSearch::in_any_capitals(const Path& folder, const Path& path) {
  constexpr size_t kMostSpellings = 16;
  constexpr size_t kLongestPath = 4096;
  if (path.native().size() > kLongestPath) return std::nullopt;
  if (files_.has_file(folder / path)) return folder / path;
  std::vector<Path> found{folder / path.root_path()};
  for (const Path& part : path.lexically_normal().relative_path()) {
    std::vector<Path> deeper;
    for (const Path& start : found) {
      if (part == "..") deeper.push_back(start / part);
      auto [name, end] = listing(start).equal_range(folded_name(part.native()));
      for (; name != end && deeper.size() < kMostSpellings; ++name) deeper.push_back(start / name->second);
    }
    found = std::move(deeper);
  }
  std::erase_if(found, [&](const Path& file) { return !files_.has_file(file); });
  return found.size() == 1 ? std::optional(found[0]) : std::nullopt;
}

std::vector<FileSearch::Path> FileSearch::at_tails(const Path& folder, const Path& path) {
  constexpr size_t kLongestTail = 12;
  const Path whole = path.lexically_normal().relative_path();
  std::vector<Path> tails;
  for (auto part = whole.end(); part != whole.begin() && tails.size() < kLongestTail && *--part != "..";) {
    tails.insert(tails.begin(), tails.empty() ? *part : *part / tails.front());
  }

  std::vector<Path> found;
  const auto look = [&](const Path& start, const Path& tail) {
    if (auto file = in_any_capitals(start, tail)) found.push_back(std::move(*file));
  };
  for (const Path& tail : tails) {
    look(folder, tail);
    if (const Path main = files_.main_folder(); main != folder) look(main, tail);
  }
  // A bare name could be anyone's file.
  if (path.is_absolute() && whole.has_parent_path()) {
    Path above = files_.identity(folder);
    for (size_t level = 0; level < kLongestTail && above.parent_path().has_relative_path(); ++level) {
      look(above = above.parent_path(), whole);
    }
  }
  return found;
}

}  // namespace x3drender
