// VRML 1.0's transformations, cameras and lights.
#pragma once

#include "readers/vrml1/translation.hpp"

namespace x3drender::readers::vrml1 {

Matrix4 transformation_matrix(const Statement& node, Type type, Translation& translation);
/// The state's texture matrix, multiplied by that of a Texture2Transform.
void transform_texture(const Statement& node, State& state, Translation& translation);

Node* viewpoint_node(const Statement& camera, Type type, Translation& translation);
/// Null if the matrix has carried it past what a number can hold.
Node* light_node(const Statement& light, Type type, const Matrix4& separator_from_local, Translation& translation);

}  // namespace x3drender::readers::vrml1
