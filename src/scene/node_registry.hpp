// How node types are defined, and found by name. The definitions themselves are in components/.
#pragma once

#include <deque>
#include <mutex>

#include "scene/node_type.hpp"

namespace x3drender::scene {

/// Fields, much as the standard lists them: "TYPE [ACCESS] name|older-name:quantity default;".
///
/// - ACCESS is "in,out", "in", "out", nothing for initializeOnly, or "set" for initializeOnly with a set_name.
/// - The older name and the quantity (length, angle or share) are optional.
/// - A field without a default starts as zero, false or empty.
/// - In place of a default, a node field gives the role that it accepts, unless that is its own name.
using Fields = std::string_view;

/// One node type, or several that differ only in name. Each drawn type also gets a `metadata` field.
struct NodeDefinition {
  std::string_view names;  // with spaces between
  std::string_view role;
  Support support = Support::kDrawn;
  std::array<Fields, 4> fields{};
  Behaviors behaviors{};
};

using NodeTable = std::span<const NodeDefinition>;

/// Thread-safe. A type's fields are parsed on first use, so that a small scene does not pay for them all.
class NodeRegistry {
 public:
  /// Gives the first version of the standard that has a type: 2 for VRML97, and infinity if none has.
  using FirstVersion = double (*)(std::string_view type_name);

  /// `root_name` names the type that holds a file's top-level nodes, as its `children`.
  NodeRegistry(std::span<const NodeTable> tables, std::string_view root_name, FirstVersion first_version);

  /// In any mix of capitals. Null if there is no such type.
  const NodeType* find(std::string_view name) const;
  const NodeType& root_type() const { return *root_type_; }
  bool is_in_version(const NodeType& type, double version) const { return first_version_(type.name) <= version; }
  /// Those that are drawn come first.
  std::vector<const NodeType*> types() const;

 private:
  struct Entry {
    const NodeDefinition* definition = nullptr;
    std::once_flag parsed;
    NodeType type;
  };
  static const NodeType* with_fields(Entry& entry);

  mutable std::deque<Entry> entries_;
  std::vector<std::vector<Entry*>> by_length_;
  const NodeType* root_type_;
  FirstVersion first_version_;
};

}  // namespace x3drender::scene
