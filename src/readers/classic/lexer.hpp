#pragma once

#include <string_view>

#include "readers/classic/odd_names.hpp"
#include "readers/reader.hpp"

namespace x3drender::readers {

struct ClassicHeader {
  std::string_view line;  // empty if there is no header
  bool is_vrml = false;   // not X3D
  std::string_view version;
  bool is_exact = false;  // spelt as the standard has it
};
/// `text` is trimmed.
ClassicHeader classic_header(std::string_view text);

/// The size of the TRUE or FALSE before a field's name, as in FALSEccw; else 0.
size_t truth_value_size(std::string_view token);

/// Cuts classic VRML into words, strings and brackets. It collects the comments and blanks them out, so that a
/// stretch of values can be handed on as it stands in the text.
class ClassicLexer {
 public:
  ClassicLexer(Document& document, ParseContext& context);

  /// The number in the header line, or "".
  std::string_view version() const { return version_; }
  /// The next token: a word, a string with its quotes, or one of []{}. Empty at the end.
  std::string_view peek() const { return token_; }
  int line() const { return token_line_; }
  std::string_view take();
  /// Takes the next token if it is this one.
  bool take_if(std::string_view token);
  /// Takes so much of the next token, and leaves any rest as the next.
  std::string_view take_start(size_t size);
  /// Takes a number, a string or a truth value. If a word touches it, that word is the next token.
  std::string_view take_literal();
  /// Whether the next token is a DEF name that the standard does not allow, and that may look like anything.
  bool is_at_odd_name() const { return is_odd_name_; }
  /// Takes all that comes before the next bracket or brace, much faster than token by token.
  std::string_view take_values();

 private:
  void advance();
  size_t odd_name_size();
  void skip_comment();
  bool skip_block_comment();
  void skip_string();
  /// Microsoft's C library prints NaN as 1.#QNAN or -1.#IND.
  bool is_comment(size_t at) const;

  Document& document_;
  ParseContext& context_;
  std::string_view text_;
  std::string_view version_;
  size_t at_ = 0;  // just past the token
  int line_ = 1;   // at `at_`
  std::string_view token_;
  int token_line_ = 1;
  int last_comment_line_ = -1;
  bool may_have_block_comments_ = true;
  OddNames odd_names_;
  bool is_odd_name_ = false;
};

}  // namespace x3drender::readers
