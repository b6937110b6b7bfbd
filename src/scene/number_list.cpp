#include "scene/number_list.hpp"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>
#include <utility>

#include "core/huge_pages.hpp"

namespace x3drender::scene {
namespace {

constexpr size_t kPieceBytes = 1 << 18;
constexpr size_t kShortestSharedText = 1 << 21;  // below this, starting threads costs more than they save

size_t count_words(std::string_view text) {
  if (text.empty()) return 0;
  size_t words = is_separator(text[0]) ? 0 : 1;
  // Counting a block in one byte, with no branch, lets the compiler use every lane of a vector.
  constexpr size_t kBlock = 256;
  const auto separates = [](unsigned char c) { return static_cast<uint8_t>((c <= ' ' ? 1 : 0) | (c == ',' ? 1 : 0)); };
  for (size_t start = 1; start < text.size(); start += kBlock) {
    const size_t end = std::min(start + kBlock, text.size());
    uint8_t in_block = 0;
    for (size_t i = start; i < end; ++i) in_block += separates(text[i - 1]) & (separates(text[i]) ^ 1);
    words += in_block;
  }
  return words;
}

std::optional<int32_t> parse_integer(std::string_view word, bool is_pixel) {
  const bool is_negative = word.starts_with('-');
  const std::string_view digits = word.substr(is_negative || word.starts_with('+') ? 1 : 0);
  if (digits.starts_with("0x") || digits.starts_with("0X")) {
    uint32_t bits = 0;
    const auto [end, status] = std::from_chars(digits.data() + 2, digits.data() + digits.size(), bits, 16);
    if (status != std::errc() || end != digits.data() + digits.size()) return std::nullopt;
    return static_cast<int32_t>(is_negative ? 0 - bits : bits);
  }
  // Some exporters write whole numbers as 3.0.
  const double real = parse_real(word).value_or(0.5);
  const double largest = is_pixel ? std::numeric_limits<uint32_t>::max() : std::numeric_limits<int32_t>::max();
  if (!(real >= std::numeric_limits<int32_t>::min() && real <= largest) || real != std::floor(real))
    return std::nullopt;
  return static_cast<int32_t>(static_cast<int64_t>(real));
}

// A converter's `quickly` reads the usual form and returns where it stopped; `slowly` gets the words that it fails on.
struct RealConverter {
  static constexpr double kBad = kUnreadReal;
  static const char* quickly(const char* at, const char* end, double& number) {
    return fast_float::from_chars(at, end, number).ptr;
  }
  static std::optional<double> slowly(std::string_view word) { return parse_real(word); }
};

struct IntegerConverter {
  static constexpr int32_t kBad = kUnreadInteger;
  bool are_pixels;
  static const char* quickly(const char* at, const char* end, int32_t& number) {
    const bool is_negative = *at == '-';
    const char* const digits = is_negative ? at + 1 : at;
    const char* const last = digits + std::min<ptrdiff_t>(9, end - digits);  // nine digits cannot overflow
    const char* next = digits;
    int32_t size = 0;
    for (; next < last && *next >= '0' && *next <= '9'; ++next) size = size * 10 + (*next - '0');
    number = is_negative ? -size : size;
    return next == digits ? at : next;
  }
  std::optional<int32_t> slowly(std::string_view word) const { return parse_integer(word, are_pixels); }
};

/// Fills `numbers`, or as much as the text has words for. Returns the first bad word.
template <typename T, typename Converter>
std::string_view convert_words(std::string_view text, std::span<T> numbers, Converter converter) {
  std::string_view bad_word;
  const char* at = text.data();
  const char* const end = at + text.size();
  for (T& number : numbers) {
    while (at < end && is_separator(*at)) ++at;
    if (at == end) break;
    const char* const start = std::exchange(at, converter.quickly(at, end, number));
    if (at == end || is_separator(*at)) continue;
    at = std::find_if(at, end, is_separator);
    const std::string_view word(start, at - start);
    const std::optional<T> converted = converter.slowly(word);
    number = converted.value_or(Converter::kBad);
    if (!converted && bad_word.empty()) bad_word = word;
  }
  return bad_word;
}

}  // namespace

std::string_view take_word(std::string_view& text) {
  text.remove_prefix(std::find_if_not(text.begin(), text.end(), is_separator) - text.begin());
  const std::string_view word = text.substr(0, std::find_if(text.begin(), text.end(), is_separator) - text.begin());
  text.remove_prefix(word.size());
  return word;
}

std::optional<double> parse_real(std::string_view word) {
  if (word.starts_with('+')) word.remove_prefix(1);
  double number = 0;
  const auto [end, status] = fast_float::from_chars(word.data(), word.data() + word.size(), number);
  if (status == std::errc::invalid_argument) return std::nullopt;
  const std::string_view rest = word.substr(end - word.data());
  if (rest.empty()) return number;
  // Microsoft's C library prints 1.#INF, 1.#IND and 1.#QNAN.
  if (rest.starts_with("#INF")) return number * std::numeric_limits<double>::infinity();
  if (rest.starts_with("#IND") || rest.starts_with("#QNAN")) return std::numeric_limits<double>::quiet_NaN();
  return std::nullopt;
}

size_t number_size(std::string_view word) {
  const size_t sign = word.starts_with('+') || word.starts_with('-') ? 1 : 0;
  if (word.substr(sign).starts_with("0x") || word.substr(sign).starts_with("0X")) {
    return std::min(word.find_first_not_of("0123456789abcdefABCDEF", sign + 2), word.size());
  }
  if (sign == word.size() || (word[sign] != '.' && (word[sign] < '0' || word[sign] > '9'))) return 0;
  double number = 0;
  const auto [end, status] = fast_float::from_chars(word.data() + sign, word.data() + word.size(), number);
  return status == std::errc::invalid_argument ? 0 : end - word.data();
}

std::optional<NumbersApart> with_numbers_apart(std::string_view text) {
  NumbersApart apart;
  const char* copied = text.data();
  for (std::string_view word = take_word(text); !word.empty(); word = take_word(text)) {
    size_t numbers = 0;
    std::string_view rest = word;
    for (size_t size = 0; (size = number_size(rest)) > 0; ++numbers) rest.remove_prefix(size);
    if (numbers < 2 || !rest.empty()) continue;
    if (apart.first_word.empty()) apart.first_word = word;
    apart.text.append(copied, word.data());
    for (rest = word; !rest.empty(); rest.remove_prefix(number_size(rest)))
      apart.text.append(rest.substr(0, number_size(rest))).append(" ");
    copied = word.data() + word.size();
  }
  if (apart.first_word.empty()) return std::nullopt;
  apart.text.append(copied, text.data() + text.size());
  return apart;
}

NumberList::NumberList(std::string_view text, const Workers& workers) : workers_(workers), text_(text) {
  if (text.size() < kShortestSharedText) {
    size_ = count_words(text);
    return;
  }
  while (!text.empty()) {
    const auto cut = std::find_if(text.begin() + std::min(kPieceBytes, text.size()), text.end(), is_separator);
    pieces_.push_back({text.substr(0, cut - text.begin())});
    text.remove_prefix(pieces_.back().text.size());
  }
  workers.for_each(pieces_.size(), [&](size_t i, int) { pieces_[i].first = count_words(pieces_[i].text); });
  for (Piece& piece : pieces_) size_ += std::exchange(piece.first, size_);
}

template <typename T, typename Convert>
NumberList::Result NumberList::convert_all(size_t count, Convert convert) const {
  const auto numbers = std::make_shared_for_overwrite<T[]>(count);
  const std::span<T> all(numbers.get(), count);
  prefer_huge_pages(all.data(), all.size_bytes());
  if (pieces_.empty()) return {{numbers, count}, convert_words(text_, all, convert)};
  std::vector<std::string_view> bad_words(pieces_.size());
  workers_.for_each(pieces_.size(), [&](size_t i, int) {
    bad_words[i] = convert_words(pieces_[i].text, all.subspan(std::min(pieces_[i].first, count)), convert);
  });
  std::erase(bad_words, std::string_view());
  return {{numbers, count}, bad_words.empty() ? std::string_view() : bad_words[0]};
}

NumberList::Result NumberList::reals(size_t count) const { return convert_all<double>(count, RealConverter{}); }

NumberList::Result NumberList::integers(size_t count, bool are_pixels) const {
  return convert_all<int32_t>(count, IntegerConverter{are_pixels});
}

}  // namespace x3drender::scene
