#include <fmt/core.h>

#include "components/vertex_data.hpp"

namespace x3drender::components {
namespace {

FaceList read_faces(const Node& node, const Channel& points, Warnings& warnings) {
  FaceList faces = FaceList::separated(points.index);
  const std::optional<size_t> corners = geometry::corners_of_unseparated_faces(points, faces);
  if (!corners) return faces;
  const size_t count = faces[0].corners / *corners;
  warnings.add("faces without separators", node.where("coordIndex"),
               fmt::format("IndexedFaceSet's coordIndex has no -1 between its faces, and is read as {} {}; end each "
                           "face with -1",
                           count, *corners == 3 ? "triangles" : "quadrilaterals"));
  return {count, *corners};
}

/// Mesh tools save a point cloud as a face set without faces.
Mesh build_point_cloud(const Node& node, const MeshContext& context) {
  FaceSet set = start_set(node, context, Primitive::kPoint, read_points(node));
  if (!set.points.index.empty() || set.points.empty()) return {};
  context.warnings.add("points saved as faces", node.where(),
                       "this IndexedFaceSet has points but no faces, and nothing else shows, so its points are drawn; "
                       "make it a PointSet, or fill its coordIndex");
  set.faces = {set.points.size(), 1};
  set.texture_coordinates.clear();
  for (Channel* channel : {&set.normals, &set.colors}) {
    if (channel->size() < set.points.size()) *channel = {};
  }
  return assemble(std::move(set), node, context);
}

Mesh build_face_set(const Node& node, const MeshContext& context) {
  FaceSet set = start_set(node, context, Primitive::kTriangle, read_points(node));
  set.faces = read_faces(node, set.points, context.warnings);
  set.convex = node.flag("convex");
  set.crease_angle = node.flag("normalPerVertex") ? node.number("creaseAngle") : 0;
  bind_channel(set.normals, node, node.flag("normalPerVertex"), "normalIndex");
  bind_channel(set.colors, node, node.flag("colorPerVertex"), "colorIndex");
  for (geometry::TextureChannel& texture : set.texture_coordinates)
    bind_channel(texture.channel, node, true, "texCoordIndex");
  return assemble(std::move(set), node, context);
}

constexpr GeometryNode kIndexedFaceSet{.build = build_face_set,
                                       .least_primitives = least_listed_primitives,
                                       .is_blank = lists_nothing,
                                       .build_as_last_resort = build_point_cloud};

}  // namespace

NodeTable indexed_face_set_nodes() {
  static constexpr NodeDefinition kNodes[] = {
      {.names = "IndexedFaceSet",
       .role = "geometry",
       .fields = {"MFInt32 [set] coordIndex;"
                  "MFInt32 [set] colorIndex;"
                  "MFInt32 [set] normalIndex;"
                  "MFInt32 [set] texCoordIndex;"
                  "SFBool [] convex true;"
                  "SFFloat [] creaseAngle:angle;",
                  kVertexFields, kSurfaceFields},
       .behaviors = {&kIndexedFaceSet}},
  };
  return kNodes;
}

}  // namespace x3drender::components
