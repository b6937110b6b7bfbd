#pragma once

#include <functional>
#include <string>
#include <vector>

namespace x3drender::benchmark {

struct Runner {
  std::string name;
  std::function<void(size_t frame)> draw;
};

/// The milliseconds that each runner takes for a frame, as the mean over `frames` of each one's best time. The runners
/// take turns, so that they meet the same load.
std::vector<double> time_in_turn(const std::vector<Runner>& runners, size_t frames);

}  // namespace x3drender::benchmark
