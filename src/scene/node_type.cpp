#include "scene/node_type.hpp"

#include "core/text.hpp"

namespace x3drender::scene {

std::optional<Access> access_named(std::string_view name) {
  if (name == "inputOutput" || name == "exposedField") return Access::kInputOutput;
  if (name == "initializeOnly" || name == "field") return Access::kInitializeOnly;
  if (name == "inputOnly" || name == "eventIn") return Access::kInputOnly;
  if (name == "outputOnly" || name == "eventOut") return Access::kOutputOnly;
  return std::nullopt;
}

std::optional<size_t> NodeType::find(std::string_view field) const {
  for (size_t i = 0; i < fields.size(); ++i) {
    if (fields[i].name == field) return i;
  }
  return std::nullopt;
}

std::optional<size_t> NodeType::find_as_written(std::string_view field) const {
  for (size_t i = 0; i < fields.size() && !field.empty(); ++i) {
    if (equal_ignoring_case(fields[i].name, field) || equal_ignoring_case(fields[i].older_name, field)) return i;
  }
  return std::nullopt;
}

std::string_view event_stem(std::string_view event) {
  if (event.starts_with("set_")) return event.substr(4);
  return event.ends_with("_changed") ? event.substr(0, event.size() - 8) : event;
}

std::optional<size_t> NodeType::find_event(std::string_view event) const {
  if (const auto index = find_as_written(event)) return index;
  if (const auto index = find_as_written(event_stem(event))) return index;
  for (size_t i = 0; i < fields.size(); ++i) {
    if (event_stem(fields[i].name) == event) return i;
  }
  return std::nullopt;
}

std::vector<std::string> NodeType::field_names() const {
  std::vector<std::string> names;
  names.reserve(fields.size());
  for (const FieldDescription& field : fields) names.emplace_back(field.name);
  return names;
}

}  // namespace x3drender::scene
