// What each probe shows, in the light of those before it.
#pragma once

#include <algorithm>

#include "coursework/marks/marks.hpp"

namespace x3drender::grading {

inline constexpr std::string_view kScreenMistakes =
    "half-scale double-scale x-flipped y-flipped screen-offset screen-scale no-homogeneous-divide";

/// `words` has spaces between them.
inline bool is_listed(const std::string& word, std::string_view words) {
  return (" " + std::string(words) + " ").find(" " + word + " ") != std::string::npos;
}

inline bool holds(const std::vector<std::string>& list, std::string_view item) {
  return std::find(list.begin(), list.end(), item) != list.end();
}

/// Whether the probes could be run at all.
bool has_probe_results(const StudentMarks& student);

/// Probes are counted as in the roster. It and the marks must outlive the reader.
class ProbeReader {
 public:
  ProbeReader(const Roster& roster, const StudentMarks& student);

  /// Nothing if it cannot be judged until an earlier one is mended.
  std::optional<bool> passes(size_t probe) const { return passes_[probe]; }
  /// Whether this probe fails, and a scene needs it, or another that fails in the same way.
  bool stands_in_the_way(size_t probe, const std::vector<std::string>& needed) const;
  /// A picture is diagnosed alone, but here the probes that passed have ruled some of its likenesses out.
  std::optional<Mistake> cause(size_t probe) const;

 private:
  bool is_ruled_out(const Mistake& mistake, size_t probe) const;
  bool blocks(size_t probe) const;
  std::optional<bool> judge(size_t probe);

  const Roster& roster_;
  const std::vector<Mark>& marks_;
  std::vector<std::optional<bool>> passes_;
  std::map<size_t, size_t> echoes_;  // for a probe that fails only as an earlier one does, that one
};

}  // namespace x3drender::grading
