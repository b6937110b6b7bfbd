#pragma once

#include <deque>
#include <span>
#include <string_view>

#include "coursework/grade/answer.hpp"
#include "coursework/grade/answer_key.hpp"
#include "coursework/grade/assignment.hpp"
#include "coursework/grade/scene_needs.hpp"
#include "coursework/marks/marks.hpp"

namespace x3drender::grading {

/// Whose way of taking a fingerprint.
enum class Release { kThis, kFirst };

/// Knows the right answer to one task, and judges others. Thread-safe.
class Examiner {
 public:
  /// Reads the scene, and draws or reads the references. Throws `Error`.
  explicit Examiner(Task task);
  Examiner(const Examiner&) = delete;
  Examiner& operator=(const Examiner&) = delete;

  const Task& task() const { return task_; }
  const Scene& scene() const { return scene_; }
  const TaskHeading& heading() const { return heading_; }
  int width() const { return keys_.front().references().front().picture.width; }
  int height() const { return keys_.front().references().front().picture.height; }
  /// The times at which an animation is judged; none for a still.
  const std::vector<double>& moments() const { return moments_; }
  /// Whether mipmaps are required, and would be used in this scene.
  bool needs_mipmaps() const { return needs_.mipmaps; }
  /// What there is to say about the scene and its picture.
  const std::vector<Diagnostic>& warnings() const { return warnings_; }
  /// Whether a mark that the first release saved was given for this task as it is now.
  bool is_first_release_task_of(const Mark& mark) const;

  Mark judge_still(const Answer& answer, Mipmapping mipmapping) const;
  /// `answers` are for the first so many of the moments; only the last may be a failure.
  Mark judge_moments(std::span<const Answer> answers, Mipmapping mipmapping) const;
  /// Frees the pictures kept for diagnosis. Nothing else may be running.
  void rest();

 private:
  /// Of all that a verdict depends on, apart from the submission. `stand_in` takes the place of the references.
  std::string fingerprint(Release release, const ShownPicture* stand_in = nullptr) const;
  /// Also gives the picture, if there is one.
  Mark judge(const AnswerKey& key, const Answer& answer, Mipmapping mipmapping, Image& actual) const;
  void name_animation_faults(std::span<const Image> pictures, Mark& mark) const;

  Task task_;
  Scene scene_;
  std::vector<double> moments_;
  std::deque<AnswerKey> keys_;  // for the still, then for each moment
  SceneNeeds needs_;
  std::vector<Diagnostic> warnings_;
  TaskHeading heading_;
};

// matrix_marking.cpp

/// Marks the matrices that a program printed for a picture of this size.
Mark judge_matrices(std::string_view bytes, const Task& task, const Scene& scene, int width, int height);

// moments.cpp

/// Two times at which the scene looks unlike itself at 0 and at the other, if there are such. None if it never moves.
std::vector<double> choose_moments(const Task& task, const Scene& scene);

/// Whether `actual` has the shapes of `time`, and besides them only those of the frames that come first.
bool shows_earlier_frames(const Task& task, const Scene& scene, double time, const Image& actual);

/// One result from a mark for each of `times`: their mean score, and the worst one's verdict and mistakes.
Mark join_moments(std::span<const Mark> marks, std::span<const double> times);

// stubs.cpp

/// Adds to a wrong picture's mark what the program's source and log show of routines that are still the skeleton's.
void name_unwritten_routines(const SceneNeeds& needs, const Answer& answer, bool moving, Mark& mark);

}  // namespace x3drender::grading
