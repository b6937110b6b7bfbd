// From marks to points: the teacher's overrides, the sections' weights, and the sums.
#pragma once

#include "coursework/marks/marks.hpp"

namespace x3drender::grading {

struct SectionScore {
  std::string title;
  double earned = 0, points = 0;  // weighted
  size_t passes = 0, scenes = 0;
};

/// All to two decimal places.
struct Scores {
  std::vector<double> earned;  // for each task, out of its own points
  std::vector<SectionScore> sections;
  double summed = 0;
  double total = 0;  // the sum, unless the teacher replaced it
};

Scores score(const Roster& roster, const StudentMarks& student);
double full_points(const Roster& roster);
/// Of the scene of this name, or of all if it is empty. Nothing if the roster has no such scene.
std::optional<double> worth_of(const Roster& roster, const std::string& scene);
/// With its points kept in proportion, if weights or the choice of scenes have changed what it is out of.
Override rescaled(Override row, const Roster& roster);
/// `earned` as a share of `points`. There is nothing to lose where there is nothing to earn.
inline double share_earned(double earned, double points) { return points > 0 ? earned / points : 1; }

/// In the order in which they first appear.
std::vector<std::string> section_titles(const Roster& roster);
/// What a point of this section counts for in the total.
double weight_per_point(const Roster& roster, const std::string& section);

}  // namespace x3drender::grading
