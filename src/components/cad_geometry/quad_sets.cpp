#include "components/vertex_data.hpp"

namespace x3drender::components {
namespace {

Mesh build_quad_set(const Node& node, const MeshContext& context) { return build_uniform_set(node, context, 4); }

constexpr GeometryNode kQuadSet{build_quad_set, least_listed_primitives, lists_nothing};

}  // namespace

NodeTable quad_sets_nodes() {
  static constexpr NodeDefinition kNodes[] = {
      {.names = "QuadSet", .role = "geometry", .fields = {kVertexFields, kSurfaceFields}, .behaviors = {&kQuadSet}},
      {.names = "IndexedQuadSet",
       .role = "geometry",
       .fields = {"MFInt32 [set] index;", kVertexFields, kSurfaceFields},
       .behaviors = {&kQuadSet}},
  };
  return kNodes;
}

}  // namespace x3drender::components
