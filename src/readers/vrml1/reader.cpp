// VRML 1.0 is a state machine: a node sets something for the nodes after it, until a Separator ends. This walks the
// file as a browser of 1995 would, and writes the X3D that shows the same.
#include <fmt/core.h>

#include <utility>

#include "core/url.hpp"
#include "readers/classic/lexer.hpp"
#include "readers/classic/parser.hpp"
#include "readers/vrml1/placed_nodes.hpp"
#include "readers/vrml1/separator.hpp"
#include "readers/vrml1/shapes.hpp"

namespace x3drender::readers {
namespace vrml1 {
namespace {

class Walk {
 public:
  Walk(const Statement& root, const Document::BuildNode& build, ParseContext& context)
      : root_(root), translation_(build, context), names_(root, context), shapes_(translation_) {}

  Node* translate() {
    State state;
    Separator top(root_, translation_);
    for (const Statement& property : translation_.context().request().inherited) visit(property, state, top);
    visit_children(root_, state, top);
    return std::move(top).finish();
  }

 private:
  void visit_children(const Statement& group, State& state, Separator& out) {
    for_each_child(group, [&](const Statement& child) { visit(child, state, out); });
  }

  void visit(const Statement& statement, State& state, Separator& out) {
    const Statement* node = names_.resolved(statement);
    if (node == nullptr) return;
    if (node->kind != Statement::Kind::kNode) {
      return translation_.context().warn_once("misplaced statements", node->line,
                                              "VRML 1.0 has no prototypes or routes, so they are left out; if this is "
                                              "VRML97, start the file with '#VRML V2.0 utf8'");
    }
    const bool may_recur = names_.is_used_again(*node);
    recurring_depth_ += int{may_recur};
    if (recurring_depth_ > 0) translation_.count(node->fields.size(), node->line);
    ParseContext& context = translation_.context();
    if (++context.nesting() > context.limits().nesting)
      context.enforce(&Limits::nesting, context.nesting(), node->line);
    visit_node(*node, type_of(*node), state, out);
    --context.nesting();
    recurring_depth_ -= int{may_recur};
  }

  void visit_node(const Statement& node, Type type, State& state, Separator& out) {
    switch (type) {
      case Type::kSeparator:
      case Type::kAnchor:
      case Type::kLod: return out.add(separate(node, type, state));
      case Type::kGroup: return visit_children(node, state, out);
      case Type::kTransformSeparator: return visit_keeping_matrix(node, state, out);
      case Type::kSwitch: return visit_switch(node, state, out);
      case Type::kInline: return add_inline(node, state, out);
      case Type::kCoordinate3: state.coordinates = &node; return;
      case Type::kNormal: state.normals = &node; return;
      case Type::kTextureCoordinate2: state.texture_coordinates = &node; return;
      case Type::kMaterial: state.material = &node; return;
      case Type::kTexture2: state.texture = &node; return;
      case Type::kFontStyle: state.font_style = &node; return;
      case Type::kShapeHints: state.shape_hints = &node; return;
      case Type::kMaterialBinding: state.material_binding = &node; return;
      case Type::kNormalBinding: state.normal_binding = &node; return;
      case Type::kTexture2Transform: return transform_texture(node, state, translation_);
      default: return add_leaf(node, type, state, out);
    }
  }

  /// Kept out of `visit_node`, whose frame is on the stack once for each level of nesting.
  [[gnu::noinline]] void add_leaf(const Statement& node, Type type, const State& state, Separator& out) {
    if (type >= Type::kAsciiText && type <= Type::kPointSet) {
      for (Node* shape : shapes_.translate(node, type, state, recurring_depth_ > 0)) out.add(shape);
    } else if (type >= Type::kTransform && type <= Type::kMatrixTransform) {
      out.separator_from_local = out.separator_from_local * transformation_matrix(node, type, translation_);
    } else if (is_camera(type)) {
      out.add(viewpoint_node(node, type, translation_));
    } else if (type == Type::kInfo) {
      add_background(node, out);
    } else if (type == Type::kOther) {
      out.add(shared(extensions_, &node, [&] { return extension_node(node); }));
    } else if (Node* light = light_node(node, type, out.separator_from_local, translation_)) {
      out.add_light(light);
    }
  }

  static bool is_camera(Type type) { return type == Type::kPerspectiveCamera || type == Type::kOrthographicCamera; }

  /// A Separator gives the same wherever the state is the same, so USE shares it.
  Node* separate(const Statement& node, Type type, const State& state) {
    const auto make = [&] { return type == Type::kLod ? lod_node(node, state) : separator_node(node, node, state); };
    if (names_.is_used_again(node)) return shared(separators_, {&node, state}, make);
    Node* const made = make();
    // No state leads out of it, so its statements can make room for the graph. They are this reader's own.
    if (recurring_depth_ == 0 && !names_.is_needed_again(node))
      const_cast<Statement&>(node).fields = std::vector<Field>();
    return made;
  }

  /// `content` is `node` itself for all its children, or else one of them.
  Node* separator_node(const Statement& node, const Statement& content, const State& outer) {
    // On the heap, to keep the stack small at each level of nesting.
    const auto state = std::make_unique<State>(outer);
    const auto out = std::make_unique<Separator>(content, translation_);
    if (&content == &node) {
      visit_children(node, *state, *out);
    } else {
      visit(content, *state, *out);
    }
    return std::move(*out).finish();
  }

  Node* lod_node(const Statement& node, const State& state) {
    std::vector<Node*> levels;
    for_each_child(node, [&](const Statement& level) { levels.push_back(separator_node(node, level, state)); });
    return translation_.draft("LOD", node).copy(node, "range").copy(node, "center").children(levels).done();
  }

  void visit_keeping_matrix(const Statement& node, State& state, Separator& out) {
    const Matrix4 before = out.separator_from_local;
    visit_children(node, state, out);
    out.separator_from_local = before;
  }

  void visit_switch(const Statement& node, State& state, Separator& out) {
    constexpr int32_t kAll = -3;
    const int32_t chosen = translation_.integer(&node, "whichChild", -1);
    int32_t index = 0;
    for_each_child(node, [&](const Statement& child) {
      if (index++ == chosen || chosen == kAll) visit(child, state, out);
    });
    // Browsers listed the other children of a Switch of this name as further viewpoints.
    if (node.name != "Cameras" || chosen < 0) return;
    index = 0;
    for_each_child(node, [&](const Statement& child) {
      if (index++ != chosen && is_camera(type_of(child))) visit(child, state, out);
    });
  }

  [[gnu::noinline]] void add_inline(const Statement& node, const State& state, Separator& out) {
    const Value url = translation_.strings(node, "name");
    if (url.size() == 0) return;
    const State passed{.material = state.material,
                       .texture = shapes_.is_textured(state) ? state.texture : nullptr,
                       .font_style = state.font_style,
                       .shape_hints = state.shape_hints,
                       .material_binding = state.material_binding};
    out.add(shared(inlines_, {url.as<std::string>()[0], passed}, [&] {
      // Their lines are not that file's, and nor is the folder that a texture's name starts from.
      const Value texture_url = passed.texture != nullptr ? absolute_filename(*passed.texture) : Value();
      std::vector<Statement> properties;
      for (const Statement* property :
           {passed.material, passed.texture, passed.font_style, passed.shape_hints, passed.material_binding}) {
        if (property == nullptr) continue;
        Statement& copy = properties.emplace_back(Statement{Statement::Kind::kNode, 0, property->type});
        translation_.count(property->fields.size(), node.line);
        for (const Field& field : property->fields) copy.fields.push_back({field.name, field.form, 0, field.text});
        if (property == passed.texture)
          copy.fields.insert(copy.fields.begin(),
                             {.name = "filename", .form = Field::Form::kValue, .value = &texture_url});
      }
      return translation_.draft("Inline", node)
          .value("url", url)
          .flag("global", false)
          .inherited(std::move(properties))
          .done();
    }));
  }

  Value absolute_filename(const Statement& texture) {
    const Value names = translation_.strings(texture, "filename");
    const ParseContext& context = translation_.context();
    return names.size() > 0 ? Value::of(absolute_url(names.as<std::string>()[0], context.file(), context.files()))
                            : names;
  }

  /// `DEF BackgroundColor Info { string "0 0 1" }` is not in the specification, but all browsers followed it.
  void add_background(const Statement& info, Separator& out) {
    if (info.name != "BackgroundColor") return;
    out.add(translation_.draft("Background", info).copy(info, "string", "skyColor").done());
  }

  /// Browsers took Background, Fog and the like in VRML 1.0 too. The builder reports the rest by name.
  Node* extension_node(const Statement& node) {
    const scene::NodeType* type = translation_.context().registry().find(node.type);
    Statement copy{Statement::Kind::kNode, node.line, node.type};
    if (type == nullptr) {
      // With a shape in place of any children, so that its warning says what is lost.
      if (std::ranges::any_of(node.fields, [](const Field& field) { return field.name.empty(); }))
        copy.fields.emplace_back().statements.push_back({Statement::Kind::kNode, node.line, "Shape"});
      return translation_.build(copy);
    }
    translation_.context().warnings().add_once("nodes of later versions", type->name,
                                               translation_.context().at(node.line),
                                               fmt::format("{} is not in VRML 1.0, and is read as X3D's", type->name));
    copy.fields = node.fields;
    std::erase_if(copy.fields, [](const Field& field) { return field.name == "fields"; });
    return translation_.build(copy);
  }

  const Statement& root_;
  Translation translation_;
  Names names_;
  Shapes shapes_;
  int recurring_depth_ = 0;  // of nodes that a USE names
  std::map<std::pair<const Statement*, State>, Node*> separators_;
  std::map<std::pair<std::string, State>, Node*> inlines_;
  std::map<const Statement*, Node*> extensions_;
};

bool sniff_vrml1(std::string_view text, const ParseContext& /*context*/) {
  return classic_header(text).version.starts_with("1.") && classic_header(text).is_vrml;
}

void read_vrml1(Document& document, ParseContext& context) {
  parse_classic_grammar(document, context);
  // The specification allows one node at the top; every browser takes more.
  const auto root = std::make_shared<Statement>(Statement{Statement::Kind::kNode, 1});
  std::vector<Statement>& written = root->fields.emplace_back().statements = std::exchange(document.statements, {});
  document.statements.push_back(written.front());  // the version
  written.erase(written.begin());
  document.translate = [root, context](const Document::BuildNode& build) mutable {
    return std::make_unique<Walk>(*root, build, context)->translate();
  };
}

}  // namespace
}  // namespace vrml1

const Reader kVrml1Reader{"VRML 1.0", vrml1::sniff_vrml1, vrml1::read_vrml1};

}  // namespace x3drender::readers
