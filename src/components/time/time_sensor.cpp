#include "components/time/time_sensor.hpp"

#include <cmath>

#include "components/fields.hpp"
#include "runtime/behaviors.hpp"

namespace x3drender::components {
namespace {

using runtime::ClockNode;

/// Editors save the dates at which they ran an animation, in seconds since 1970. All of those are past.
bool is_date(double seconds) { return seconds > 1e8; }

constexpr std::string_view kSensorOutputs[] = {"fraction_changed", "time",     "elapsedTime",
                                               "cycleTime",        "isActive", "isPaused"};

std::optional<ClockNode::Tick> tick_sensor(const Node& sensor, double now) {
  const std::optional<TimeReading> r = read_clock(sensor, now);
  if (!r) return std::nullopt;
  return {
      {r->time, {r->fraction, r->time, r->elapsed, r->cycle_start, r->is_active ? 1.0 : 0, r->is_paused ? 1.0 : 0}}};
}

double sensor_cycle(const Node& sensor) { return sensor.number("cycleInterval"); }

constexpr ClockNode kTimeSensor{"startTime", kSensorOutputs, how_clock_starts, tick_sensor, sensor_cycle};

}  // namespace

std::optional<TimeReading> read_clock(const Node& clock, double now) {
  const double interval = cycle_interval(clock);
  const double written_start = clock.number("startTime");
  if (!clock.flag("enabled") || interval <= 0 || (is_date(written_start) && !never_stops(clock))) return std::nullopt;
  const double start = start_time(clock);
  double end = clock.flag("loop") ? INFINITY : start + interval;
  if (clock.number("stopTime") > written_start) end = std::min(end, clock.number("stopTime"));
  if (!(now >= start) || end <= 0) return std::nullopt;

  TimeReading reading{.time = std::min(now, end), .is_active = now < end};
  // Subtracting would not always give a whole cycle exactly.
  reading.elapsed = reading.time == start + interval ? interval : reading.time - start;
  const double pause = clock.number("pauseTime");
  const double resume = clock.number("resumeTime");
  if (pause > start && pause > resume && pause <= reading.time) {
    reading = {.time = pause, .elapsed = pause - start, .is_active = true, .is_paused = true};
  }
  // The end of a cycle is 1, not 0, except at the very start.
  double into_cycle = std::fmod(reading.elapsed, interval);
  if (into_cycle == 0 && reading.elapsed > 0) into_cycle = interval;
  reading.fraction = into_cycle / interval;
  reading.cycle_start = reading.time - into_cycle;
  return reading;
}

ClockNode::Start how_clock_starts(const Node& clock, bool start_is_routed) {
  if (!clock.flag("enabled")) return ClockNode::Start::kNever;
  if (start_is_routed && !never_stops(clock)) return ClockNode::Start::kWhenRouted;
  const bool runs = read_clock(clock, std::max(clock.number("startTime"), 0.0)).has_value();
  return runs ? ClockNode::Start::kByItself : ClockNode::Start::kNever;
}

double cycle_interval(const Node& clock) { return clock.behavior<ClockNode>()->cycle(clock); }

bool never_stops(const Node& clock) {
  return clock.flag("loop") && clock.number("stopTime") <= clock.number("startTime");
}

double start_time(const Node& clock) { return is_date(clock.number("startTime")) ? 0 : clock.number("startTime"); }

NodeTable time_sensor_nodes() {
  static constexpr NodeDefinition kNodes[] = {
      {.names = "TimeSensor",
       .role = "children",
       .fields = {"SFTime [in,out] cycleInterval 1;"
                  "SFBool [in,out] loop;"
                  "SFBool [in,out] enabled true;"
                  "SFTime [in,out] startTime;"
                  "SFTime [in,out] stopTime;"
                  "SFTime [in,out] pauseTime;"
                  "SFTime [in,out] resumeTime;"
                  "SFString [in,out] description;"
                  "SFFloat [out] fraction_changed;"
                  "SFTime [out] time;"
                  "SFTime [out] elapsedTime;"
                  "SFTime [out] cycleTime;"
                  "SFBool [out] isActive;"
                  "SFBool [out] isPaused;"},
       .behaviors = {&kTimeSensor}},
  };
  return kNodes;
}

}  // namespace x3drender::components
