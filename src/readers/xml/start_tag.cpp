#include "readers/xml/start_tag.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "core/text.hpp"

namespace x3drender::readers {
namespace {

bool is_xml_space(char c) { return static_cast<unsigned char>(c) <= ' '; }

std::string_view past_spaces(std::string_view text) {
  return text.substr(std::ranges::find_if_not(text, is_xml_space) - text.begin());
}

/// Whether what follows a quote is the end of the tag or another attribute.
bool can_follow_value(std::string_view text) {
  text = past_spaces(text);
  if (text.empty() || text.starts_with('>') || text.starts_with("/>")) return true;
  const std::string_view name = name_at(text);
  return is_xml_name(name) && past_spaces(text.substr(name.size())).starts_with('=');
}

/// Programs that paste a string into an attribute write string=""25 mm"". No XML has a letter straight after a value,
/// so the value then runs on to the first quote that can end it. `text` starts at the opening quote.
size_t past_loose_quotes(std::string_view text, size_t end) {
  constexpr size_t kLongestValue = 4096;
  if (end + 1 == text.size() || is_xml_space(text[end + 1]) || can_follow_value(text.substr(end + 1))) return end;
  const std::string_view near = text.substr(0, end + kLongestValue);
  for (size_t at = end + 1; at < near.size() && near[at] != '<'; ++at) {
    if (near[at] == text[0] && can_follow_value(near.substr(at + 1, 200))) return at;
  }
  return end;
}

}  // namespace

std::string_view name_at(std::string_view text) {
  const auto ends_name = [](char c) { return is_xml_space(c) || c == '>' || c == '/' || c == '=' || c == '<'; };
  return text.substr(0, std::ranges::find_if(text, ends_name) - text.begin());
}

bool is_xml_name(std::string_view name) {
  const auto can_start = [](char c) {
    return (lower_case_letter(c) >= 'a' && lower_case_letter(c) <= 'z') || c == '_' || c == ':' || (c & 0x80) != 0;
  };
  const auto can_continue = [&](char c) { return can_start(c) || (c >= '0' && c <= '9') || c == '-' || c == '.'; };
  return !name.empty() && can_start(name[0]) && std::ranges::all_of(name, can_continue);
}

void StartTag::read(std::string_view text, size_t most_attributes) {
  attributes.clear();
  *this = {name_at(text.substr(1)), std::move(attributes)};
  const auto note = [&](Fault kind, std::string_view at) {
    if (fault == Fault::kNone || kind != Fault::kMalformed) std::tie(fault, fault_at) = std::pair(kind, at);
  };
  std::string_view rest = text.substr(1 + name.size());
  for (size_t count = 0; count <= most_attributes; ++count) {
    rest = past_spaces(rest);
    is_empty = rest.starts_with("/>");
    if (is_empty || rest.starts_with('>')) {
      rest.remove_prefix(is_empty ? 2 : 1);
      break;
    }
    if (rest.empty() || rest[0] == '<') {
      note(rest.empty() ? Fault::kCutShort : Fault::kMalformed, rest.substr(0, 0));
      break;
    }
    Attribute attribute{name_at(rest)};
    rest = past_spaces(rest.substr(std::max<size_t>(attribute.name.size(), 1)));
    // As in HTML, the value may lack its quotes or be missing.
    if (rest.starts_with('=')) {
      rest = past_spaces(rest.substr(1));
      if (!rest.starts_with('"') && !rest.starts_with('\'')) {
        size_t end = std::min(rest.find_first_of(" \t\r\n>"), rest.size());
        if (end > 0 && rest.substr(end - 1).starts_with("/>")) --end;
        attribute.value = rest.substr(0, end);
        rest.remove_prefix(end);
      } else if (const size_t first = rest.find(rest[0], 1); first != std::string_view::npos) {
        const size_t end = past_loose_quotes(rest, first);
        if (end != first && loose_quotes.empty()) loose_quotes = attribute.name;
        attribute.value = rest.substr(1, end - 1);
        rest.remove_prefix(end + 1);
      } else {
        note(Fault::kUnclosedValue, attribute.name);
        rest.remove_prefix(rest.size());
        break;
      }
    }
    if (!is_xml_name(attribute.name)) note(Fault::kMalformed, attribute.name);
    attributes.push_back(attribute);
  }
  size = rest.data() - text.data();
}

const StartTag::Attribute* StartTag::find(std::string_view attribute) const {
  const auto found =
      std::ranges::find_if(attributes, [&](const Attribute& a) { return equal_ignoring_case(a.name, attribute); });
  return found != attributes.end() ? &*found : nullptr;
}

std::string_view StartTag::value(std::string_view attribute) const {
  const Attribute* found = find(attribute);
  return found != nullptr ? trimmed(found->value) : std::string_view();
}

}  // namespace x3drender::readers
