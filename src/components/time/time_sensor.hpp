// The rules of the standard's time-dependent nodes, which a MovieTexture shares with a TimeSensor.
#pragma once

#include "runtime/behaviors.hpp"

namespace x3drender::components {

/// The latest events that a clock has sent.
struct TimeReading {
  double fraction = 0;
  double time = 0;  // when it last ticked
  double elapsed = 0;
  double cycle_start = 0;
  bool is_active = false;
  bool is_paused = false;
};

/// Nothing if the clock has not run by `now`.
std::optional<TimeReading> read_clock(const scene::Node& clock, double now);
/// A clock that would stop by itself, and that something else starts, is waiting for that: mostly for a click.
runtime::ClockNode::Start how_clock_starts(const scene::Node& clock, bool start_is_routed);

double cycle_interval(const scene::Node& clock);
/// Whether it runs for ever once it has started.
bool never_stops(const scene::Node& clock);
/// On the scene's clock, which starts at 0.
double start_time(const scene::Node& clock);

}  // namespace x3drender::components
