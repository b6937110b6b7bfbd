// Time is not stepped. Each moment is worked out alone, by one cascade of events from the TimeSensors.
#pragma once

#include <memory>
#include <unordered_map>
#include <unordered_set>

#include "core/warnings.hpp"
#include "scene/graph.hpp"
#include "scene/route_network.hpp"

namespace x3drender::scene {

class Animation {
 public:
  /// Null if time changes nothing below `root`. Warns of loops and of faulty interpolators.
  static std::shared_ptr<const Animation> of(const Node& root, std::span<const Route> routes, Warnings& warnings);

  Animation(const Node& root, std::span<const Route> routes, Warnings& warnings);
  Moment at(double seconds) const;
  std::span<const Node* const> clocks() const { return running_; }

 private:
  class Cascade;
  void find_sensors();
  std::unordered_set<const Node*> find_targets(Warnings& warnings) const;
  bool collect_moving(const Node& node, const std::unordered_set<const Node*>& targets,
                      std::unordered_set<const Node*>& seen);

  RouteNetwork network_;
  std::vector<const Node*> running_;         // sensors that start by themselves
  std::unordered_set<const Node*> waiting_;  // sensors that wait for a routed startTime
  std::vector<const Node*> moving_;          // what routes change and all above it, children first
  std::unordered_map<const Node*, size_t> moving_index_;
};

}  // namespace x3drender::scene
