// The causes behind a student's marks, each told once.
#pragma once

#include "coursework/marks/marks.hpp"

namespace x3drender::grading {

/// True of the picture, but no cause.
bool is_symptom(const Mistake& mistake);
/// Wrong for a reason that none of its mistakes gives.
bool is_unexplained(const Mark& mark);
/// The labels of a mark's causes; if the program failed, how it did.
std::vector<std::string> causes_of(const Mark& mark);

/// One cause, and the tasks that it spoils.
struct Finding {
  std::string label;  // a mistake's, or a verdict's name
  std::string advice;
  std::vector<size_t> tasks;
};

/// Those that spoil most come first, and what has no explanation last.
std::vector<Finding> findings_of(const Roster& roster, const StudentMarks& student);

}  // namespace x3drender::grading
