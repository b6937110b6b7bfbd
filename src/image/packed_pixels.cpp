#include "image/packed_pixels.hpp"

#include <bit>

namespace x3drender::image {

PackedPixels::PackedPixels(size_t pixel_bytes, const ChannelMasks& masks)
    : pixel_bytes_(pixel_bytes), is_grey_(masks.is_grey) {
  const uint64_t whole_pixel = ~uint64_t{0} >> (64 - 8 * pixel_bytes);
  const auto add = [&](uint64_t mask) { masks_[channels_++] = mask & whole_pixel; };
  add(masks.red);
  if (!masks.is_grey) {
    add(masks.green);
    add(masks.blue);
  }
  if ((masks.alpha & whole_pixel) != 0) add(masks.alpha);
}

void PackedPixels::unpack(std::string_view packed, uint8_t* out) const {
  // Copies, which the stores below cannot alias.
  const size_t step = pixel_bytes_, channels = channels_, count = packed.size() / step;
  const auto* const bytes = reinterpret_cast<const uint8_t*>(packed.data());
  for (size_t c = 0; c < channels; ++c) {
    const uint64_t mask = masks_[c];
    const int shift = std::countr_zero(mask), bits = static_cast<int>(std::bit_width(mask)) - shift;
    if (mask == 0) {
      for (size_t i = 0; i < count; ++i) out[i * channels + c] = is_grey_ ? 255 : 0;
    } else if (shift % 8 == 0 && mask >> shift == 0xFF) {
      for (size_t i = 0; i < count; ++i) out[i * channels + c] = bytes[i * step + shift / 8];
    } else {
      for (size_t i = 0; i < count; ++i) {
        uint64_t word = 0;
        for (size_t byte = 0; byte < step; ++byte) word |= uint64_t{bytes[i * step + byte]} << (8 * byte);
        out[i * channels + c] = to_eight_bits((word & mask) >> shift, bits);
      }
    }
  }
}

}  // namespace x3drender::image
