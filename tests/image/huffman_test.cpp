#include "image/huffman.hpp"

#include "support/catch.hpp"

namespace x3drender::test {

TEST_CASE("Huffman codes are those of RFC 1951's example") {
  // Section 3.2.2 gives 010, 011, 100, 101, 110, 00, 1110 and 1111. The first bit is stored lowest.
  const std::vector<uint32_t> counts{2, 2, 2, 2, 2, 4, 1, 1};
  std::vector<int> lengths, bits;
  for (const image::HuffmanCode code : image::huffman_codes(counts, 15)) {
    lengths.push_back(code.length);
    bits.push_back(code.bits);
  }
  CHECK(lengths == std::vector{3, 3, 3, 3, 3, 2, 4, 4});
  CHECK(bits == std::vector{0b010, 0b110, 0b001, 0b101, 0b011, 0b00, 0b0111, 0b1111});
}

TEST_CASE("a Huffman code is complete and within its length, for Fibonacci counts and for none") {
  std::vector<uint32_t> counts(19);
  const size_t used = GENERATE(0, 1, 19);
  for (size_t i = 0; i < used; ++i) counts[i] = i < 2 ? 1 : counts[i - 1] + counts[i - 2];
  double kraft_sum = 0;
  for (const image::HuffmanCode code : image::huffman_codes(counts, 7)) {
    CHECK(code.length <= 7);
    if (code.length > 0) kraft_sum += 1.0 / (1 << code.length);
  }
  CHECK(kraft_sum == 1);
}

}  // namespace x3drender::test
