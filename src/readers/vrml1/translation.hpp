// What the parts of the VRML 1.0 reader share: the inherited state, reading the file's fields, and writing X3D's.
#pragma once

#include <map>

#include "readers/vrml1/language.hpp"

namespace x3drender::readers::vrml1 {

using scene::Value;

/// Which of a list of materials or normals each part of a shape takes.
struct Binding {
  enum class Per : uint8_t { kShape, kPart, kFace, kVertex };
  Per per = Per::kShape;
  bool is_indexed = false;
  auto operator<=>(const Binding&) const = default;
};

/// What earlier nodes have set for later ones, apart from the matrix and the lights. Null stands for the default.
struct State {
  const Statement* coordinates = nullptr;
  const Statement* normals = nullptr;
  const Statement* texture_coordinates = nullptr;
  const Statement* material = nullptr;
  const Statement* texture = nullptr;
  const Statement* font_style = nullptr;
  const Statement* shape_hints = nullptr;
  const Statement* material_binding = nullptr;
  const Statement* normal_binding = nullptr;
  std::array<double, 6> texture_matrix{1, 0, 0, 0, 1, 0};  // two rows

  auto operator<=>(const State&) const = default;
};

/// An X3D node as it is being written.
class Draft {
 public:
  Draft(std::string_view type, int line, Document& document, ParseContext& context);

  /// `text` is as in classic VRML, and lasts as long as the document.
  Draft& text(std::string_view field, std::string_view text);
  Draft& flag(std::string_view field, bool value) { return text(field, value ? "TRUE" : "FALSE"); }
  Draft& value(std::string_view field, Value value);
  Draft& numbers(std::string_view field, std::initializer_list<double> list) {
    return value(field, Value::copy_of(list));
  }
  /// Passes on a field of a VRML 1.0 node, if it is given, under its own name or as `as`.
  Draft& copy(const Statement& node, std::string_view field, std::string_view as = {});
  Draft& children(std::vector<Statement> statements, std::string_view field = {});
  /// It goes where its type fits.
  Draft& child(Statement statement);

  Statement done() { return std::move(statement_); }

 private:
  Field& add(std::string_view name, Field::Form form);

  Statement statement_;
  Document& document_;
  ParseContext& context_;
};

class Translation {
 public:
  Translation(Document& document, ParseContext& context) : document_(document), context_(context) {}
  Document& document() const { return document_; }
  ParseContext& context() const { return context_; }

  // Fields of a node, which may be null. Each gives the fallback, or an empty list, for one that is missing or bad.
  Value list(const Statement* node, std::string_view field, std::string_view type);
  /// A string needs no quotes in VRML 1.0 if it is one word.
  Value strings(const Statement& node, std::string_view field);
  double number(const Statement* node, std::string_view field, double fallback);
  int32_t integer(const Statement* node, std::string_view field, int32_t fallback);
  Vec2 vec2(const Statement* node, std::string_view field, Vec2 fallback);
  Vec3 vec3(const Statement* node, std::string_view field, Vec3 fallback);
  Rotation rotation(const Statement* node, std::string_view field);
  /// The place of an SFEnum's word among `words`, of which the first is the default.
  size_t choice(const Statement* node, std::string_view field, std::initializer_list<std::string_view> words);
  /// An SFBitMask, in which each of `words` is a bit, from the lowest.
  unsigned mask(const Statement* node, std::string_view field, std::initializer_list<std::string_view> words,
                unsigned fallback);
  Binding binding(const Statement* node, Binding fallback);

  Draft draft(std::string_view type, const Statement& from) const { return {type, from.line, document_, context_}; }
  /// A value that was worked out, and so counts towards the limit.
  template <class T>
  Value made(const std::vector<T>& items, const Statement& from) {
    context_.values().count(items.size(), {&context_.file(), from.line});
    return Value::copy_of(items);
  }

  /// A statement that stands for the one node that `make` gives for `key`.
  template <class Key, class Make>
  Statement shared(std::map<Key, size_t>& known, const Key& key, int line, Make make) {
    const auto [entry, is_new] = known.try_emplace(key);
    if (is_new) {
      Statement statement = make();
      entry->second = document_.shared.size();
      document_.shared.push_back(std::move(statement));
    }
    return {.kind = Statement::Kind::kShared, .line = line, .index = entry->second};
  }

 private:
  void warn_of_word(const Statement& node, const Field& field, std::string_view word,
                    std::initializer_list<std::string_view> words) const;

  Document& document_;
  ParseContext& context_;
  std::unordered_map<const Field*, Value> long_lists_;  // read once, however often they are used
};

}  // namespace x3drender::readers::vrml1
