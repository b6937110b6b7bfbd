#include "readers/xml/doctype.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "core/text.hpp"

namespace x3drender::readers {
namespace {

constexpr size_t kNowhere = std::string_view::npos;

size_t end_of(std::string_view text, std::string_view closer, size_t from) {
  const size_t found = text.find(closer, from);
  return found == kNowhere ? text.size() : found + closer.size();
}

/// Past the comment or processing instruction that starts at `at`, if one does.
size_t past_aside(std::string_view text, size_t at) {
  if (text.substr(at).starts_with("<!--")) return end_of(text, "-->", at + 4);
  if (text.substr(at).starts_with("<?")) return end_of(text, "?>", at + 2);
  return at;
}

size_t find_doctype(std::string_view text) {
  for (size_t at = text.find('<'); at != kNowhere; at = text.find('<', past_aside(text, at))) {
    if (equal_ignoring_case(text.substr(at, 9), "<!DOCTYPE")) return at;
    if (past_aside(text, at) == at) break;
  }
  return kNowhere;
}

class Entities {
 public:
  Entities(ParseContext& context, int line) : context_(context), line_(line) {}
  bool empty() const { return values_.empty(); }

  /// `declaration` starts after "<!ENTITY". External and parameter entities stay undeclared.
  void declare(std::string_view declaration) {
    declaration = trimmed(declaration);
    const std::string_view name = declaration.substr(0, declaration.find_first_of(" \t\r\n"));
    const std::string_view rest = trimmed(declaration.substr(name.size()));
    if (!rest.starts_with('"') && !rest.starts_with('\'')) return;
    const bool is_markup = rest.find('<') != kNowhere;
    std::string value;
    for (const char c : rest.substr(1, rest.find(rest[0], 1) - 1)) {
      if (!is_markup && (c == '"' || c == '\'')) {
        value += c == '"' ? "&quot;" : "&apos;";
      } else {
        value += c == '\n' ? ' ' : c;
      }
    }
    values_.emplace(name, expanded(value));
  }

  std::string expanded(std::string_view text) {
    constexpr size_t kLongestName = 100;
    constexpr size_t kMostBytes = 1 << 26;
    std::string result;
    for (size_t at = text.find('&'); at != kNowhere; at = text.find('&')) {
      const std::string_view after = text.substr(at + 1, kLongestName);
      const std::string_view name = after.substr(0, after.find(';'));
      const auto found = name.size() < after.size() ? values_.find(name) : values_.end();
      if (found == values_.end()) {
        result += text.substr(0, at + 1);
        text.remove_prefix(at + 1);
        continue;
      }
      if ((bytes_ += found->second.size()) > kMostBytes) {
        throw LimitError(context_.at(line_),
                         fmt::format("XML entities expand past the limit of {} bytes; use DEF and USE", kMostBytes));
      }
      result.append(text.substr(0, at)).append(found->second);
      text.remove_prefix(at + name.size() + 2);
    }
    return result.append(text);
  }

 private:
  ParseContext& context_;
  int line_;
  std::map<std::string, std::string, std::less<>> values_;
  size_t bytes_ = 0;
};

/// Removes a name, a quoted value with its quotes, or a choice in parentheses.
std::string_view take_declaration_part(std::string_view& text) {
  text = trimmed(text);
  if (text.empty()) return text;
  const bool is_enclosed = text[0] == '"' || text[0] == '\'' || text[0] == '(';
  const size_t size =
      is_enclosed ? end_of(text, text[0] == '(' ? ")" : text.substr(0, 1), 1) : text.find_first_of(" \t\r\n(\"'");
  const std::string_view part = text.substr(0, size);
  text.remove_prefix(part.size());
  return part;
}

void warn_of_defaults_in_entity(int line, const ParseContext& context) {
  context.warn("XML entities", line, "attribute defaults inside an entity are not read; declare them directly");
}

/// `list` is what follows "<!ATTLIST": an element, and for each attribute a name, a type and a default.
void declare_attributes(std::string_view list, Doctype& doctype, int line, ParseContext& context) {
  std::vector<StartTag::Attribute>& defaults = doctype.attribute_defaults[take_declaration_part(list)];
  while (!trimmed(list).empty()) {
    const std::string_view name = take_declaration_part(list);
    if (name.starts_with('%')) return warn_of_defaults_in_entity(line, context);
    if (take_declaration_part(list) == "NOTATION") take_declaration_part(list);
    std::string_view value = take_declaration_part(list);
    if (value == "#FIXED") value = take_declaration_part(list);
    if (value.size() < 2 || (value[0] != '"' && value[0] != '\'') || !is_xml_name(name)) continue;
    defaults.push_back({name, value.substr(1, value.size() - 2)});
    context.enforce(&Limits::attributes, defaults.size(), line);
  }
}

}  // namespace

Doctype apply_doctype(Document& document, ParseContext& context) {
  std::string& text = document.text;
  const std::string_view all = text;
  const size_t start = find_doctype(all);
  if (start == kNowhere) return {};
  Doctype doctype{equal_ignoring_case(name_at(trimmed(all.substr(start + 9))), "html")};
  const int line = 1 + scene::count_lines(all.substr(0, start));
  Entities entities(context, line);
  size_t at = start + 1;
  size_t declaration = start;
  for (bool in_subset = false; at >= all.size() || all[at] != '>' || in_subset;) {
    if (at >= all.size()) context.fail(line, "the DOCTYPE never ends; close it with '>'");
    const char c = all[at];
    if (const size_t past = past_aside(all, at); past != at) {
      at = past;
    } else if (c == '"' || c == '\'') {
      at = end_of(all, all.substr(at, 1), at + 1);
    } else {
      if (c == '[' || c == ']') in_subset = c == '[';
      if (c == '>' && all.substr(declaration).starts_with("<!ENTITY")) {
        context.count_field(line);
        if (all.substr(declaration, at - declaration).find("<!ATTLIST") != kNowhere) {
          warn_of_defaults_in_entity(line, context);
        }
        entities.declare(all.substr(declaration + 8, at - declaration - 8));
      }
      if (c == '>' && all.substr(declaration).starts_with("<!ATTLIST")) {
        context.count_field(line);
        const std::string list = entities.expanded(all.substr(declaration + 9, at - declaration - 9));
        declare_attributes(document.keep(list), doctype, line, context);
      }
      if (c == '<' || c == '>') declaration = at;
      ++at;
    }
  }
  std::replace_if(
      text.data() + start, text.data() + at + 1, [](char c) { return c != '\n'; }, ' ');
  if (!entities.empty()) text = entities.expanded(text);
  return doctype;
}

}  // namespace x3drender::readers
