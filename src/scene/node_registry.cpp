#include "scene/node_registry.hpp"

#include <cassert>
#include <charconv>

#include "core/text.hpp"

namespace x3drender::scene {
namespace {

/// Removes and returns what comes before the first `separator`.
std::string_view take_until(std::string_view& text, char separator) {
  const std::string_view part = text.substr(0, text.find(separator));
  text = trimmed(text.substr(std::min(part.size() + 1, text.size())));
  return part;
}

template <typename T>
Value default_list(std::string_view words) {
  std::vector<T> items;
  while (!words.empty()) {
    const std::string_view word = take_until(words, ' ');
    if constexpr (std::is_same_v<T, std::string>) {
      items.emplace_back(word);
    } else {
      std::from_chars(word.data(), word.data() + word.size(), items.emplace_back(word == "true"));
    }
  }
  return Value::copy_of(items);
}

Access access_marked(std::string_view mark) {
  if (mark == "[in,out]") return Access::kInputOutput;
  if (mark == "[in]") return Access::kInputOnly;
  if (mark == "[out]") return Access::kOutputOnly;
  assert(mark == "[]" || mark == "[set]");
  return Access::kInitializeOnly;
}

FieldDescription describe_field(std::string_view text) {
  FieldDescription field;
  field.type = FieldType::named(take_until(text, ' ')).value();
  const std::string_view access = take_until(text, ' ');
  field.access = access_marked(access);
  field.has_setter = access == "[set]";
  std::string_view quantity = take_until(text, ' ');
  field.older_name = take_until(quantity, ':');
  field.name = take_until(field.older_name, '|');
  if (quantity == "length") field.quantity = Quantity::kLength;
  if (quantity == "angle") field.quantity = Quantity::kAngle;
  if (quantity == "share" || field.type.is_color) field.quantity = Quantity::kShare;

  if (field.type.element == FieldType::Element::kNode) {
    field.accepts = text.empty() ? field.name : text;
  } else if (text.empty()) {
    field.initial = initial_value(field.type);
  } else if (field.type.element == FieldType::Element::kString) {
    field.initial = default_list<std::string>(text);
  } else {
    field.initial = field.type.is_real() ? default_list<double>(text) : default_list<int32_t>(text);
  }
  return field;
}

}  // namespace

NodeRegistry::NodeRegistry(std::span<const NodeTable> tables, std::string_view root_name, FirstVersion first_version)
    : first_version_(first_version) {
  for (const NodeTable table : tables) {
    for (const NodeDefinition& definition : table) {
      for (std::string_view names = definition.names; !names.empty();) {
        Entry& entry = entries_.emplace_back();
        entry.definition = &definition;
        entry.type = {take_until(names, ' '), definition.role, definition.support, {}, definition.behaviors};
        by_length_.resize(std::max(by_length_.size(), entry.type.name.size() + 1));
        by_length_[entry.type.name.size()].push_back(&entry);
      }
    }
  }
  // The types that are drawn are the ones that files are full of.
  for (std::vector<Entry*>& entries : by_length_) {
    std::partition(entries.begin(), entries.end(), [](Entry* e) { return e->type.support == Support::kDrawn; });
  }
  root_type_ = find(root_name);
}

const NodeType* NodeRegistry::find(std::string_view name) const {
  if (name.size() >= by_length_.size()) return nullptr;
  for (Entry* entry : by_length_[name.size()]) {
    if (equal_ignoring_case(entry->type.name, name)) return with_fields(*entry);
  }
  return nullptr;
}

std::vector<const NodeType*> NodeRegistry::types() const {
  std::vector<const NodeType*> all;
  all.reserve(entries_.size());
  for (Entry& entry : entries_) all.push_back(with_fields(entry));
  std::stable_partition(all.begin(), all.end(), [](auto* type) { return type->support == Support::kDrawn; });
  return all;
}

const NodeType* NodeRegistry::with_fields(Entry& entry) {
  if (entry.type.support != Support::kDrawn) return &entry.type;
  std::call_once(entry.parsed, [&] {
    for (Fields text : entry.definition->fields) {
      while (!text.empty()) entry.type.fields.push_back(describe_field(take_until(text, ';')));
    }
    entry.type.fields.push_back(describe_field("SFNode [in,out] metadata"));
  });
  return &entry.type;
}

}  // namespace x3drender::scene
