// What a node type can do with events. A node with neither behaviour just takes the values that it is sent.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "scene/node.hpp"

namespace x3drender::runtime {

using scene::Node;
using scene::Value;

/// A node that sends events as time passes, as a TimeSensor does.
struct ClockNode {
  enum class Start { kNever, kByItself, kWhenRouted };
  /// The latest events that it has sent.
  struct Tick {
    double time = 0;
    std::vector<double> values;  // one for each output; 0 or 1 for an SFBool
  };

  std::string_view start_field;
  std::span<const std::string_view> outputs;
  Start (*start)(const Node& clock, bool start_is_routed);
  /// Nothing if it has not run by `now`.
  std::optional<Tick> (*tick)(const Node& clock, double now);
  /// In seconds.
  double (*cycle)(const Node& clock);
  /// If it plays a file: the field that is given the file's duration. Such a clock shows its own time, so its
  /// outputs are also set in its fields.
  std::string_view duration_field;
};

/// A node that answers each event at its input with one from its output, and remembers nothing: an interpolator.
struct FunctionNode {
  std::string_view input, output;
  /// The input field holds the event. Nothing if there is nothing to send.
  std::optional<Value> (*evaluate)(const Node& node);
  /// What is wrong with its fields, or "".
  std::string (*fault)(const Node& node);
};

}  // namespace x3drender::runtime
