// Reading a JSON file that a person wrote, so that each complaint has a line.
#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <optional>

#include "core/text.hpp"
#include "x3drender/diagnostics.hpp"

namespace x3drender::grading {

using nlohmann::json;

/// Each object is given this extra member, which holds the line of each key and, under this key again, its own.
inline constexpr const char* kLinesKey = "\n";

/// Throws `Error`.
json parse_with_lines(std::string_view bytes, const std::string& file_name);

/// An object's members, by type. It remembers what was asked for, so that a misspelt key can be refused.
class Members {
 public:
  Members(const json& object, const std::string& file_name) : object_(object), file_name_(file_name) {}

  [[noreturn]] void refuse(const std::string& key, std::string_view complaint) const {
    const json& lines = object_.at(kLinesKey);
    throw Error({file_name_, lines.at(lines.contains(key) ? key : kLinesKey).get<int>()},
                fmt::format("{} {}", in_quotes(key), complaint));
  }

  const json* find(const std::string& key) {
    known_.push_back(key);
    return object_.contains(key) ? &object_[key] : nullptr;
  }

  std::optional<bool> flag(const std::string& key) {
    const json* value = find(key);
    if (value == nullptr) return {};
    if (!value->is_boolean()) refuse(key, "must be true or false");
    return value->get<bool>();
  }

  template <class T>
  std::optional<T> number(const std::string& key, T least, T most) {
    const json* value = find(key);
    if (value == nullptr) return {};
    const double amount = value->is_number() ? value->get<double>() : std::nan("");
    if (!(amount >= least && amount <= most) || static_cast<T>(amount) != amount) {
      refuse(key, fmt::format("must be a {}number from {} to {}", std::is_integral_v<T> ? "whole " : "", least, most));
    }
    return static_cast<T>(amount);
  }

  std::optional<std::string> text(const std::string& key) {
    const json* value = find(key);
    if (value == nullptr) return {};
    if (!value->is_string() || value->get<std::string>().find('\0') != std::string::npos) refuse(key, "must be text");
    return value->get<std::string>();
  }

  std::string required_text(const std::string& key) {
    std::string value = text(key).value_or("");
    if (value.empty()) refuse(key, "is missing or empty");
    return value;
  }

  /// One word or a list of them, each out of `allowed`.
  std::vector<std::string> words(const std::string& key, const std::vector<std::string>& allowed) {
    const json* value = find(key);
    if (value == nullptr) return {};
    std::string complaint = "must be a list of one or more of:";
    for (const std::string& word : allowed) complaint += " " + word;
    std::vector<std::string> result;
    for (const json& item : *value) {
      const std::string word = item.is_string() ? item.get<std::string>() : "";
      if (std::find(allowed.begin(), allowed.end(), word) == allowed.end()) refuse(key, complaint);
      if (std::find(result.begin(), result.end(), word) == result.end()) result.push_back(word);
    }
    if (result.empty()) refuse(key, complaint);
    return result;
  }

  /// A list of one to `most_items` numbers; empty if the key is absent.
  std::vector<double> numbers(const std::string& key, double least, double most, size_t most_items) {
    const json* list = find(key);
    if (list == nullptr) return {};
    const auto fits = [&](const json& item) { return item.is_number() && item >= least && item <= most; };
    if (!list->is_array() || list->empty() || list->size() > most_items ||
        !std::all_of(list->begin(), list->end(), fits))
      refuse(key, fmt::format("must be a list of 1 to {} numbers from {} to {}", most_items, least, most));
    return list->get<std::vector<double>>();
  }

  std::optional<Members> object(const std::string& key) {
    const json* value = find(key);
    if (value == nullptr) return {};
    if (!value->is_object()) refuse(key, "must be an object");
    return Members(*value, file_name_);
  }

  std::vector<Members> objects(const std::string& key) {
    const json* list = find(key);
    if (list == nullptr || !list->is_array()) refuse(key, "must be there, as a list of objects");
    std::vector<Members> result;
    for (const json& item : *list) {
      if (!item.is_object()) refuse(key, "must be a list of objects");
      result.emplace_back(item, file_name_);
    }
    return result;
  }

  void refuse_unknown_keys() const {
    for (const auto& member : object_.items()) {
      if (member.key() == kLinesKey || std::count(known_.begin(), known_.end(), member.key()) > 0) continue;
      refuse(member.key(), "means nothing here" + suggestion(member.key(), known_));
    }
  }

 private:
  const json& object_;
  const std::string& file_name_;
  std::vector<std::string> known_;
};

}  // namespace x3drender::grading
