// Warnings that what is about to be marked may not be what the teacher meant.
#pragma once

#include "coursework/grade/assignment.hpp"
#include "coursework/grade/submission.hpp"

namespace x3drender::grading {

/// For a submission whose contents have been read. If it is `alone`, it may be the whole class's folder.
std::vector<Diagnostic> doubts_about(const Submission& submission, const Assignment& assignment, bool alone);

/// A fork can be an assignment, so `grade forks/*` would take the first student for one.
std::vector<Diagnostic> doubts_about_assignment(const std::filesystem::path& assignment,
                                                const std::vector<std::filesystem::path>& submissions);

}  // namespace x3drender::grading
