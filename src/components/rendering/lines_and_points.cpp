#include "components/vertex_data.hpp"

namespace x3drender::components {
namespace {

Mesh build_indexed_line_set(const Node& node, const MeshContext& context) {
  FaceSet set = start_set(node, context, Primitive::kLine, read_points(node));
  set.faces = FaceList::separated(set.points.index);
  bind_channel(set.colors, node, node.flag("colorPerVertex"), "colorIndex");
  return assemble(std::move(set), node, context);
}

Mesh build_line_set(const Node& node, const MeshContext& context) {
  FaceSet set = start_set(node, context, Primitive::kLine, read_points(node));
  set.faces = counted_runs(node, "vertexCount", set.points.size(), context);
  return assemble(std::move(set), node, context);
}

Mesh build_point_set(const Node& node, const MeshContext& context) {
  FaceSet set = start_set(node, context, Primitive::kPoint, read_points(node));
  set.faces = {set.points.size(), 1};
  return assemble(std::move(set), node, context);
}

constexpr GeometryNode kIndexedLineSet{build_indexed_line_set, least_listed_primitives, lists_nothing};
constexpr GeometryNode kLineSet{build_line_set, nullptr, lists_nothing};
constexpr GeometryNode kPointSet{build_point_set, least_listed_primitives, lists_nothing};

}  // namespace

NodeTable lines_and_points_nodes() {
  static constexpr NodeDefinition kNodes[] = {
      {.names = "IndexedLineSet",
       .role = "geometry",
       .fields = {"MFInt32 [set] coordIndex;"
                  "MFInt32 [set] colorIndex;"
                  "SFBool [] colorPerVertex true;",
                  kVertexFields},
       .behaviors = {&kIndexedLineSet}},
      {.names = "LineSet",
       .role = "geometry",
       .fields = {"MFInt32 [in,out] vertexCount;", kVertexFields},
       .behaviors = {&kLineSet}},
      {.names = "PointSet", .role = "geometry", .fields = {kVertexFields}, .behaviors = {&kPointSet}},
  };
  return kNodes;
}

}  // namespace x3drender::components
