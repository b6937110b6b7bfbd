// Huffman codes as DEFLATE writes them (RFC 1951, section 3.2.2).
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace x3drender::image {

struct HuffmanCode {
  uint16_t bits = 0;   // the first to be written is the lowest
  uint8_t length = 0;  // zero for a symbol that has no code
};

/// A complete canonical code for symbols that occur `counts` times, none longer than `longest` bits, at most 15.
std::vector<HuffmanCode> huffman_codes(std::span<const uint32_t> counts, int longest);

}  // namespace x3drender::image
