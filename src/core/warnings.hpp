#pragma once

#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "x3drender/diagnostics.hpp"

namespace x3drender {

/// Collects warnings from any thread. A repeat of a kept warning is ignored, and a flood of one kind is summarised.
class Warnings {
 public:
  static constexpr size_t kKeptOfEachKind = 10;
  /// More than the standard has node types, so that each unsupported one is named.
  static constexpr size_t kKeptSubjects = 300;

  /// `kind` names a class of fault, in the plural, for the summary: "indices out of range".
  void add(std::string_view kind, SourceLocation where, std::string message);
  /// Keeps only the first warning about `subject`, such as an unsupported node type, for up to `room` subjects.
  void add_once(std::string_view kind, std::string_view subject, SourceLocation where, std::string message,
                size_t room = kKeptSubjects);
  /// Adds what `other`, now idle, has collected. Parallel jobs each fill their own, so that the order does not depend
  /// on timing.
  void append(const Warnings& other);
  /// In the order of their arrival, then a summary for each kind that overflowed.
  std::vector<Diagnostic> list() const;

 private:
  struct Kind {
    std::vector<size_t> kept;  // indices into `diagnostics_`
    size_t left_out = 0;
  };
  struct Origin {
    std::string kind;
    std::optional<std::string> subject;
    size_t room = kKeptOfEachKind;
  };
  void record(Origin origin, Diagnostic diagnostic);

  mutable std::mutex mutex_;
  std::vector<Diagnostic> diagnostics_;
  std::vector<Origin> origins_;  // one for each diagnostic
  std::map<std::string, Kind, std::less<>> kinds_;
  std::map<std::string, bool, std::less<>> subjects_;
};

}  // namespace x3drender
