#pragma once

#include <string>

#define GL_GLEXT_PROTOTYPES
#include <GL/glcorearb.h>

namespace x3drender::benchmark {

/// Makes an OpenGL 3.3 context of llvmpipe's current while it lives. Surfaceless EGL needs no display, and gives no
/// framebuffer.
class GlContext {
 public:
  /// Throws `Error`.
  GlContext();
  GlContext(const GlContext&) = delete;
  GlContext& operator=(const GlContext&) = delete;
  ~GlContext();

  /// The renderer's name and Mesa's version.
  static std::string driver();

 private:
  void* display_;
};

}  // namespace x3drender::benchmark
