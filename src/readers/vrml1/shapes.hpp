// VRML 1.0's shapes, which take nearly all their data from the state. Each becomes one X3D Shape, or one for each
// part whose material a Color node could not tell from the others'.
#pragma once

#include "readers/vrml1/appearances.hpp"

namespace x3drender::readers::vrml1 {

class Shapes {
 public:
  explicit Shapes(Translation& translation) : translation_(translation), appearances_(translation) {}

  /// If it `may_recur`, its geometry is kept to be shared.
  std::vector<Node*> translate(const Statement& node, Type type, const State& state, bool may_recur);
  bool is_textured(const State& state) { return appearances_.is_textured(state); }

 private:
  /// One use of a shape node.
  struct Use {
    const Statement& node;
    const State& state;
    bool may_recur;
    std::vector<Node*> shapes;
  };
  struct Faces;

  /// `make` gives the geometry. `part` tells the use's geometries apart.
  template <class Make>
  void add_shape(Use& use, size_t part, size_t material, bool is_lit, Make make);
  Node* shared_values(const Statement& property, std::string_view x3d_type, std::string_view field,
                      std::string_view field_type);
  /// Per shape unless there are several materials.
  Binding material_binding(const State& state);

  // primitives.cpp
  void add_round_solid(Use& use, Type type);
  void add_cube(Use& use);
  void add_sphere(Use& use);
  void add_text(Use& use);
  // face_sets.cpp
  void add_face_set(Use& use);
  /// `written_index` is its coordIndex, and is not empty.
  Faces read_faces(const Use& use, const Value& written_index);
  Node* face_set_node(const Use& use, const Faces& faces);
  bool winds_anticlockwise(const Use& use, const Faces& faces);
  // strokes.cpp
  void add_line_set(Use& use);
  void add_point_set(Use& use);
  struct Corners;
  void add_corners(Use& use, const Corners& corners, bool are_lines);

  Translation& translation_;
  Appearances appearances_;
  std::map<const Statement*, Node*> values_;
  std::map<std::tuple<const Statement*, size_t, State>, Node*> geometries_;
};

template <class Make>
void Shapes::add_shape(Use& use, size_t part, size_t material, bool is_lit, Make make) {
  Draft shape = translation_.draft("Shape", use.node);
  shape.child("appearance", appearances_.appearance(use.state, material, is_lit, use.node));
  if (use.may_recur) {
    // Without what only the appearance reads, so that a part shown in many colours has one mesh.
    State key = use.state;
    if (material_binding(key).per == Binding::Per::kShape) key.material = key.material_binding = nullptr;
    key.texture_matrix = {};
    shape.child("geometry", shared(geometries_, {&use.node, part, key}, make));
  } else {
    shape.child("geometry", make());
  }
  use.shapes.push_back(shape.done());
}

/// An index field, or an empty list for its default of -1 alone.
Value index_list(Translation& translation, const Statement& node, std::string_view field);

}  // namespace x3drender::readers::vrml1
