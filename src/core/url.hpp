// From the URLs that a file lists to the bytes of what they name. Network URLs are never fetched.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>

#include "core/file_reader.hpp"
#include "core/warnings.hpp"

namespace x3drender {

/// One entry of a URL list that exists, not yet read.
struct Resource {
  std::string name;      // for messages
  std::string identity;  // equal for two URLs of the same file, so that it can key a cache
  std::string fragment;  // what follows '#'
  std::function<std::string()> read;
};

/// Offers each of `urls`, which were written at `where`, to `use`, until one call returns without throwing `Error`.
/// If none does and there are `guess_warnings`, it goes on with the files that `FileSearch` finds, and warns if one of
/// those is used. Returns nothing if something loaded, and else the reasons. `LimitError` is passed on.
std::optional<std::string> try_urls(std::span<const std::string> urls, const SourceLocation& where, FileReader& files,
                                    Warnings* guess_warnings, const std::function<void(const Resource&)>& use);

/// The same, with guesses. If nothing loads it returns false, and warns that `owner` is left out, unless a list
/// before has failed for the same reasons.
bool use_first_url(std::span<const std::string> urls, std::string_view owner, const SourceLocation& where,
                   FileReader& files, Warnings& warnings, const std::function<void(const Resource&)>& use);

/// Takes both alphabets, and passes over white space and padding.
std::string base64_decoded(std::string_view text);

/// A URL that names from any file what `url` names from `naming_file`.
std::string absolute_url(std::string_view url, const std::string& naming_file, const FileReader& files);

/// The canonical path of the regular file that a URL in `naming_file` names, or of those that might stand in for it.
/// None is opened.
std::vector<std::filesystem::path> files_at(std::string_view url, const std::string& naming_file, FileReader& files);

}  // namespace x3drender
