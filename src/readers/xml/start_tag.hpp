#pragma once

#include <string_view>
#include <vector>

namespace x3drender::readers {

/// A start tag, read as a web browser would: nothing is refused, and the faults are noted for XML to object to.
struct StartTag {
  struct Attribute {
    std::string_view name, value;
  };
  enum class Fault { kNone, kMalformed, kUnclosedValue, kCutShort };

  std::string_view name;
  std::vector<Attribute> attributes;
  bool is_empty = false;  // it ends with "/>"
  size_t size = 0;
  Fault fault = Fault::kNone;
  std::string_view fault_at;      // the attribute's name, or the place where one should be
  std::string_view loose_quotes;  // the name of the first attribute with its own quote inside its value

  /// `text` starts at the '<'. Reading stops once there are more than `most_attributes`.
  void read(std::string_view text, size_t most_attributes);
  /// In any capitals. Null if it has none.
  const Attribute* find(std::string_view attribute) const;
  std::string_view value(std::string_view attribute) const;
};

/// The name of an element or attribute that `text` starts with.
std::string_view name_at(std::string_view text);
/// Without its namespace.
inline std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }
/// Whether XML allows it.
bool is_xml_name(std::string_view name);

}  // namespace x3drender::readers
