#include "readers/vrml1/shapes.hpp"

namespace x3drender::readers::vrml1 {

Value index_list(Translation& translation, const Statement& node, std::string_view field) {
  Value list = translation.list(&node, field, "MFInt32");
  return list.size() == 1 && list.as<int32_t>()[0] == -1 ? Value() : list;
}

std::vector<Node*> Shapes::translate(const Statement& node, Type type, const State& state, bool may_recur) {
  Use use{node, state, may_recur};
  switch (type) {
    case Type::kAsciiText: add_text(use); break;
    case Type::kCube: add_cube(use); break;
    case Type::kSphere: add_sphere(use); break;
    case Type::kIndexedFaceSet: add_face_set(use); break;
    case Type::kIndexedLineSet: add_line_set(use); break;
    case Type::kPointSet: add_point_set(use); break;
    default: add_round_solid(use, type);
  }
  return std::move(use.shapes);
}

Node* Shapes::shared_values(const Statement& property, std::string_view x3d_type, std::string_view field,
                            std::string_view field_type) {
  return shared(values_, &property, [&] {
    return translation_.draft(x3d_type, property).value(field, translation_.list(&property, field, field_type)).done();
  });
}

Binding Shapes::material_binding(const State& state) {
  const Binding binding = translation_.binding(state.material_binding, {});
  return binding.per != Binding::Per::kShape && appearances_.materials(state).size() > 1 ? binding : Binding{};
}

}  // namespace x3drender::readers::vrml1
