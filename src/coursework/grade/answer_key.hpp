#pragma once

#include <deque>
#include <memory>
#include <mutex>

#include "coursework/grade/assignment.hpp"
#include "coursework/marks/marks.hpp"

namespace x3drender::grading {

/// The options that draw a task's reference.
RenderOptions reference_options(const Task& task, FovMode fov, double time);
/// Whether the reference itself would lack the antialiasing that is required, as the course's 2D triangles do. Points
/// and lines keep their one sample, which is what a right picture of them is nearest to.
bool needs_smoother_reference(const Task& task, const Scene& scene);

/// What is known of a program from elsewhere than the picture that is being judged.
enum class Mipmapping { kUnknown, kPresent, kAbsent };

/// The right pictures of a task at one time, and the judging of another against them. Thread-safe.
class AnswerKey {
 public:
  struct Reference {
    Image picture;
    ShownPicture shown;
    FovMode fov = FovMode::kSmaller;
  };

  /// Draws or reads the references. `task` and `scene` must outlive it. Throws `Error`.
  AnswerKey(const Task& task, const Scene& scene, double time);

  /// One for each accepted field of view that gives a picture of its own.
  const std::vector<Reference>& references() const { return references_; }
  const std::vector<Diagnostic>& warnings() const { return warnings_; }

  /// `mipmapping` is for scenes in which it matters.
  Mark judge(const Image& actual, Mipmapping mipmapping) const;
  /// Frees the pictures kept for diagnosis. Nothing else may be running.
  void rest() { diagnosers_.clear(); }

 private:
  const Diagnoser& diagnoser(size_t reference) const;
  Diagnosis diagnose(const Image& actual, const Comparison& comparison) const;

  const Task& task_;
  const Scene& scene_;
  double time_;
  std::vector<Reference> references_;
  std::vector<Diagnostic> warnings_;
  mutable std::mutex mutex_;
  mutable std::deque<Diagnoser> diagnosers_;  // for the first so many references
};

}  // namespace x3drender::grading
