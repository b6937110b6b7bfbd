// IndexedFaceSet.
#include <fmt/core.h>

#include "readers/vrml1/shapes.hpp"

namespace x3drender::readers::vrml1 {
namespace {

using Indices = std::span<const int32_t>;

/// Calls `visit` with each face's number, first slot and number of corners.
template <class Visit>
void for_each_face(Indices coord_index, Visit visit) {
  for (size_t face = 0, first = 0; first < coord_index.size(); ++face) {
    const size_t corners = std::find(coord_index.begin() + first, coord_index.end(), -1) - coord_index.begin() - first;
    visit(face, first, corners);
    first += corners + 1;
  }
}

size_t count_faces(Indices coord_index) { return std::count(coord_index.begin(), coord_index.end() - 1, -1) + 1; }

/// Normals, colours or texture coordinates, bound as X3D binds them.
struct BoundList {
  bool is_used = false;
  bool per_vertex = true;
  Value index;  // if empty, the faces' order or their coordIndex

  int32_t choice(Indices coord_index, size_t face, size_t slot) const {
    const Indices list = index.size() > 0 ? index.as<int32_t>() : per_vertex ? coord_index : Indices();
    if (list.empty()) return static_cast<int32_t>(face);
    return list[std::min(per_vertex ? slot : face, list.size() - 1)];
  }

  /// How many values it needs.
  int64_t reach(Indices coord_index) const {
    if (index.size() == 0 && !per_vertex) return static_cast<int64_t>(count_faces(coord_index));
    return int64_t{1} + std::ranges::max(index.size() > 0 ? index.as<int32_t>() : coord_index);
  }

  /// An index list for the faces that `keeps` is true for, with each entry passed through `map`.
  template <class Keeps, class Map>
  std::vector<int32_t> rewritten(Indices coord_index, Keeps keeps, Map map) const {
    std::vector<int32_t> result;
    for_each_face(coord_index, [&](size_t face, size_t first, size_t corners) {
      if (!keeps(face)) return;
      for (size_t i = 0; i < (per_vertex ? corners : 1); ++i)
        result.push_back(map(choice(coord_index, face, first + i)));
      if (per_vertex) result.push_back(-1);
    });
    return result;
  }
};

BoundList bound_list(Binding binding, Translation& translation, const Statement& node, std::string_view index_field) {
  return {binding.per != Binding::Per::kShape, binding.per == Binding::Per::kVertex,
          binding.is_indexed ? index_list(translation, node, index_field) : Value()};
}

}  // namespace

struct Shapes::Faces {
  Value coord_index;
  BoundList normals, colors, texture_coordinates;
};

Shapes::Faces Shapes::read_faces(const Use& use, const Value& written_index) {
  const Statement& node = use.node;
  Faces faces{written_index};
  const Indices coord_index = faces.coord_index.as<int32_t>();
  // All that follows goes through the lists again.
  if (use.may_recur) translation_.count(coord_index.size() / 8, node.line);

  if (const auto normals = static_cast<int64_t>(translation_.list(use.state.normals, "vector", "MFVec3f").size() / 3)) {
    const Binding binding = translation_.binding(use.state.normal_binding, {Binding::Per::kVertex, true});
    faces.normals = bound_list(binding, translation_, node, "normalIndex");
    if (!faces.normals.is_used)
      faces.normals.index = translation_.made(std::vector<int32_t>(count_faces(coord_index)), node);
    // Normals stay in the state for shapes that they were not meant for, so too few are no fault: others are made.
    faces.normals.is_used = faces.normals.reach(coord_index) <= normals;
  }

  faces.colors = bound_list(material_binding(use.state), translation_, node, "materialIndex");
  const auto materials = static_cast<int32_t>(faces.colors.is_used ? appearances_.materials(use.state).size() : 0);
  if (faces.colors.is_used && faces.colors.reach(coord_index) > materials) {
    const auto cycle = [&](int32_t index) { return index % materials; };
    faces.colors.index = translation_.made(faces.colors.rewritten(
                                               coord_index, [](size_t) { return true; }, cycle),
                                           node);
  }

  if (use.state.texture_coordinates != nullptr && appearances_.is_textured(use.state)) {
    faces.texture_coordinates = bound_list({Binding::Per::kVertex, true}, translation_, node, "textureCoordIndex");
  }
  return faces;
}

/// If the order is unknown, VRML 1.0 lights a face by its normals from either side, whereas X3D turns them round for
/// the back. So the front has to be the side that they point to. A few faces tell.
bool Shapes::winds_anticlockwise(const Use& use, const Faces& faces) {
  constexpr size_t kSampledSlots = 256;
  const Value points = translation_.list(use.state.coordinates, "point", "MFVec3f");
  const Value normals = translation_.list(use.state.normals, "vector", "MFVec3f");
  const auto at = [](const Value& list, size_t i) {
    if (i >= list.size() / 3) return Vec3{};
    const auto xyz = list.as<double>().subspan(3 * i);
    return Vec3{xyz[0], xyz[1], xyz[2]};
  };
  const Indices index = faces.coord_index.as<int32_t>();
  int votes = 0;
  for_each_face(index.first(std::min(index.size(), kSampledSlots)), [&](size_t face, size_t first, size_t corners) {
    Vec3 area;
    const Vec3 start = at(points, index[first]);
    for (size_t slot = first + 2; slot < first + corners; ++slot)
      area = area + cross(at(points, index[slot - 1]) - start, at(points, index[slot]) - start);
    const double agreement = dot(area, at(normals, faces.normals.choice(index, face, first)));
    votes += int{agreement > 0} - int{agreement < 0};
  });
  return votes >= 0;
}

Node* Shapes::face_set_node(const Use& use, const Faces& faces) {
  enum Ordering : size_t { kUnknown, kClockwise, kAnticlockwise };
  const State& state = use.state;
  const Statement* hints = state.shape_hints;
  const size_t ordering =
      translation_.choice(hints, "vertexOrdering", {"UNKNOWN_ORDERING", "CLOCKWISE", "COUNTERCLOCKWISE"});
  const bool is_closed = translation_.choice(hints, "shapeType", {"UNKNOWN_SHAPE_TYPE", "SOLID"}) == 1;

  Draft set = translation_.draft("IndexedFaceSet", use.node);
  set.value("coordIndex", faces.coord_index);
  if (!is_closed || ordering == kUnknown) set.flag("solid", false);
  if (ordering == kClockwise || (ordering == kUnknown && faces.normals.is_used && !winds_anticlockwise(use, faces)))
    set.flag("ccw", false);
  if (translation_.choice(hints, "faceType", {"CONVEX", "UNKNOWN_FACE_TYPE"}) == 1) set.flag("convex", false);
  if (!faces.normals.is_used) set.numbers("creaseAngle", {translation_.number(hints, "creaseAngle", 0.5)});
  const auto bind = [&](const BoundList& list, std::string_view index_field, std::string_view per_vertex_field) {
    if (list.is_used && list.index.size() > 0) set.value(index_field, list.index);
    if (list.is_used && !list.per_vertex) set.flag(per_vertex_field, false);
  };
  bind(faces.normals, "normalIndex", "normalPerVertex");
  bind(faces.colors, "colorIndex", "colorPerVertex");
  bind(faces.texture_coordinates, "texCoordIndex", {});

  if (state.coordinates != nullptr)
    set.child("coord", shared_values(*state.coordinates, "Coordinate", "point", "MFVec3f"));
  if (faces.normals.is_used) set.child("normal", shared_values(*state.normals, "Normal", "vector", "MFVec3f"));
  if (faces.colors.is_used) set.child("color", appearances_.colors(state, nullptr, true, use.node));
  if (faces.texture_coordinates.is_used)
    set.child("texCoord", shared_values(*state.texture_coordinates, "TextureCoordinate", "point", "MFVec2f"));
  return set.done();
}

void Shapes::add_face_set(Use& use) {
  const Value written_index = index_list(translation_, use.node, "coordIndex");
  if (written_index.size() == 0) return;
  const auto add_whole = [&](size_t material) {
    add_shape(use, 0, material, true, [&] { return face_set_node(use, read_faces(use, written_index)); });
  };
  if (material_binding(use.state).per == Binding::Per::kShape || !appearances_.materials(use.state).varies_in_finish())
    return add_whole(0);

  // One shape for each finish.
  constexpr size_t kMostFinishes = 64;
  const Faces faces = read_faces(use, written_index);
  const Indices coord_index = faces.coord_index.as<int32_t>();
  const Materials materials = appearances_.materials(use.state);
  std::map<Materials::Finish, size_t> part_of_finish;
  std::vector<size_t> part_of_face, material_of_part;
  bool is_exact = true;
  for_each_face(coord_index, [&](size_t face, size_t first, size_t corners) {
    const auto material = [&](size_t slot) { return std::max(faces.colors.choice(coord_index, face, slot), 0); };
    const Materials::Finish finish = materials.finish(material(first));
    for (size_t slot = first + 1; slot < first + corners; ++slot)
      is_exact &= materials.finish(material(slot)) == finish;
    if (part_of_finish.size() < kMostFinishes && part_of_finish.try_emplace(finish, material_of_part.size()).second)
      material_of_part.push_back(material(first));
    const auto found = part_of_finish.find(finish);
    is_exact &= found != part_of_finish.end();
    part_of_face.push_back(found != part_of_finish.end() ? found->second : 0);
  });
  if (!is_exact) {
    translation_.context().warn("materials that are simplified", use.node.line,
                                fmt::format("only the diffuse colour and the transparency can vary across a face, and "
                                            "the rest in at most {} ways in a shape; they are averaged",
                                            kMostFinishes));
    return add_whole(materials.size());
  }
  for (size_t part = 0; part < material_of_part.size(); ++part) {
    add_shape(use, 1 + part, material_of_part[part], true, [&] {
      const auto narrow = [&](const BoundList& list) {
        const auto keeps = [&](size_t face) { return part_of_face[face] == part; };
        return translation_.made(list.rewritten(coord_index, keeps, std::identity()), use.node);
      };
      Faces some = faces;
      some.coord_index = narrow({});
      for (BoundList* list : {&some.normals, &some.colors, &some.texture_coordinates}) {
        if (list->is_used) list->index = narrow(*list);
      }
      return face_set_node(use, some);
    });
  }
}

}  // namespace x3drender::readers::vrml1
