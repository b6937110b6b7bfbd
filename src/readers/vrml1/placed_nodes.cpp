#include "readers/vrml1/placed_nodes.hpp"

#include "x3drender/transforms.hpp"

namespace x3drender::readers::vrml1 {
namespace {

/// VRML 1.0's spot fades as cos^(128 rate), and X3D's in a straight line. The two are matched at half brightness.
void set_spot_angles(const Statement& light, Draft& spot, Translation& translation) {
  const double cut_off = std::clamp(translation.number(&light, "cutOffAngle", radians(45)), 0.0, radians(180));
  const double exponent = 128 * std::clamp(translation.number(&light, "dropOffRate", 0), 0.0, 1.0);
  const double half = exponent > 0 ? std::acos(std::pow(0.5, 1 / exponent)) : radians(180);
  const double outer = std::min(cut_off, 1.75 * half);
  spot.numbers("cutOffAngle", {outer}).numbers("beamWidth", {std::clamp(2 * half - outer, 0.0, outer)});
}

}  // namespace

Matrix4 transformation_matrix(const Statement& node, Type type, Translation& translation) {
  if (type == Type::kMatrixTransform) {
    const Value numbers = translation.list(&node, "matrix", "SFMatrix4f");
    Matrix4 matrix;
    for (size_t i = 0; i < numbers.size(); ++i) matrix.rows[i % 4][i / 4] = numbers.as<double>()[i];
    return matrix;
  }
  if (type == Type::kTranslation) return x3drender::translation(translation.vec3(&node, "translation", {}));
  const auto has = [&](Type own) { return type == own || type == Type::kTransform ? &node : nullptr; };
  return model_matrix({translation.vec3(has(Type::kTransform), "translation", {}),
                       translation.vec3(has(Type::kTransform), "center", {}),
                       translation.rotation(has(Type::kRotation), "rotation"),
                       translation.rotation(has(Type::kTransform), "scaleOrientation"),
                       translation.vec3(has(Type::kScale), "scaleFactor", {1, 1, 1})});
}

void transform_texture(const Statement& node, State& state, Translation& translation) {
  const Vec2 offset = translation.vec2(&node, "translation", {});
  const Vec2 center = translation.vec2(&node, "center", {});
  const Vec2 scale = translation.vec2(&node, "scaleFactor", {1, 1});
  const Rotation turn{{0, 0, 1}, translation.number(&node, "rotation", 0)};
  const std::array<double, 6>& t = state.texture_matrix;
  const Matrix4 m = Matrix4{{{{t[0], t[1], 0, t[2]}, {t[3], t[4], 0, t[5]}, {0, 0, 1, 0}, {0, 0, 0, 1}}}} *
                    model_matrix({{offset.x, offset.y, 0}, {center.x, center.y, 0}, turn, {}, {scale.x, scale.y, 1}});
  if (is_finite(m)) {
    state.texture_matrix = {m(0, 0), m(0, 1), m(0, 3), m(1, 0), m(1, 1), m(1, 3)};
  } else {
    translation.context().warn("bad values", node.line,
                               "this Texture2Transform gives too large a number; it is ignored");
  }
}

Node* viewpoint_node(const Statement& camera, Type type, Translation& translation) {
  const bool is_parallel = type == Type::kOrthographicCamera;
  const Vec3 eye = translation.vec3(&camera, "position", {0, 0, 1});
  const Vec3 ahead = transform_direction(rotation(translation.rotation(&camera, "orientation")), {0, 0, -1});
  const Vec3 focus = eye + ahead * translation.number(&camera, "focalDistance", 5);
  Draft viewpoint = translation.draft(is_parallel ? "OrthoViewpoint" : "Viewpoint", camera);
  viewpoint.numbers("position", {eye.x, eye.y, eye.z}).copy(camera, "orientation");
  if (is_finite(focus)) viewpoint.numbers("centerOfRotation", {focus.x, focus.y, focus.z});
  if (is_parallel) {
    const double half = translation.number(&camera, "height", 2) / 2;
    viewpoint.numbers("fieldOfView", {-half, -half, half, half});
  } else {
    viewpoint.copy(camera, "heightAngle", "fieldOfView");
  }
  return viewpoint.named(camera.name).done();
}

Node* light_node(const Statement& light, Type type, const Matrix4& separator_from_local, Translation& translation) {
  const Vec3 place = transform_point(separator_from_local, translation.vec3(&light, "location", {0, 0, 1}));
  const Vec3 way = transform_direction(separator_from_local, translation.vec3(&light, "direction", {0, 0, -1}));
  if (!is_finite(place) || !is_finite(way)) {
    translation.context().warn("bad values", light.line, "this light's place is too large a number, so it is left out");
    return nullptr;
  }
  Draft node = translation.draft(type == Type::kDirectionalLight ? "DirectionalLight"
                                 : type == Type::kPointLight     ? "PointLight"
                                                                 : "SpotLight",
                                 light);
  node.copy(light, "on").copy(light, "intensity").copy(light, "color").flag("global", false);
  if (type != Type::kPointLight) node.numbers("direction", {way.x, way.y, way.z});
  if (type != Type::kDirectionalLight) node.numbers("location", {place.x, place.y, place.z}).text("radius", "-1");
  if (type == Type::kSpotLight) set_spot_angles(light, node, translation);
  return node.done();
}

}  // namespace x3drender::readers::vrml1
