// Time is not stepped. Each moment is worked out alone, by one cascade of events from the clocks.
#pragma once

#include <memory>
#include <unordered_map>
#include <unordered_set>

#include "core/warnings.hpp"
#include "runtime/behaviors.hpp"
#include "runtime/route_network.hpp"
#include "scene/graph.hpp"

namespace x3drender::runtime {

/// The graph at one time. It owns the copies of the nodes that routes change, and shares the rest with the graph.
class Moment {
 public:
  /// `root` is the graph's, or one of `copies`.
  Moment(const Node& root, std::shared_ptr<const std::vector<Node>> copies)
      : root_(&root), copies_(std::move(copies)) {}

  /// A Group of the file's top-level nodes.
  const Node& root() const { return *root_; }

 private:
  const Node* root_;
  std::shared_ptr<const std::vector<Node>> copies_;
};

/// For each clock that plays a file, how many seconds that lasts.
using MediaDurations = std::vector<std::pair<const Node*, double>>;

/// What time does to a graph, which must outlive it. Thread-safe.
class Animation {
 public:
  /// Warns of loops and of faulty interpolators.
  Animation(const scene::Graph& graph, Warnings& warnings, const MediaDurations& durations = {});

  /// Whether two moments can differ.
  bool is_animated() const { return !moving_.empty(); }
  /// A pure function of the time, so that any frame of an animation can be drawn alone.
  Moment at(double seconds) const;
  /// The clocks that start by themselves, if two moments can differ.
  std::vector<const Node*> clocks() const;

 private:
  class Cascade;
  /// A player has been given its duration; any other node is itself.
  const Node& initial(const Node& node) const;
  void find_clocks(const MediaDurations& durations);
  bool starts_waiting_clock(Port port) const;
  std::unordered_set<const Node*> find_targets(Warnings& warnings) const;
  bool collect_moving(const Node& node, const std::unordered_set<const Node*>& targets,
                      std::unordered_set<const Node*>& seen);

  const Node& root_;
  RouteNetwork network_;
  std::unordered_map<const Node*, Node> players_;  // clocks that play a file, and their copies with its duration
  std::vector<const Node*> running_;               // clocks that start by themselves
  std::unordered_set<const Node*> waiting_;        // clocks that wait for a routed start
  std::vector<const Node*> moving_;                // what routes change and all above it, children first
  std::unordered_map<const Node*, size_t> moving_index_;
};

}  // namespace x3drender::runtime
