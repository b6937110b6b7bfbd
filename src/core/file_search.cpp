#include "core/file_search.hpp"

#include <algorithm>
#include <array>

#include "core/file_reader.hpp"
#include "core/text.hpp"

namespace x3drender {
namespace {

constexpr uint64_t kMostWork = 1 << 23;  // enough for some thousands of files

/// macOS stores a letter and its accent apart. `code` is in lower case.
void append_decomposed(std::string& text, char32_t code) {
  constexpr std::string_view kLetters = "aaaaaa-ceeeeiiii-nooooo--uuuuy-y";  // from U+00E0
  constexpr std::array<uint8_t, 32> kAccents{0, 1, 2, 3, 8, 10, 0, 0x27, 0, 1, 2, 8, 0, 1, 2, 8,
                                             0, 3, 0, 1, 2, 3,  8, 0,    0, 0, 1, 2, 8, 1, 0, 8};  // from U+0300
  const size_t index = code - 0xE0;
  if (index >= kLetters.size() || kLetters[index] == '-') return append_utf8(text, code);
  text += kLetters[index];
  append_utf8(text, 0x300 + kAccents[index]);
}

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
      append_decomposed(folded, is_capital ? code + 0x20 : code);
    }
  }
  return folded;
}

}  // namespace

const FileSearch::Listing& FileSearch::listing(const Path& folder) {
  const std::lock_guard lock(mutex_);
  const Listing*& known = by_path_[folder];
  if (known != nullptr) return *known;
  const auto [entry, is_new] = listings_.try_emplace(files_.identity(folder));
  known = &entry->second;
  if (is_new) {
    for (const std::string& name : files_.names_in(folder)) entry->second.emplace(folded_name(name), name);
  }
  return entry->second;
}

std::optional<FileSearch::Path> FileSearch::in_any_capitals(const Path& folder, const Path& path) {
  constexpr size_t kMostSpellings = 16;
  constexpr size_t kLongestPath = 1024;
  if (path.native().size() > kLongestPath || work_ > kMostWork) return std::nullopt;
  std::vector<Path> found{folder / path.root_path()};
  for (const Path& part : path.lexically_normal().relative_path()) {
    std::vector<Path> deeper;
    for (const Path& start : found) {
      work_ += start.native().size() + 1;
      if (part == "..") deeper.push_back(start / part);
      auto [name, end] = listing(start).equal_range(folded_name(part.native()));
      for (; name != end && deeper.size() < kMostSpellings; ++name) deeper.push_back(start / name->second);
    }
    found = std::move(deeper);
    if (found.empty()) break;
  }
  std::erase_if(found, [&](const Path& file) { return !files_.has_file(file); });
  const auto is_exact = [&](const Path& file) { return file.lexically_normal() == (folder / path).lexically_normal(); };
  if (const auto exact = std::ranges::find_if(found, is_exact); exact != found.end()) return *exact;
  return found.size() == 1 ? std::optional(found[0]) : std::nullopt;
}

std::vector<FileSearch::Path> FileSearch::at_tails(const Path& folder, const Path& path) {
  constexpr size_t kLongestTail = 12;
  if (work_ > kMostWork) return {};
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
