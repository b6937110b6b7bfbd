// DEFLATE (RFC 1951) for bytes that are mostly zero, as flat and smooth colour are once filtered. libdeflate and zlib
// visit every byte of a run; this passes over eight at a time, and looks for matches only between the runs.
#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <utility>

#include "image/deflate_pieces.hpp"
#include "image/huffman.hpp"

namespace x3drender::image {
namespace {

constexpr size_t kShortestMatch = 4;
constexpr size_t kLongestMatch = 258;
constexpr size_t kFarthestMatch = 32'768;

// A block has two alphabets: bytes, its end and lengths; and distances. Here the second follows the first.
constexpr uint32_t kEndOfBlock = 256;
constexpr uint32_t kFirstLengthSymbol = 257;
constexpr uint32_t kFirstDistanceSymbol = 286;
constexpr uint32_t kDeflateSymbols = kFirstDistanceSymbol + 30;

/// A symbol to be Huffman-coded, and the bits that follow it as they are.
struct DeflateToken {
  DeflateToken(uint32_t coded, uint32_t bit_count = 0, uint32_t bits = 0)
      : symbol(coded), extra_length(bit_count), extra(bits) {}
  uint32_t symbol : 12, extra_length : 4, extra : 16;
};

/// Lengths and distances are coded like floating-point numbers: the symbol is the exponent and the leading bits.
DeflateToken scaled_token(uint32_t first_symbol, uint32_t value, int leading_bits) {
  const uint32_t exponent = std::max(0, 31 - std::countl_zero(value) - leading_bits);
  return {first_symbol + (exponent << leading_bits) + (value >> exponent), exponent, value & ((1U << exponent) - 1)};
}

template <class Word>
Word word_at(const char* bytes) {
  Word word;
  std::memcpy(&word, bytes, sizeof word);
  return word;
}

size_t common_length(const char* a, const char* b, size_t most) {
  size_t length = 0;
  while (length + 8 <= most && word_at<uint64_t>(a + length) == word_at<uint64_t>(b + length)) length += 8;
  while (length < most && a[length] == b[length]) ++length;
  return length;
}

/// Greedy LZ77 with one candidate: the byte before in a run of zeros, else the last place with the same hash.
std::vector<DeflateToken> tokenize(std::string_view bytes) {
  constexpr int kHashBits = 12;
  std::array<uint32_t, 1 << kHashBits> last_places{};
  std::vector<DeflateToken> tokens;
  for (size_t at = 0; at < bytes.size();) {
    size_t length = 0, distance = 1;
    if (at > 0 && at + 8 <= bytes.size()) {
      const auto word = word_at<uint64_t>(&bytes[at]);
      if (word_at<uint32_t>(&bytes[at]) != 0 || bytes[at - 1] != 0) {
        distance = at - std::exchange(last_places[word * 0x9E3779B97F4A7C15U >> (64 - kHashBits)], at);
      }
      if (distance <= kFarthestMatch)
        length = common_length(&bytes[at], &bytes[at - distance], std::min(kLongestMatch, bytes.size() - at));
    }
    if (length < kShortestMatch) {
      tokens.emplace_back(static_cast<uint8_t>(bytes[at++]));
      continue;
    }
    tokens.push_back(length == kLongestMatch ? DeflateToken(kFirstDistanceSymbol - 1)
                                             : scaled_token(kFirstLengthSymbol, length - 3, 2));
    tokens.push_back(scaled_token(kFirstDistanceSymbol, distance - 1, 1));
    at += length;
  }
  tokens.emplace_back(kEndOfBlock);
  return tokens;
}

class BitWriter {
 public:
  /// There must be room for eight bytes past the last one.
  explicit BitWriter(char* bytes) : next_(bytes) {}

  char* end() const { return next_; }
  void put(uint32_t bits, unsigned count) {
    pending_ |= uint64_t{bits} << count_;
    count_ += count;
    // Storing all eight is quicker than asking how many are complete.
    std::array<char, 8> bytes;
    for (size_t i = 0; i < bytes.size(); ++i) bytes[i] = static_cast<char>(pending_ >> 8 * i);
    std::memcpy(next_, bytes.data(), bytes.size());
    next_ += count_ / 8;
    pending_ >>= count_ / 8 * 8;
    count_ %= 8;
  }
  void put(std::span<const DeflateToken> tokens, std::span<const HuffmanCode> codes) {
    for (const DeflateToken token : tokens) {
      const HuffmanCode code = codes[token.symbol];
      put(code.bits | uint32_t{token.extra} << code.length, code.length + token.extra_length);
    }
  }
  void pad_to_byte() { put(0, -count_ & 7); }

 private:
  char* next_;
  uint64_t pending_ = 0;
  unsigned count_ = 0;
};

std::vector<uint32_t> symbol_counts(std::span<const DeflateToken> tokens, size_t symbols) {
  std::vector<uint32_t> counts(symbols);
  for (const DeflateToken token : tokens) ++counts[token.symbol];
  return counts;
}

/// A block's codes are given by their lengths, which are Huffman-coded in turn (section 3.2.7).
void put_dynamic_header(std::span<const HuffmanCode> codes, BitWriter& out) {
  constexpr std::array<uint8_t, 19> kOrder{16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15};
  std::vector<DeflateToken> lengths;
  for (size_t at = 0; at < codes.size();) {
    uint32_t zeros = 0;
    while (zeros < 138 && at + zeros < codes.size() && codes[at + zeros].length == 0) ++zeros;
    lengths.push_back(zeros >= 11  ? DeflateToken(18, 7, zeros - 11)
                      : zeros >= 3 ? DeflateToken(17, 3, zeros - 3)
                                   : DeflateToken(codes[at].length));
    at += zeros >= 3 ? zeros : 1;
  }
  const std::vector<HuffmanCode> length_codes = huffman_codes(symbol_counts(lengths, kOrder.size()), 7);
  out.put(0b100, 3);  // not the last block; dynamic codes
  out.put(kFirstDistanceSymbol - kFirstLengthSymbol, 5);
  out.put(kDeflateSymbols - kFirstDistanceSymbol - 1, 5);
  out.put(kOrder.size() - 4, 4);
  for (const uint8_t symbol : kOrder) out.put(length_codes[symbol].length, 3);
  out.put(lengths, length_codes);
}

}  // namespace

bool is_mostly_zero(std::string_view bytes) {
  constexpr size_t kWordsPerException = 4;
  constexpr size_t kStride = 5 * sizeof(uint64_t);  // a sample is enough
  size_t words = 0, exceptions = 0;
  for (size_t at = 0; at + sizeof(uint64_t) <= bytes.size(); at += kStride, ++words)
    exceptions += word_at<uint64_t>(&bytes[at]) != 0 ? 1 : 0;
  return exceptions * kWordsPerException <= words;
}

void compress_sparse(std::string_view bytes, std::string& stream) {
  const std::vector<DeflateToken> tokens = tokenize(bytes);
  const std::vector<uint32_t> counts = symbol_counts(tokens, kDeflateSymbols);
  std::vector<HuffmanCode> codes = huffman_codes(std::span(counts).first(kFirstDistanceSymbol), 15);
  for (const HuffmanCode code : huffman_codes(std::span(counts).subspan(kFirstDistanceSymbol), 15))
    codes.push_back(code);

  // A token takes at most 28 bits, and the header less than a token for each symbol.
  const size_t start = stream.size();
  stream.resize(start + 4 * (tokens.size() + kDeflateSymbols));
  BitWriter out(&stream[start]);
  put_dynamic_header(codes, out);
  out.put(tokens, codes);
  out.put(0, 3);  // an empty stored block, which ends on a whole byte
  out.pad_to_byte();
  stream.resize(out.end() - stream.data());
  stream += kEmptyStoredLengths;
}

}  // namespace x3drender::image
