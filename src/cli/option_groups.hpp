// Options that several commands share.
#pragma once

#include "cli/console.hpp"
#include "cli/parser.hpp"
#include "x3drender/animation.hpp"
#include "x3drender/shard.hpp"

namespace x3drender::cli {

/// SCENE, or -i. `chosen` gives whichever was used, and throws `UsageError` unless exactly one was.
struct SceneArgument {
  std::string positional, input;
  const std::string& chosen() const;
};
void add_scene_argument(Parser& parser, SceneArgument& scene);

/// -w and -h. The defaults are words for the help.
void add_size_options(Parser& parser, std::optional<int>& width, std::optional<int>& height,
                      const std::string& default_width, const std::string& default_height);
/// --time and --course.
void add_moment_options(Parser& parser, double& time, bool& course);
/// --send and --click.
void add_event_options(Parser& parser, std::vector<SceneEvent>& events);
/// -w, -h, --time, --course and the events: what the matrices depend on, besides the camera.
void add_setting_options(Parser& parser, RenderOptions& options);
/// Those, with --ssaa, --msaa, --background, --shading and --style.
void add_picture_options(Parser& parser, RenderOptions& options);
/// --frames, --fps, --turntable and -p.
void add_animation_options(Parser& parser, Animation& animation);
/// `jobs` is plural: "frames".
void add_shard_option(Parser& parser, Shard& shard, const std::string& jobs);

void add_require_option(Parser& parser, std::vector<Requirement>& require);

/// Everything that places one camera.
void add_camera_options(Parser& parser, CameraOptions& options);
/// --sheet, --stereo and --eye-separation.
void add_layout_options(Parser& parser, CameraOptions& options);

/// --root, --limit, --scripts, --no-scripts, --strict and -q.
void add_loading_options(Parser& parser, LoadOptions& options, Reporter& reporter);
/// The same without --scene, which means something else to compare.
void add_safety_options(Parser& parser, LoadOptions& options, Reporter& reporter);
/// --threads, which reading obeys too, and --simd.
void add_machine_options(Parser& parser, MachineOptions& machine, LoadOptions& loading);
/// Answers `--simd list`. True if it did, and the command has nothing more to do.
bool list_simd_targets(const MachineOptions& machine);

}  // namespace x3drender::cli
