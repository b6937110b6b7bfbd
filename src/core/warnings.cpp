#include "core/warnings.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace x3drender {

void Warnings::add(std::string_view kind, SourceLocation where, std::string message) {
  const std::lock_guard lock(mutex_);
  record({std::string(kind)}, {Severity::kWarning, std::move(where), std::move(message)});
}

void Warnings::add_once(std::string_view kind, std::string_view subject, SourceLocation where, std::string message,
                        size_t room) {
  const std::lock_guard lock(mutex_);
  if (!subjects_.emplace(fmt::format("{}:{}", kind, subject), true).second) return;
  record({std::string(kind), std::string(subject), room}, {Severity::kWarning, std::move(where), std::move(message)});
}

void Warnings::append(const Warnings& other) {
  for (size_t i = 0; i < other.diagnostics_.size(); ++i) {
    const Origin& origin = other.origins_[i];
    const Diagnostic& warning = other.diagnostics_[i];
    if (origin.subject) {
      add_once(origin.kind, *origin.subject, warning.where, warning.message, origin.room);
    } else {
      add(origin.kind, warning.where, warning.message);
    }
  }
  const std::lock_guard lock(mutex_);
  for (const auto& [name, kind] : other.kinds_) kinds_[name].left_out += kind.left_out;
}

void Warnings::record(Origin origin, Diagnostic diagnostic) {
  Kind& kind = kinds_[origin.kind];
  if (std::any_of(kind.kept.begin(), kind.kept.end(), [&](size_t i) { return diagnostics_[i] == diagnostic; })) return;
  if (kind.kept.size() >= origin.room) {
    ++kind.left_out;
    return;
  }
  kind.kept.push_back(diagnostics_.size());
  diagnostics_.push_back(std::move(diagnostic));
  origins_.push_back(std::move(origin));
}

std::vector<Diagnostic> Warnings::list() const {
  const std::lock_guard lock(mutex_);
  std::vector<Diagnostic> result = diagnostics_;
  for (const auto& [name, kind] : kinds_) {
    if (kind.left_out == 0) continue;
    result.push_back({Severity::kWarning,
                      {diagnostics_[kind.kept.back()].where.file},
                      fmt::format("{} more warnings about {} are not shown", kind.left_out, name)});
  }
  return result;
}

}  // namespace x3drender
