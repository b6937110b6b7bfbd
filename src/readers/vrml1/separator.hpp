#pragma once

#include "readers/vrml1/translation.hpp"

namespace x3drender::readers::vrml1 {

/// Collects what a Separator holds. In VRML 1.0 a transformation or a light acts on the nodes after it; in X3D, on a
/// group. Matrices are multiplied out, so that a long row of them does not become a deep tree.
class Separator {
 public:
  Separator(const Statement& node, Translation& translation) : node_(node), translation_(translation) {}

  /// From the coordinates of the next node to the Separator's own.
  Matrix4 separator_from_local;

  void add(Node* node);
  /// Its place and direction must be in the Separator's coordinates.
  void add_light(Node* light);
  /// One X3D node.
  Node* finish() &&;

 private:
  void end_run(std::string_view name = {});

  const Statement& node_;
  Translation& translation_;
  std::vector<std::vector<Node*>> outer_scopes_;  // what came before each light
  std::vector<Node*> scope_;
  size_t lights_in_scope_ = 0;
  std::vector<Node*> run_;  // nodes in a row that have the same matrix
  Matrix4 separator_from_run_;
};

}  // namespace x3drender::readers::vrml1
