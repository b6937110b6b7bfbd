#pragma once

#include "coursework/grade/collector.hpp"
#include "coursework/grade/probes.hpp"

namespace x3drender::grading {

/// One shard's students, and everything to mark them on.
struct GradingPlan {
  std::deque<Examiner>& examiners;
  ProbeSet& probes;
  std::span<const Submission> submissions;
  const Collector& collector;
  const std::filesystem::path& output;
  const GradeOptions& options;
};

/// Saves a mark for each student on each task and probe. Gives how many of the tasks' marks were there already, or
/// nothing if it was cancelled.
std::optional<size_t> run_grading(const GradingPlan& plan);

}  // namespace x3drender::grading
