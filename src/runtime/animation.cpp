#include "runtime/animation.hpp"

#include <fmt/core.h>

#include <cmath>
#include <deque>

namespace x3drender::runtime {
namespace {

using Tick = ClockNode::Tick;

/// Single values must be finite.
bool can_hold(Port port, const Value& value) {
  const auto numbers = value.as<double>();
  return port.node->type().fields[port.field].type.is_list ||
         std::all_of(numbers.begin(), numbers.end(), [](double x) { return std::isfinite(x); });
}

}  // namespace

/// Each port takes only the first event that reaches it, which is what ends loops.
class Animation::Cascade {
 public:
  Cascade(const Animation& animation, double now)
      : animation_(animation), network_(animation.network_), now_(now), reached_(network_.size()) {}

  void send(const Node& clock, const Tick& tick) {
    post(clock, tick);
    for (; !events_.empty(); events_.pop_front()) deliver(events_.front().first, events_.front().second);
  }

  /// With the values that it has been sent.
  const Node& current(const Node& node) const {
    const auto found = changed_.find(&node);
    return found != changed_.end() ? found->second : animation_.initial(node);
  }

 private:
  Node& changing(const Node& node) { return changed_.try_emplace(&node, animation_.initial(node)).first->second; }

  void post(const Node& clock, const Tick& tick) {
    const bool is_player = animation_.players_.contains(&clock);
    const std::span<const std::string_view> outputs = clock.behavior<ClockNode>()->outputs;
    for (size_t i = 0; i < outputs.size(); ++i) {
      const auto index = network_.find(clock, outputs[i]);
      if (!index && !is_player) continue;
      const bool is_real = clock.type().fields[clock.type().find(outputs[i]).value()].type.is_real();
      const Value value = is_real ? Value::of(tick.values[i]) : Value::of(static_cast<int32_t>(tick.values[i]));
      if (is_player) changing(clock).set(outputs[i], value);
      if (index) events_.emplace_back(*index, value);
    }
  }

  void deliver(size_t index, const Value& value) {
    const Port port = network_.port(index);
    if (reached_[index] || (port.node != nullptr && !can_hold(port, value))) return;
    reached_[index] = true;
    for (const RouteNetwork::Link& link : network_.links_from(index)) {
      if (!reached_[link.to]) events_.emplace_back(link.to, value.scaled(link.factor));
    }
    if (port.node == nullptr) return;
    Node& node = changing(*port.node);
    node.set(port.field, value, node.place());
    if (const auto output = network_.output_for(index)) {
      if (const auto result = node.behavior<FunctionNode>()->evaluate(node)) events_.emplace_back(*output, *result);
    } else if (animation_.starts_waiting_clock(port)) {
      if (const auto tick = node.behavior<ClockNode>()->tick(node, now_)) post(*port.node, *tick);
    }
  }

  const Animation& animation_;
  const RouteNetwork& network_;
  double now_;
  std::vector<bool> reached_;
  std::deque<std::pair<size_t, Value>> events_;
  std::unordered_map<const Node*, Node> changed_;
};

Animation::Animation(const scene::Graph& graph, Warnings& warnings, const MediaDurations& durations)
    : root_(graph.root()), network_(graph.routes()) {
  if (graph.routes().empty() && durations.empty()) return;
  for (const auto& [node, seconds] : durations) {
    players_.emplace(node, *node).first->second.set(node->behavior<ClockNode>()->duration_field, Value::of(seconds));
  }
  for (const Place& place : network_.find_loops()) {
    warnings.add("cycles", place.location(), "this ROUTE closes a cycle; events go round it once and stop");
  }
  find_clocks(durations);
  std::unordered_set<const Node*> seen;
  collect_moving(root_, find_targets(warnings), seen);
}

const Node& Animation::initial(const Node& node) const {
  const auto found = players_.find(&node);
  return found != players_.end() ? found->second : node;
}

std::vector<const Node*> Animation::clocks() const {
  if (!is_animated()) return {};
  std::vector<const Node*> clocks = running_;
  for (const Node*& clock : clocks) clock = &initial(*clock);
  return clocks;
}

void Animation::find_clocks(const MediaDurations& durations) {
  const std::vector<bool> is_fed = network_.fed_ports();
  std::unordered_set<const Node*> seen;
  const auto consider = [&](const Node* node) {
    const auto* clock = node != nullptr ? node->behavior<ClockNode>() : nullptr;
    if (clock == nullptr || !seen.insert(node).second) return;
    const auto start_port = network_.find(*node, clock->start_field);
    const ClockNode::Start start = clock->start(initial(*node), start_port && is_fed[*start_port]);
    if (start == ClockNode::Start::kWhenRouted) waiting_.insert(node);
    if (start == ClockNode::Start::kByItself) running_.push_back(node);
  };
  for (size_t i = 0; i < network_.size(); ++i) consider(network_.port(i).node);
  for (const auto& player : durations) consider(player.first);
}

bool Animation::starts_waiting_clock(Port port) const {
  return waiting_.contains(port.node) &&
         port.node->type().fields[port.field].name == port.node->behavior<ClockNode>()->start_field;
}

/// The nodes that events can reach, other than those that only make events, and the players that start.
std::unordered_set<const Node*> Animation::find_targets(Warnings& warnings) const {
  std::vector<size_t> pending;
  std::unordered_set<const Node*> targets;
  const auto start = [&](const Node& clock) {
    if (players_.contains(&clock)) targets.insert(&clock);
    for (const std::string_view output : clock.behavior<ClockNode>()->outputs) {
      if (const auto index = network_.find(clock, output)) pending.push_back(*index);
    }
  };
  for (const Node* clock : running_) start(*clock);
  std::vector<bool> reached(network_.size());
  while (!pending.empty()) {
    const size_t index = pending.back();
    const Port port = network_.port(index);
    pending.pop_back();
    if (reached[index]) continue;
    reached[index] = true;
    for (const RouteNetwork::Link& link : network_.links_from(index)) pending.push_back(link.to);
    if (const auto output = network_.output_for(index)) {
      pending.push_back(*output);
      if (const std::string fault = port.node->behavior<FunctionNode>()->fault(*port.node); !fault.empty()) {
        warnings.add("faulty interpolators", port.node->where(), fmt::format("{}: {}", port.node->type_name(), fault));
      }
    } else if (starts_waiting_clock(port)) {
      start(*port.node);
    } else if (port.node != nullptr && port.node->behavior<ClockNode>() == nullptr &&
               port.node->behavior<FunctionNode>() == nullptr) {
      targets.insert(port.node);
    }
  }
  return targets;
}

bool Animation::collect_moving(const Node& node, const std::unordered_set<const Node*>& targets,
                               std::unordered_set<const Node*>& seen) {
  if (!seen.insert(&node).second) return moving_index_.contains(&node);
  bool moves = targets.contains(&node);
  for (const Node::Slot& slot : node.slots()) {
    for (const Node* child : slot.value.as<const Node*>()) moves = collect_moving(*child, targets, seen) || moves;
  }
  if (moves) {
    moving_index_[&node] = moving_.size();
    moving_.push_back(&node);
  }
  return moves;
}

Moment Animation::at(double seconds) const {
  if (!is_animated()) return {root_, nullptr};
  std::vector<std::pair<const Node*, Tick>> ticks;
  for (const Node* clock : running_) {
    if (auto tick = clock->behavior<ClockNode>()->tick(initial(*clock), seconds))
      ticks.emplace_back(clock, std::move(*tick));
  }
  // Where two clocks drive one field, the one that ticked last wins, so it goes first.
  std::stable_sort(ticks.begin(), ticks.end(),
                   [](const auto& a, const auto& b) { return a.second.time > b.second.time; });
  Cascade cascade(*this, seconds);
  for (const auto& [clock, tick] : ticks) cascade.send(*clock, tick);

  auto copies = std::make_shared<std::vector<Node>>();
  copies->reserve(moving_.size());  // so that pointers to them last
  for (const Node* node : moving_) {
    Node& copy = copies->emplace_back(cascade.current(*node));
    copy.set_original(*node);
    for (const Node::Slot& slot : node->slots()) {
      const auto shared = slot.value.as<const Node*>();
      if (shared.empty()) continue;
      std::vector<const Node*> children(shared.begin(), shared.end());
      for (const Node*& child : children) {
        if (const auto found = moving_index_.find(child); found != moving_index_.end())
          child = &(*copies)[found->second];
      }
      copy.set(slot.field, Value::copy_of(children), slot.place);
    }
  }
  return {copies->back(), copies};
}

}  // namespace x3drender::runtime
