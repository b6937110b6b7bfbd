// The benchmark's peer: Mesa's llvmpipe, used as a careful OpenGL programmer would. Meshes sit in
// buffers, repeats are instanced, back faces are culled, and each shader has only the features that it needs.
#pragma once

#include <memory>
#include <vector>

#include "pipeline/view_setup.hpp"

namespace x3drender::benchmark {

/// Draws triangles, lines and points with Material's lighting, vertex colours and one texture. What else a scene has,
/// it leaves out, and the pictures then disagree. It sorts nothing: transparent shells must come innermost first.
class Llvmpipe {
 public:
  explicit Llvmpipe(const pipeline::View& view);
  ~Llvmpipe();

  /// Returns once the pixels are in memory.
  void draw(const raster::View& view);
  Image picture() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace x3drender::benchmark
