#include "world/traversal.hpp"

#include <algorithm>

#include "x3drender/transforms.hpp"

namespace x3drender::world {

const Matrix4& TraversalResult::world_from_object(const ShapeUse& use) const {
  if (use.facing >= 0) return facings[use.facing];
  return use.placement >= 0 ? placements[use.placement].world_from_local : kUnmoved;
}

Traversal::Traversal(const FlattenOptions& options, Warnings& warnings)
    : options_(options),
      warnings_(warnings),
      world_from_eye_(options.eye_from_world ? inverse(*options.eye_from_world) : std::nullopt) {
  result.scopes.emplace_back();
}

void Traversal::visit(const Node& node, const TraversalState& state) {
  if (const auto* child = node.behavior<ChildNode>()) child->traverse(node, state, *this);
}

/// Lights, clip planes and fog act on their siblings in either direction, so they are gathered first.
void Traversal::visit_children(std::span<const Node* const> children, TraversalState state) {
  using Reach = EnvironmentNode::Reach;
  const int outer_scope = state.scope;
  for (const Node* child : state.shown ? children : children.first(0)) {
    const auto* effect = child->behavior<EnvironmentNode>();
    const Reach reach = effect != nullptr ? effect->reach(*child) : Reach::kNothing;
    if (reach == Reach::kNothing) continue;
    if (reach == Reach::kSiblings && state.scope == outer_scope) state.scope = open_scope(outer_scope);
    const int scope = reach == Reach::kGlobal ? state.global_scope : state.scope;
    result.scopes[scope].effects.push_back({child, *state.world_from_local});
  }
  for (const Node* child : children) visit(*child, state);
}

void Traversal::visit_placed(const Node& node, const Matrix4& parent_from_local, TraversalState state) {
  const Matrix4 world_from_local = *state.world_from_local * parent_from_local;
  result.placements.push_back({&node, state.placement, parent_from_local, world_from_local});
  state.world_from_local = &world_from_local;
  state.placement = static_cast<int>(result.placements.size()) - 1;
  state.facing = -1;
  visit_children(node.children(), state);
}

void Traversal::visit_facing(const Node& node, const Matrix4& parent_from_local, TraversalState state) {
  const Matrix4 world_from_local = *state.world_from_local * parent_from_local;
  result.facings.push_back(world_from_local);
  state.world_from_local = &world_from_local;
  state.facing = static_cast<int>(result.facings.size()) - 1;
  visit_children(node.children(), state);
}

int Traversal::open_scope(int parent) {
  result.scopes.push_back({parent, {}});
  return static_cast<int>(result.scopes.size()) - 1;
}

std::optional<Matrix4> Traversal::local_from_eye(const TraversalState& state) {
  result.view_dependent = true;
  const std::optional<Matrix4> local_from_world = world_from_eye_ ? inverse(*state.world_from_local) : std::nullopt;
  return local_from_world ? std::optional(*local_from_world * *world_from_eye_) : std::nullopt;
}

TraversalResult traverse(const Node& root, const FlattenOptions& options, Warnings& warnings) {
  Traversal traversal(options, warnings);
  // Growing would copy the lists and touch twice the memory. Room that stays unused is never touched.
  const size_t room = std::min<size_t>(root.expanded_size(), 1 << 18);
  traversal.result.placements.reserve(room);
  traversal.result.shapes.reserve(room);
  traversal.visit(root, {});
  std::stable_partition(traversal.result.viewpoints.begin(), traversal.result.viewpoints.end(),
                        [](const camera::Viewpoint& viewpoint) { return !viewpoint.inlined; });
  return std::move(traversal.result);
}

}  // namespace x3drender::world
