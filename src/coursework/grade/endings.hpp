// What the end of a student's program means.
#pragma once

#include "coursework/grade/answer.hpp"
#include "coursework/process/process.hpp"

namespace x3drender::grading {

/// The log, and the failure if there was one. In a sandbox, bubblewrap stands between us and the program.
Answer explain_ending(ProcessResult result, const ProcessLimits& limits, bool sandboxed);

}  // namespace x3drender::grading
