// Marking an animation: when to look, and what several pictures say together.
#pragma once

#include <span>

#include "coursework/grade/answer_key.hpp"

namespace x3drender::grading {

/// Two times at which the scene looks unlike itself at 0 and at the other, if there are such. None if it never moves.
std::vector<double> choose_moments(const Task& task, const Scene& scene);

/// Whether `actual` has the shapes of `time`, and besides them only those of the frames that come first.
bool shows_earlier_frames(const Task& task, const Scene& scene, double time, const Image& actual);

/// One result from a mark for each of `times`: their mean score, and the worst one's verdict and mistakes.
Mark join_moments(std::span<const Mark> marks, std::span<const double> times);

}  // namespace x3drender::grading
