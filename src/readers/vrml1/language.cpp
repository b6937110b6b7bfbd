#include "readers/vrml1/language.hpp"

#include <fmt/core.h>

#include "core/text.hpp"
#include "scene/number_list.hpp"

namespace x3drender::readers::vrml1 {
namespace {

struct TypeRow {
  std::string_view name;
  Type type;
  std::string_view fields;  // Open Inventor's too, where they have no effect on a picture
};

constexpr TypeRow kTypeRows[] = {
    {"Separator", Type::kSeparator, "renderCulling renderCaching boundingBoxCaching pickCulling"},
    {"Material", Type::kMaterial, "ambientColor diffuseColor specularColor emissiveColor shininess transparency"},
    {"Coordinate3", Type::kCoordinate3, "point"},
    {"IndexedFaceSet", Type::kIndexedFaceSet, "coordIndex materialIndex normalIndex textureCoordIndex"},
    {"Transform", Type::kTransform, "translation rotation scaleFactor scaleOrientation center"},
    {"Translation", Type::kTranslation, "translation"},
    {"Rotation", Type::kRotation, "rotation"},
    {"Scale", Type::kScale, "scaleFactor"},
    {"MatrixTransform", Type::kMatrixTransform, "matrix"},
    {"Group", Type::kGroup, ""},
    {"TransformSeparator", Type::kTransformSeparator, ""},
    {"Switch", Type::kSwitch, "whichChild"},
    {"LOD", Type::kLod, "range center"},
    {"WWWAnchor", Type::kAnchor, "name description map renderCulling"},
    {"WWWInline", Type::kInline, "name bboxSize bboxCenter"},
    {"AsciiText", Type::kAsciiText, "string spacing justification width"},
    {"Cone", Type::kCone, "parts bottomRadius height"},
    {"Cube", Type::kCube, "width height depth"},
    {"Cylinder", Type::kCylinder, "parts radius height"},
    {"Sphere", Type::kSphere, "radius"},
    {"IndexedLineSet", Type::kIndexedLineSet, "coordIndex materialIndex normalIndex textureCoordIndex"},
    {"PointSet", Type::kPointSet, "startIndex numPoints"},
    {"Normal", Type::kNormal, "vector"},
    {"TextureCoordinate2", Type::kTextureCoordinate2, "point"},
    {"Texture2", Type::kTexture2, "filename image wrapS wrapT"},
    {"FontStyle", Type::kFontStyle, "size family style"},
    {"ShapeHints", Type::kShapeHints, "vertexOrdering shapeType faceType creaseAngle"},
    {"MaterialBinding", Type::kMaterialBinding, "value"},
    {"NormalBinding", Type::kNormalBinding, "value"},
    {"Texture2Transform", Type::kTexture2Transform, "translation rotation scaleFactor center"},
    {"PerspectiveCamera", Type::kPerspectiveCamera,
     "position orientation focalDistance heightAngle nearDistance farDistance aspectRatio viewportMapping"},
    {"OrthographicCamera", Type::kOrthographicCamera,
     "position orientation focalDistance height nearDistance farDistance aspectRatio viewportMapping"},
    {"DirectionalLight", Type::kDirectionalLight, "on intensity color direction"},
    {"PointLight", Type::kPointLight, "on intensity color location"},
    {"SpotLight", Type::kSpotLight, "on intensity color location direction dropOffRate cutOffAngle"},
    {"Info", Type::kInfo, "string"},
    {"Label", Type::kInfo, "label"},
};

const TypeRow* row_named(std::string_view name) {
  const auto* row = std::ranges::find(kTypeRows, name, &TypeRow::name);
  return row != std::end(kTypeRows) ? row : nullptr;
}

void check_fields(const Statement& node, const ParseContext& context) {
  const TypeRow* row = row_named(node.type);
  if (row == nullptr) return;
  for (const Field& field : node.fields) {
    bool is_known = field.name.empty() || field.name == "fields" || field.name == "isA";
    for (std::string_view rest = row->fields; !is_known && !rest.empty();)
      is_known = equal_ignoring_case(scene::take_word(rest), field.name);
    if (is_known) continue;
    std::vector<std::string> names;
    for (std::string_view rest = row->fields; !rest.empty();) names.emplace_back(scene::take_word(rest));
    context.warnings().add_once("unknown fields", fmt::format("1.0 {}.{}", node.type, field.name.substr(0, 80)),
                                context.at(field.line),
                                fmt::format("{} has no field {} in VRML 1.0, so it is ignored{}", node.type,
                                            in_quotes(field.name), suggestion(field.name, names)));
  }
}

}  // namespace

Type type_of(const Statement& node) {
  if (const TypeRow* row = row_named(node.type)) return row->type;
  constexpr size_t kLongestList = 200;
  for (std::string_view rest = node.operand("isA").substr(0, kLongestList); !rest.empty();) {
    std::string name(scene::take_word(rest));
    std::erase(name, '"');
    if (const TypeRow* row = row_named(name)) return row->type;
  }
  return Type::kOther;
}

Names::Names(const Statement& root, ParseContext& context) {
  walk(root, context);
  if (!used_.empty()) mark_needed(root);
}

bool Names::mark_needed(const Statement& node) {
  bool is_needed = is_used_again(node);
  for_each_child(node, [&](const Statement& child) { is_needed |= mark_needed(child); });
  if (is_needed) needed_.insert(&node);
  return is_needed;
}

const Statement* Names::resolved(const Statement& statement) const {
  if (statement.kind != Statement::Kind::kUse) return &statement;
  const auto found = targets_.find(&statement);
  return found != targets_.end() ? found->second : nullptr;
}

Names::Size Names::walk(const Statement& statement, ParseContext& context) {
  if (statement.kind == Statement::Kind::kUse) {
    const auto found = definitions_.find(statement.name);
    if (found == definitions_.end() || !found->second.size) {
      context.warn("undefined names", statement.line,
                   fmt::format("USE {} is left out: {}", in_quotes(statement.name),
                               found == definitions_.end() ? "no DEF before it has that name"
                                                           : "it is inside the node that it names"));
      return {};
    }
    used_.insert(targets_[&statement] = found->second.node);
    return found->second.size.value_or(Size{});
  }
  if (statement.kind != Statement::Kind::kNode) return {};
  check_fields(statement, context);
  // Exporters give a group and a node inside it one name. The later DEF holds from then on.
  if (!statement.name.empty()) definitions_[statement.name] = {&statement};
  Size size;
  for_each_child(statement, [&](const Statement& child) {
    const Size inner = walk(child, context);
    size = {size.nodes + inner.nodes, std::max(size.height, inner.height + 1)};
  });
  if (size.height > 1) {
    context.enforce(&Limits::nodes, size.nodes - 1, statement.line);
    context.enforce(&Limits::nesting, size.height - 1, statement.line);
  }
  if (!statement.name.empty()) {
    Definition& definition = definitions_[statement.name];
    if (definition.node == &statement) definition.size = size;
  }
  return size;
}

}  // namespace x3drender::readers::vrml1
