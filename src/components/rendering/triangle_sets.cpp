// One function serves a set and its indexed form.
#include "components/vertex_data.hpp"

namespace x3drender::components {
namespace {

enum class RunShape { kStrip, kFan };

Mesh build_runs(const Node& node, const MeshContext& context, RunShape shape, std::string_view count_field) {
  Channel points = read_points(node);
  const FaceList runs =
      is_indexed(node) ? FaceList::separated(points.index) : counted_runs(node, count_field, points.size(), context);
  std::vector<int32_t> index;
  std::vector<int32_t> run_of_triangle;
  for (size_t run = 0; run < runs.size(); ++run) {
    const auto [first, count] = runs[run];
    for (size_t i = 0; i + 2 < count; ++i) {
      // Every second triangle of a strip is turned round, so that all face the same way.
      const std::array corners =
          shape == RunShape::kFan ? std::array{size_t{0}, i + 1, i + 2} : std::array{i + i % 2, i + 1 - i % 2, i + 2};
      for (const size_t corner : corners) index.push_back(static_cast<int32_t>(points.choice(run, first + corner)));
      run_of_triangle.push_back(static_cast<int32_t>(run));
    }
  }
  points.index = index;
  FaceSet set = start_set(node, context, Primitive::kTriangle, points);
  set.faces = {run_of_triangle.size(), 3};
  bind_in_order(node, true, set);
  // Files differ on whether a face is a triangle or a whole run; the number of values tells.
  for (Channel* channel : {&set.normals, &set.colors}) {
    if (channel->per_face && channel->size() < set.faces.size()) channel->index = run_of_triangle;
  }
  return assemble(std::move(set), node, context);
}

Mesh build_triangle_set(const Node& node, const MeshContext& context) { return build_uniform_set(node, context, 3); }

Mesh build_strip_set(const Node& node, const MeshContext& context) {
  return build_runs(node, context, RunShape::kStrip, "stripCount");
}

Mesh build_fan_set(const Node& node, const MeshContext& context) {
  return build_runs(node, context, RunShape::kFan, "fanCount");
}

constexpr GeometryNode kTriangleSet{build_triangle_set, least_listed_primitives, lists_nothing};
// The counts of these two may use few of the points.
constexpr GeometryNode kStripSet{build_strip_set, nullptr, lists_nothing};
constexpr GeometryNode kFanSet{build_fan_set, nullptr, lists_nothing};
constexpr GeometryNode kIndexedStripSet{build_strip_set, least_listed_primitives, lists_nothing};
constexpr GeometryNode kIndexedFanSet{build_fan_set, least_listed_primitives, lists_nothing};

}  // namespace

NodeTable triangle_sets_nodes() {
  static constexpr NodeDefinition kNodes[] = {
      {.names = "TriangleSet",
       .role = "geometry",
       .fields = {kVertexFields, kSurfaceFields},
       .behaviors = {&kTriangleSet}},
      {.names = "TriangleStripSet",
       .role = "geometry",
       .fields = {"MFInt32 [in,out] stripCount;", kVertexFields, kSurfaceFields},
       .behaviors = {&kStripSet}},
      {.names = "TriangleFanSet",
       .role = "geometry",
       .fields = {"MFInt32 [in,out] fanCount;", kVertexFields, kSurfaceFields},
       .behaviors = {&kFanSet}},
      {.names = "IndexedTriangleSet",
       .role = "geometry",
       .fields = {"MFInt32 [set] index;", kVertexFields, kSurfaceFields},
       .behaviors = {&kTriangleSet}},
      {.names = "IndexedTriangleStripSet",
       .role = "geometry",
       .fields = {"MFInt32 [set] index;", kVertexFields, kSurfaceFields},
       .behaviors = {&kIndexedStripSet}},
      {.names = "IndexedTriangleFanSet",
       .role = "geometry",
       .fields = {"MFInt32 [set] index;", kVertexFields, kSurfaceFields},
       .behaviors = {&kIndexedFanSet}},
  };
  return kNodes;
}

}  // namespace x3drender::components
