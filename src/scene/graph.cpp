#include "scene/graph.hpp"

#include "scene/animation.hpp"

namespace x3drender::scene {

Moment Graph::at(double seconds) const {
  return is_animated() ? parts_->animation->at(seconds) : Moment(root(), nullptr);
}

std::span<const Node* const> Graph::clocks() const {
  return is_animated() ? parts_->animation->clocks() : std::span<const Node* const>();
}

}  // namespace x3drender::scene
