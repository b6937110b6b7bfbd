// X3DOM's other nodes that pages often hold, so that a warning can say what is lost.
#include "components/registry.hpp"
#include "scene/build_rules.hpp"

namespace x3drender::components {

NodeTable x3dom_unsupported_nodes() {
  static constexpr scene::BuildRules kEnvironment{.if_unsupported = "the picture has no gamma step or other effects"};
  static constexpr NodeDefinition kNodes[] = {
      {.names = "BinaryGeometry BufferGeometry ParticleSet PopGeometry",
       .role = "geometry",
       .support = Support::kUnsupported},
      {.names = "BlendMode ColorMaskMode DepthMode", .role = "renderMode", .support = Support::kUnsupported},
      {.names = "Environment", .role = "children", .support = Support::kUnsupported, .behaviors = {&kEnvironment}},
      {.names = "RenderedTexture", .role = "texture", .support = Support::kUnsupported},
      {.names = "Viewfrustum", .role = "children", .support = Support::kUnsupported},
  };
  return kNodes;
}

}  // namespace x3drender::components
