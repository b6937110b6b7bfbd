// Times 1920x1080 frames of one scene, ours and llvmpipe's in turn, and prints the figures as JSON.
// usage: frame_race SCENE SAMPLES-A-SIDE
#include <fmt/core.h>

#include <chrono>
#include <functional>

#include "llvmpipe.hpp"
#include "x3drender/animation.hpp"

namespace x3drender::benchmark {
namespace {

constexpr Animation kOrbit{.frames = 8, .turntable = true, .paused = true};
constexpr int kRounds = 4;
constexpr int kVisibleDifference = 12;

struct Runner {
  std::string name;
  std::function<void(size_t frame)> draw;
  double best_milliseconds = Box3::kInfinity;
};

/// Of the pixels that either picture draws on, the share that differ visibly.
double share_differing(const Image& a, const Image& b, Color background) {
  const std::array empty{background.r * 255, background.g * 255, background.b * 255};
  double drawn = 0;
  double differing = 0;
  for (size_t i = 0; i < a.pixels.size(); i += 3) {
    bool is_drawn = false;
    bool differs = false;
    for (size_t c = 0; c < 3; ++c) {
      is_drawn = is_drawn || std::abs(static_cast<float>(a.pixels[i + c]) - empty[c]) > 1;
      differs = differs || std::abs(a.pixels[i + c] - b.pixels[i + c]) > kVisibleDifference;
    }
    drawn += is_drawn || differs ? 1 : 0;
    differing += differs ? 1 : 0;
  }
  return differing / std::max(drawn, 1.0);
}

void race(const Scene& scene, int ssaa) {
  RenderOptions options{.width = 1920, .height = 1080, .ssaa = ssaa};
  const Workers workers;
  pipeline::ViewSetup view_setup(scene, workers);
  std::vector<Diagnostic> remarks;
  // A 24-bit depth buffer needs a near plane in proportion to the scene. Both renderers get the same.
  options.camera.near = length(view_setup.single_view(options, remarks).subject_bounds.size()) / 1000;
  const auto view = [&](size_t frame) { return view_setup.single_view(kOrbit.frame(options, frame), remarks); };

  Llvmpipe peer(view(0));
  std::vector<Runner> runners{{"llvmpipe", [&](size_t frame) { peer.draw(view(frame)); }}};
  const auto add = [&](const std::string& name, const MachineOptions& machine) {
    runners.push_back({name, [&, renderer = std::make_shared<Renderer>(machine)](size_t frame) {
                         renderer->render(scene, kOrbit.frame(options, frame));
                       }});
  };
  add("ours", {});
  add("one_thread", {.threads = 1});
  const std::vector<std::string> targets = simd_targets();
  if (std::count(targets.begin(), targets.end(), "avx2") != 0) add("avx2", {.simd = "avx2"});

  // The best round counts, so neither side pays for compiling shaders, growing buffers or a busy moment.
  for (int round = 0; round < kRounds; ++round) {
    for (Runner& runner : runners) {
      const auto start = std::chrono::steady_clock::now();
      for (size_t frame = 0; frame < kOrbit.frames; ++frame) runner.draw(frame);
      const std::chrono::duration<double, std::milli> time = std::chrono::steady_clock::now() - start;
      runner.best_milliseconds = std::min(runner.best_milliseconds, time.count() / kOrbit.frames);
    }
  }
  peer.draw(view(1));
  const Image ours = render(scene, kOrbit.frame(options, 1));
  fmt::print("{{\"differing\": {}", share_differing(ours, peer.picture(), view(1).background));
  for (const Runner& runner : runners) fmt::print(", \"{}\": {}", runner.name, runner.best_milliseconds);
  fmt::print("}}\n");
}

}  // namespace
}  // namespace x3drender::benchmark

int main(int argc, char** argv) try {
  if (argc != 3) throw x3drender::UsageError("usage: frame_race SCENE SAMPLES-A-SIDE");
  x3drender::benchmark::race(x3drender::load_scene(argv[1]), std::stoi(argv[2]));
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
