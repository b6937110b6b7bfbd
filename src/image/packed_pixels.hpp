// Pixels whose channels are bit fields of a little-endian word, as in BMP, TGA and DDS.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace x3drender::image {

struct ChannelMasks {
  uint64_t red = 0, green = 0, blue = 0, alpha = 0;
  bool is_grey = false;  // its level is under `red`
};

class PackedPixels {
 public:
  /// `pixel_bytes` is from 1 to 8. A colour with no mask is 0, and grey with none is white.
  PackedPixels(size_t pixel_bytes, const ChannelMasks& masks);

  size_t pixel_bytes() const { return pixel_bytes_; }
  int channels() const { return channels_; }
  /// Writes `channels()` bytes for each whole pixel in `packed`.
  void unpack(std::string_view packed, uint8_t* out) const;

 private:
  size_t pixel_bytes_;
  int channels_ = 0;
  bool is_grey_;
  std::array<uint64_t, 4> masks_{};
};

/// Widens by repeating the bits, so that all ones are 255, and narrows by dropping the lowest. `bits` is 1 or more.
constexpr uint8_t to_eight_bits(uint64_t level, int bits) {
  for (; bits < 8; bits *= 2) level |= level << bits;
  return level >> (bits - 8);
}

/// A sample of `bits` bits, up to 16, from a row whose bytes are filled from their highest bit.
inline uint32_t packed_sample(const uint8_t* row, size_t index, int bits) {
  const size_t start = index * bits, end = start + bits;
  uint32_t word = 0;
  for (size_t byte = start / 8; byte * 8 < end; ++byte) word = word << 8 | row[byte];
  return word >> (-end % 8) & ((1U << bits) - 1);
}

}  // namespace x3drender::image
