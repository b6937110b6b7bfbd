#include "readers/classic/lexer.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.hpp"
#include "scene/number_list.hpp"

namespace x3drender::readers {
namespace {

bool is_bracket(char c) { return c == '[' || c == ']' || c == '{' || c == '}'; }

/// A quick test that the compiler vectorises: brackets come after 'Z', and nothing in a number does but 'e'.
bool has_only_numbers(std::string_view block) {
  uint8_t other = 0;
  for (const char c : block) {
    other |= static_cast<uint8_t>((c > 'Z' ? 1 : 0) & (c != 'e' ? 1 : 0)) | (c == '"' ? 1 : 0) | (c == '#' ? 1 : 0);
  }
  return other == 0;
}

/// C's and CSS's, which are faults in the number rather than the next field's name.
bool is_number_suffix(std::string_view word) {
  constexpr std::string_view kSuffixes[] = {"f", "d", "l", "e", "m", "cm", "mm", "px", "deg", "rad"};
  return std::ranges::any_of(kSuffixes, [&](std::string_view suffix) { return equal_ignoring_case(suffix, word); });
}

}  // namespace

ClassicHeader classic_header(std::string_view text) {
  if (!text.starts_with('#')) return {};
  const std::string_view line = text.substr(0, text.find('\n'));
  std::string_view rest = line.substr(1);
  const std::string_view language = scene::take_word(rest);
  std::string_view version = scene::take_word(rest);
  if (version.starts_with('V') || version.starts_with('v')) version.remove_prefix(1);
  const bool is_exact = line.starts_with("#VRML") || line.starts_with("#X3D");
  const bool is_vrml = line.starts_with("#VRML") || equal_ignoring_case(language, "VRML");
  const bool is_near = (is_vrml || equal_ignoring_case(language, "X3D")) && scene::parse_real(version);
  return is_exact || is_near ? ClassicHeader{line, is_vrml, version, is_exact} : ClassicHeader{};
}

size_t truth_value_size(std::string_view token) {
  const size_t size = token.starts_with("TRUE") ? 4 : token.starts_with("FALSE") ? 5 : 0;
  return size > 0 && size < token.size() && token[size] >= 'a' && token[size] <= 'z' ? size : 0;
}

ClassicLexer::ClassicLexer(Document& document, ParseContext& context)
    : document_(document), context_(context), text_(document.text) {
  if (const ClassicHeader header = classic_header(trimmed(text_)); !header.line.empty()) {
    at_ = header.line.data() + header.line.size() - text_.data();
    line_ += scene::count_lines(text_.substr(0, at_));
    version_ = header.version;
    may_have_block_comments_ = !header.is_vrml;
  }
  advance();
}

std::string_view ClassicLexer::take() {
  const std::string_view token = token_;
  advance();
  return token;
}

std::string_view ClassicLexer::take_start(size_t size) {
  if (size == token_.size()) return take();
  const std::string_view start = token_.substr(0, size);
  token_.remove_prefix(size);
  return start;
}

std::string_view ClassicLexer::take_literal() {
  if (const size_t size = truth_value_size(token_); size > 0) return take_start(size);
  // Few numbers end with anything but a digit, and no name starts with one.
  const bool has_letters = token_[0] != '"' && std::ranges::any_of(token_, [](char c) { return c >= 'A'; });
  size_t size = 0;
  while (const size_t more = has_letters ? scene::number_size(token_.substr(size)) : 0) size += more;
  if (size == 0 || size == token_.size() || token_[size] < 'A' || is_number_suffix(token_.substr(size))) return take();
  return take_start(size);
}

bool ClassicLexer::take_if(std::string_view token) {
  if (token_ != token) return false;
  advance();
  return true;
}

bool ClassicLexer::is_comment(size_t at) const {
  if (text_[at] != '#') return false;
  const std::string_view around = text_.substr(at - std::min<size_t>(at, 2));
  return !around.starts_with("1.#IN") && !around.starts_with("1.#QNAN");
}

/// X3D's #/* ... */#. With no end it is a comment of one line, as it always is in VRML.
bool ClassicLexer::skip_block_comment() {
  if (!may_have_block_comments_ || !text_.substr(at_).starts_with("#/*")) return false;
  const size_t end = text_.find("*/#", at_ + 3);
  may_have_block_comments_ = end != std::string_view::npos;
  if (!may_have_block_comments_) return false;
  const std::string_view words = text_.substr(at_ + 3, end - at_ - 3);
  context_.count_field(line_);
  document_.comments.push_back({std::string(words), line_});
  line_ += scene::count_lines(words);
  last_comment_line_ = -1;
  std::replace_if(
      document_.text.data() + at_, document_.text.data() + end + 3, [](char c) { return c != '\n'; }, ' ');
  at_ = end + 3;
  return true;
}

void ClassicLexer::skip_comment() {
  if (skip_block_comment()) return;
  const size_t end = std::min(text_.find('\n', at_), text_.size());
  std::string_view words = text_.substr(at_ + 1, end - at_ - 1);
  if (words.ends_with('\r')) words.remove_suffix(1);
  if (line_ == last_comment_line_ + 1) {
    document_.comments.back().text.append("\n").append(words);
  } else {
    context_.count_field(line_);
    document_.comments.push_back({std::string(words), line_});
  }
  last_comment_line_ = line_;
  std::fill(document_.text.data() + at_, document_.text.data() + end, ' ');
  at_ = end;
}

void ClassicLexer::skip_string() {
  if (const size_t size = scene::doubly_quoted_size(text_.substr(at_)); size > 0) {
    // A minifier leaves nothing between a field's name and its string, and may write title""info"".
    if (at_ > 0 && (scene::is_separator(text_[at_ - 1]) || text_[at_ - 1] == '[')) {
      at_ += size;
      return;
    }
  }
  const size_t start = at_++;
  while (at_ < text_.size() && text_[at_] != '"') at_ += text_[at_] == '\\' ? 2 : 1;
  if (at_ >= text_.size()) context_.fail(line_, "this string has no closing quote; the file may have been cut short");
  ++at_;
  line_ += scene::count_lines(text_.substr(start, at_ - start));
}

/// Of the name at `at_`, if the token before calls for one.
size_t ClassicLexer::odd_name_size() {
  if (token_ == "USE" || token_ == "ROUTE" || token_ == "TO") return odd_names_.known(text_.substr(at_));
  const size_t size = token_ == "DEF" ? odd_names_.define(text_.substr(at_)) : 0;
  if (size > 0) {
    context_.warn_once("odd names", line_,
                       fmt::format("{} is read as one DEF name, as are any others like it; keep names to letters, "
                                   "digits and '_'",
                                   in_quotes(text_.substr(at_, size))));
  }
  return size;
}

void ClassicLexer::advance() {
  while (at_ < text_.size() && (scene::is_separator(text_[at_]) || text_[at_] == '#')) {
    if (text_[at_] == '#') {
      skip_comment();
    } else if (text_[at_++] == '\n') {
      ++line_;
    }
  }
  const size_t start = at_;
  token_line_ = line_;
  const size_t odd_name = odd_name_size();
  is_odd_name_ = odd_name > 0;
  if (is_odd_name_) {
    at_ += odd_name;
  } else if (at_ < text_.size() && text_[at_] == '"') {
    skip_string();
  } else if (at_ < text_.size() && is_bracket(text_[at_])) {
    ++at_;
  } else {
    while (at_ < text_.size() && !scene::is_separator(text_[at_]) && !is_bracket(text_[at_]) && text_[at_] != '"' &&
           !is_comment(at_)) {
      ++at_;
    }
  }
  token_ = text_.substr(start, at_ - start);
}

std::string_view ClassicLexer::take_values() {
  constexpr size_t kBlock = 128;
  if (token_.empty() || is_bracket(token_[0])) return token_.substr(0, 0);
  const size_t start = token_.data() - text_.data();
  while (at_ < text_.size() && !is_bracket(text_[at_])) {
    const std::string_view block = text_.substr(at_, kBlock);
    const size_t end = at_ + block.size();
    if (has_only_numbers(block)) {
      line_ += scene::count_lines(block);
      at_ = end;
    }
    while (at_ < end && !is_bracket(text_[at_])) {
      if (is_comment(at_)) {
        skip_comment();
      } else if (text_[at_] == '"') {
        skip_string();
      } else if (text_[at_++] == '\n') {
        ++line_;
      }
    }
  }
  const std::string_view values = text_.substr(start, at_ - start);
  advance();
  return values;
}

}  // namespace x3drender::readers
