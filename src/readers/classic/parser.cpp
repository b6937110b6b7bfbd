// VRML and X3D's classic syntax. No node type is looked up: the form of a value shows where it ends.
#include "readers/classic/parser.hpp"

#include <fmt/core.h>

#include <utility>

#include "core/text.hpp"
#include "readers/classic/lexer.hpp"
#include "scene/number_list.hpp"

namespace x3drender::readers {
namespace {

bool is_word(std::string_view token) { return !token.empty() && token.find_first_of("[]{}\"") != 0; }

/// A number, a string or a truth value.
bool is_literal(std::string_view token) {
  if (token.empty()) return false;
  if (std::string_view("0123456789+-.\"").find(token[0]) != std::string_view::npos) return true;
  if (token == "TRUE" || token == "FALSE" || token == "true" || token == "false") return true;
  return std::string_view("nNiI").find(token[0]) != std::string_view::npos && scene::parse_real(token).has_value();
}

bool starts_with_literal(std::string_view token) { return is_literal(token) || truth_value_size(token) > 0; }

bool is_statement_keyword(std::string_view token) {
  return token == "DEF" || token == "USE" || token == "NULL" || token == "ROUTE" || token == "PROTO" ||
         token == "EXTERNPROTO" || token == "IMPORT" || token == "EXPORT";
}

class ClassicParser {
 public:
  ClassicParser(Document& document, ParseContext& context)
      : document_(document), context_(context), lexer_(document, context) {}

  void parse() {
    document_.statements.push_back({Kind::kVersion, 1, {}, lexer_.version()});
    while (!lexer_.peek().empty()) {
      if (!skip_surplus_bracket(true) && !header_statement()) statement(document_.statements);
    }
    if (first_surplus_) context_.warn_once("surplus brackets", first_surplus_->line, first_surplus_->warning);
  }

 private:
  using Kind = Statement::Kind;
  /// The exporter that writes DEF with no name writes USE with none too.
  static constexpr std::string_view kEmptyName = " ";

  std::string needed(std::string_view what) const {
    return lexer_.peek().empty() ? fmt::format("the file ends where {} is needed; it may have been cut short", what)
                                 : fmt::format("{} is needed here, not {}", what, in_quotes(lexer_.peek()));
  }

  /// A bracket that was skipped before is the likelier fault: something was left open, rather than closed twice.
  [[noreturn]] void expected(std::string_view what) const {
    if (first_surplus_) context_.fail(first_surplus_->line, first_surplus_->error);
    context_.fail(lexer_.line(), needed(what));
  }

  bool skip_surplus_bracket(bool is_at_top, std::string_view instead = "a node") {
    if (lexer_.peek() != "]" && lexer_.peek() != "}") return false;
    if (!first_surplus_) {
      first_surplus_ = {lexer_.line(), needed(instead),
                        fmt::format("this '{}' closes nothing, so it is skipped, as are any others like it; {}",
                                    lexer_.peek(), is_at_top ? "remove it, or one before it" : "remove it")};
    }
    lexer_.take();
    return true;
  }

  void expect(std::string_view token) {
    if (!lexer_.take_if(token)) expected(in_quotes(token));
  }

  std::string_view word(std::string_view what) {
    if (!is_word(lexer_.peek()) && !lexer_.is_at_odd_name()) expected(what);
    return lexer_.take();
  }

  /// Takes `closer` if it is next. Otherwise something else must be, which starts with a word.
  bool closes(std::string_view closer, std::string_view opened, int line) {
    while (!lexer_.take_if(closer)) {
      if (is_word(lexer_.peek())) return false;
      const std::string what =
          first_surplus_ ? "" : fmt::format("the '{}' of {} on line {}", closer, in_quotes(opened), line);
      if (!skip_surplus_bracket(false, what)) expected(what);
    }
    return true;
  }

  void add_operand(Statement& statement, std::string_view name, std::string_view text) {
    context_.count_field(statement.line);
    statement.fields.push_back({name, Field::Form::kText, statement.line, text});
  }

  /// Two operands with `joint` between them, which may have spaces around it.
  std::pair<std::string_view, std::string_view> pair(char joint, std::string_view what) {
    std::string_view first = word(what);
    std::string_view rest;
    if (lexer_.peek().starts_with(joint)) {
      rest = lexer_.take().substr(1);
    } else if (const size_t at = first.rfind(joint); at != std::string_view::npos) {
      rest = first.substr(at + 1);
      first = first.substr(0, at);
    } else {
      expected(fmt::format("the '{}' of {}", joint, what));
    }
    return {first, rest.empty() ? word(what) : rest};
  }

  bool header_statement() {
    Statement unit{Kind::kUnit, lexer_.line()};
    if (lexer_.take_if("PROFILE")) {
      word("a profile's name");
    } else if (lexer_.take_if("COMPONENT")) {
      pair(':', "component:level");
    } else if (lexer_.take_if("META")) {
      while (lexer_.peek().starts_with('"')) lexer_.take();
    } else if (lexer_.take_if("UNIT")) {
      for (const char* name : {"category", "name", "conversionFactor"}) add_operand(unit, name, word("a unit's part"));
      document_.statements.push_back(std::move(unit));
    } else {
      return false;
    }
    return true;
  }

  void statement(std::vector<Statement>& statements) {
    const int line = lexer_.line();
    if (is_literal(lexer_.peek())) expected("a node");
    statement_after(word("a node"), line, statements);
  }

  void statement_after(std::string_view first, int line, std::vector<Statement>& statements) {
    if (first == "NULL") return;
    context_.count_node(line);
    context_.enforce(&Limits::nesting, ++depth_, line);
    Statement& made = statements.emplace_back(Statement{Kind::kNode, line});
    if (first == "USE") {
      made.kind = Kind::kUse;
      const bool is_empty =
          has_empty_name_ && (!is_word(lexer_.peek()) || lexer_.line() > line) && !lexer_.is_at_odd_name();
      made.name = is_empty ? kEmptyName : word("a name after USE");
    } else if (first == "PROTO" || first == "EXTERNPROTO") {
      prototype(made, first == "PROTO" ? Kind::kProto : Kind::kExternProto);
    } else if (first == "ROUTE") {
      route(made);
    } else if (first == "IMPORT" || first == "EXPORT") {
      import_or_export(made, first == "IMPORT" ? Kind::kImport : Kind::kExport);
    } else {
      if (first == "DEF") made.name = word("a name after DEF");
      if (first == "DEF" && lexer_.peek() == "{" && is_node_type(made.name)) {
        context_.warn_once("empty names", line, "DEF has no name here, so the node gets none; remove the DEF");
        made.type = std::exchange(made.name, kEmptyName);
        has_empty_name_ = true;
      } else {
        made.type = first == "DEF" ? word("a node's type after its DEF name") : first;
      }
      if (!lexer_.take_if("{")) expected(fmt::format("'{{' after {}", in_quotes(made.type)));
      while (!closes("}", made.type, line)) node_member(made);
    }
    --depth_;
  }

  /// VRML 1.0's types are not all in the registry.
  bool is_node_type(std::string_view name) const {
    return context_.registry().find(name) != nullptr || prototype_names_.contains(name) || is_vrml1();
  }
  bool is_vrml1() const { return lexer_.version().starts_with("1."); }

  void route(Statement& made) {
    made.kind = Kind::kRoute;
    const auto from = pair('.', "node.field");
    expect("TO");
    const auto to = pair('.', "node.field");
    add_operand(made, "fromNode", from.first);
    add_operand(made, "fromField", from.second);
    add_operand(made, "toNode", to.first);
    add_operand(made, "toField", to.second);
  }

  void import_or_export(Statement& made, Kind kind) {
    made.kind = kind;
    if (kind == Kind::kImport) {
      const auto names = pair('.', "inline.name");
      add_operand(made, "inlineDEF", names.first);
      add_operand(made, "importedDEF", names.second);
    } else {
      add_operand(made, "localDEF", word("a name after EXPORT"));
    }
    if (lexer_.take_if("AS")) add_operand(made, "AS", word("a name after AS"));
  }

  void prototype(Statement& made, Kind kind) {
    made.kind = kind;
    made.name = word("the prototype's name");
    prototype_names_.insert(made.name);
    expect("[");
    while (!closes("]", made.name, made.line)) {
      const auto access = scene::access_named(lexer_.peek());
      if (!access) expected("field, exposedField, eventIn, eventOut or the like");
      lexer_.take();
      declaration(made, *access, kind == Kind::kProto);
    }
    if (kind == Kind::kExternProto) return value(add_field(made, "url", lexer_.line()));
    Field& body = add_field(made, "", lexer_.line());
    expect("{");
    while (!closes("}", made.name, made.line)) statement(body.statements);
  }

  Field& add_field(Statement& owner, std::string_view name, int line) {
    context_.count_field(line);
    return owner.fields.emplace_back(Field{name, Field::Form::kNodes, line});
  }

  void declaration(Statement& owner, scene::Access access, bool has_values) {
    const int line = lexer_.line();
    const std::string_view type = word("a field's type");
    Field& field = add_field(owner, word("a field's name"), line);
    field.declared_type = type;
    field.access = access;
    if (lexer_.peek() == "IS" || (has_values && takes_initial_value(access))) value(field);
  }

  /// The standard would take translation-1 for one name, but no node has such a field.
  size_t field_name_size(const Statement& node, std::string_view word) const {
    const size_t size = std::ranges::find_if(word, [](char c) { return c < 'A'; }) - word.begin();
    if (size == word.size() || scene::number_size(word.substr(size)) == 0) return word.size();
    const scene::NodeType* type = prototype_names_.contains(node.type) ? nullptr : context_.registry().find(node.type);
    if (type == nullptr || !type->find(word.substr(0, size))) return word.size();
    context_.warn_once(
        "numbers that touch", lexer_.line(),
        fmt::format("{} is read as a field and its number, as are any others like it; put a space between them",
                    in_quotes(word)));
    return size;
  }

  void node_member(Statement& node) {
    const int line = lexer_.line();
    const std::string_view first = lexer_.take_start(field_name_size(node, lexer_.peek()));
    const auto access = scene::access_named(first);
    if (access && scene::FieldType::named(lexer_.peek())) {
      declaration(node, *access, true);
    } else if (is_statement_keyword(first) || lexer_.peek() == "{") {
      const bool follows_node = !node.fields.empty() && node.fields.back().name.empty();
      statement_after(first, line, (follows_node ? node.fields.back() : add_field(node, "", line)).statements);
    } else {
      value(add_field(node, first, line));
    }
  }

  void value(Field& field) {
    if (lexer_.take_if("IS")) {
      field.form = Field::Form::kIs;
      field.text = word("a field's name after IS");
    } else if (lexer_.peek() == "[") {
      list(field);
    } else if (lexer_.peek() == "}") {
      field.form = Field::Form::kText;  // a missing value, which costs only a warning
    } else {
      const int line = lexer_.line();
      // VRML 1.0's file names need no quotes, and may start with digits.
      const bool is_bare_name =
          is_vrml1() && (field.name == "filename" || field.name == "name") && is_word(lexer_.peek());
      const std::string_view first =
          !is_bare_name && starts_with_literal(lexer_.peek()) ? lexer_.take_literal() : word("a value");
      if (is_statement_keyword(first) || (lexer_.peek() == "{" && !is_literal(first))) {
        return statement_after(first, line, field.statements);
      }
      std::string_view last = first;
      // VRML 1.0 writes a bit mask as ( A | B ).
      while (is_vrml1() && first.starts_with('(') && !last.ends_with(')')) last = word("the ')' of a bit mask");
      while (is_literal(lexer_.peek())) last = lexer_.take_literal();
      set_text(field, first, last, line);
    }
  }

  void list(Field& field) {
    lexer_.take();
    const int line = lexer_.line();
    if (is_word(lexer_.peek()) && !is_literal(lexer_.peek())) {
      const std::string_view first = lexer_.take();
      if (is_statement_keyword(first) || lexer_.peek() == "{") {
        statement_after(first, line, field.statements);
        while (!closes("]", field.name, field.line)) statement(field.statements);
        return;
      }
      set_text(field, first, lexer_.take_values(), line);
    } else {
      const std::string_view values = lexer_.take_values();
      set_text(field, values, values, line);
    }
    if (!lexer_.take_if("]")) expected(fmt::format("the ']' of {} on line {}", in_quotes(field.name), field.line));
  }

  static void set_text(Field& field, std::string_view first, std::string_view last, int line) {
    field.form = Field::Form::kText;
    field.text = {first.data(), last.data() + last.size()};
    field.text_line = line;
  }

  Document& document_;
  ParseContext& context_;
  ClassicLexer lexer_;
  uint64_t depth_ = 0;
  bool has_empty_name_ = false;
  std::unordered_set<std::string_view> prototype_names_;
  struct Surplus {
    int line;
    std::string error, warning;  // for a file that then fails, and for one that does not
  };
  std::optional<Surplus> first_surplus_;
};

/// Without a header, a keyword or a node must come first, after any comments.
bool sniff_classic(std::string_view text, const ParseContext& context) {
  if (!classic_header(text).line.empty()) return true;
  while (text.starts_with('#')) text = trimmed(text.substr(std::min(text.find('\n'), text.size())));
  const std::string_view word = text.substr(0, text.find_first_of(" \t\r\n{"));
  if (word == "DEF" || word == "PROTO" || word == "EXTERNPROTO" || word == "PROFILE") return true;
  return context.registry().find(word) != nullptr && trimmed(text.substr(word.size())).starts_with('{');
}

}  // namespace

void parse_classic_grammar(Document& document, ParseContext& context) {
  if (const ClassicHeader header = classic_header(trimmed(document.text)); header.line.empty()) {
    context.warn("headers", 1, "there is no header; start the file with '#VRML V2.0 utf8'");
  } else if (!header.is_exact) {
    context.warn("headers", 1,
                 fmt::format("the header is misspelt; start it with '#{}'", header.is_vrml ? "VRML" : "X3D"));
  }
  ClassicParser(document, context).parse();
}

const Reader kClassicReader{"VRML97, classic X3D", sniff_classic, parse_classic_grammar};

}  // namespace x3drender::readers
