#include "timing.hpp"

#include <algorithm>
#include <chrono>
#include <limits>
#include <numeric>

namespace x3drender::benchmark {

std::vector<double> time_in_turn(const std::vector<Runner>& runners, size_t frames) {
  using Clock = std::chrono::steady_clock;
  // The first round pays for compiling shaders, building meshes and starting threads, so there is always another.
  constexpr int kFewestRounds = 2, kMostRounds = 12;
  const Clock::time_point enough = Clock::now() + std::chrono::milliseconds(2500);

  std::vector best(runners.size(), std::vector(frames, std::numeric_limits<double>::infinity()));
  for (int round = 0; round < kFewestRounds || (round < kMostRounds && Clock::now() < enough); ++round) {
    for (size_t k = 0; k < runners.size(); ++k) {
      for (size_t frame = 0; frame < frames; ++frame) {
        const Clock::time_point start = Clock::now();
        runners[k].draw(frame);
        const std::chrono::duration<double, std::milli> time = Clock::now() - start;
        best[k][frame] = std::min(best[k][frame], time.count());
      }
    }
  }
  std::vector<double> means(best.size());
  for (size_t k = 0; k < best.size(); ++k) means[k] = std::accumulate(best[k].begin(), best[k].end(), 0.0) / frames;
  return means;
}

}  // namespace x3drender::benchmark
