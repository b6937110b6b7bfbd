// The nodes of VRML 1.0, as its specification of 1995 lists them.
#pragma once

#include <unordered_map>
#include <unordered_set>

#include "readers/reader.hpp"

namespace x3drender::readers::vrml1 {

enum class Type : uint8_t {
  // Groups
  kSeparator,
  kGroup,
  kTransformSeparator,
  kSwitch,
  kLod,
  kAnchor,
  kInline,
  // Shapes
  kAsciiText,
  kCone,
  kCube,
  kCylinder,
  kSphere,
  kIndexedFaceSet,
  kIndexedLineSet,
  kPointSet,
  // Properties
  kCoordinate3,
  kNormal,
  kTextureCoordinate2,
  kMaterial,
  kTexture2,
  kFontStyle,
  kShapeHints,
  kMaterialBinding,
  kNormalBinding,
  kTexture2Transform,
  // Transformations
  kTransform,
  kTranslation,
  kRotation,
  kScale,
  kMatrixTransform,
  // The rest
  kPerspectiveCamera,
  kOrthographicCamera,
  kDirectionalLight,
  kPointLight,
  kSpotLight,
  kInfo,
  kOther,
};

/// An extension node has the first type in its `isA` that we know.
Type type_of(const Statement& node);

/// Calls `visit` with each statement directly inside a node.
template <class Visit>
void for_each_child(const Statement& node, Visit visit) {
  for (const Field& field : node.fields) {
    for (const Statement& child : field.statements) visit(child);
  }
}

/// What each USE in a file stands for. A name holds from its DEF on, even in a child that a Switch does not show.
class Names {
 public:
  /// Also warns of fields that the nodes do not have. Throws `LimitError` if USE multiplies the file past the limits.
  Names(const Statement& root, ParseContext& context);

  /// The statement itself unless it is a USE; null if that is of no node.
  const Statement* resolved(const Statement& statement) const;
  bool is_used_again(const Statement& node) const { return !node.name.empty() && used_.contains(&node); }
  /// Whether a USE names it or anything inside it.
  bool is_needed_again(const Statement& node) const { return !needed_.empty() && needed_.contains(&node); }

 private:
  struct Size {
    uint64_t nodes = 1, height = 1;  // with each USE expanded
  };
  struct Definition {
    const Statement* node = nullptr;
    std::optional<Size> size;  // once it is closed
  };
  Size walk(const Statement& statement, ParseContext& context);
  bool mark_needed(const Statement& node);

  std::unordered_map<std::string_view, Definition> definitions_;
  std::unordered_map<const Statement*, const Statement*> targets_;
  std::unordered_set<const Statement*> used_, needed_;
};

}  // namespace x3drender::readers::vrml1
