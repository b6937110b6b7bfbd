// The teacher's own points and comments.
#pragma once

#include <filesystem>
#include <functional>

#include "coursework/marks/marks.hpp"

namespace x3drender::grading {

using WarningHandler = std::function<void(const Diagnostic&)>;  // may be empty

inline bool same_subject(const Override& a, const Override& b) { return a.student == b.student && a.scene == b.scene; }

/// From a CSV file. A row may also name one of `other_scenes`, which are not marked this time. Throws `Error`.
std::vector<Override> read_overrides(const std::filesystem::path& file, const Roster& roster,
                                     const std::vector<std::string>& other_scenes, const WarningHandler& on_warning);

/// Saves them with the marks in `output`, and warns of each earlier one that goes. Throws `Error`.
void replace_overrides(const std::filesystem::path& output, const std::vector<Override>& overrides,
                       const WarningHandler& on_warning);
/// Of each saved one whose result is now worth more or less than when it was given.
void warn_of_rescaled_overrides(const std::filesystem::path& output, const Roster& roster,
                                const WarningHandler& on_warning);

}  // namespace x3drender::grading
