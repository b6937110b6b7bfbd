// What the JSON reports and the store's files have in common.
#pragma once

#include <nlohmann/json.hpp>

#include "coursework/marks/marks.hpp"

namespace x3drender::grading {

inline constexpr int kMarksVersion = 1;

std::string json_text(const nlohmann::json& document);
/// Without its pictures and fingerprints.
nlohmann::json mark_to_json(const Mark& mark, Language language);
nlohmann::json override_to_json(const Override& row);
nlohmann::json task_to_json(const TaskHeading& task);

}  // namespace x3drender::grading
