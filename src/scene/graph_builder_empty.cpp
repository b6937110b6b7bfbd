// A scene that shows nothing by the standard, though its file is full of shapes.
#include <fmt/core.h>

#include "scene/graph_builder.hpp"

namespace x3drender::scene {
namespace {

bool holds_a_shape(std::span<const Node* const> nodes, std::unordered_set<const Node*>& seen) {
  const auto in_slot = [&](const Node::Slot& slot) { return holds_a_shape(slot.value.as<const Node*>(), seen); };
  return std::ranges::any_of(nodes, [&](const Node* node) {
    return seen.insert(node).second &&
           (build_rules(node->type()).is_shape || std::ranges::any_of(node->slots(), in_slot));
  });
}

bool holds_a_shape(std::span<const Node* const> nodes) {
  std::unordered_set<const Node*> seen;
  return holds_a_shape(nodes, seen);
}

void list_connections(const Field& field, std::unordered_set<std::string_view>& names) {
  if (field.form == Field::Form::kIs) names.insert(field.text);
  for (const Statement& statement : field.statements) {
    for (const Field& inner : statement.fields) list_connections(inner, names);
  }
}

}  // namespace

/// Robot models hand their bodies to a prototype that drops them, since their own tools never look inside it.
Value GraphBuilder::with_unused_arguments(const Value& content) {
  if (top_arguments_.empty() || holds_a_shape(content.as<const Node*>())) return content;
  Nodes nodes(content.as<const Node*>().begin(), content.as<const Node*>().end());
  std::unordered_map<const Field*, std::unordered_set<std::string_view>> connected;  // by body
  for (const TopArgument& given : top_arguments_) {
    const auto [names, is_new] = connected.try_emplace(given.body);
    if (is_new && given.body != nullptr) list_connections(*given.body, names->second);
    if (names->second.contains(given.field) || !holds_a_shape(given.nodes.as<const Node*>())) continue;
    std::ranges::copy_if(given.nodes.as<const Node*>(), std::back_inserter(nodes),
                         [](const Node* node) { return node->type().role == "children"; });
    warnings_.add_once("unused fields", given.field, given.place.location(),
                       fmt::format("the prototype's body has no IS for {}, so the scene would be empty; the shapes in "
                                   "that field are drawn by themselves instead",
                                   in_quotes(given.field)));
  }
  return Value::copy_of(nodes);
}

std::string GraphBuilder::reason_if_empty(const Document& document) const {
  if (shape_count_ > 0) return "its shapes are empty, or hidden as by a Switch, or wait for a Script or an event";
  const auto declared = std::ranges::find(document.statements, Statement::Kind::kProto, &Statement::kind);
  if (declared == document.statements.end() || has_instances_) return "";
  return fmt::format("it declares prototypes and makes no instance; to see one, add one such as {}",
                     in_quotes(std::string(declared->name) + " {}"));
}

}  // namespace x3drender::scene
