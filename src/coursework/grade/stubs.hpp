#pragma once

#include "coursework/grade/answer.hpp"
#include "coursework/grade/scene_needs.hpp"

namespace x3drender::grading {

/// Adds to a wrong picture's mark what the program's source and log show of routines that are still the skeleton's.
void name_unwritten_routines(const SceneNeeds& needs, const Answer& answer, bool moving, Mark& mark);

}  // namespace x3drender::grading
