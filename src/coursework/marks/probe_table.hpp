// The built-in scenes that each try one stage of a student's pipeline.
#pragma once

#include <span>
#include <string_view>

namespace x3drender::grading {

struct Probe {
  std::string_view name;  // of its file in scenes/probes, too
  std::string_view stage;
  /// The probes that must pass before a failure of this one says anything, with spaces between their names.
  std::string_view needs;
  int width = 0, height = 0;
  std::string_view x3d;
};

/// In the order of the pipeline, with those of one stage together.
std::span<const Probe> stage_probes();
/// Null if there is none.
const Probe* probe_named(std::string_view name);
/// A fine texture drawn small, which shows whether a program has mipmaps. It is no stage.
const Probe& mipmap_probe();

}  // namespace x3drender::grading
