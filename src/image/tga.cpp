// Truevision TGA 2.0. stb_image ignores right-to-left rows, a palette's first index and the alpha of 16-bit pixels.
#include <cstring>
#include <vector>

#include "image/codec.hpp"
#include "image/packed_pixels.hpp"
#include "image/pixels.hpp"
#include "image/stb_encoder.hpp"

namespace x3drender::image {
namespace {

enum TgaKind : uint32_t { kTgaPalette = 1, kTgaColor, kTgaGrey };

struct TgaHeader {
  explicit TgaHeader(std::string_view file) : bytes(file) {}

  uint32_t palette_type() const { return header_field(bytes, 1, 1); }
  uint32_t kind() const { return header_field(bytes, 2, 1) & ~8U; }
  bool has_runs() const { return (header_field(bytes, 2, 1) & 8) != 0; }
  size_t first_index() const { return header_field(bytes, 3, 2); }
  size_t palette_size() const { return palette_type() == 0 ? 0 : header_field(bytes, 5, 2); }
  uint32_t palette_bits() const { return header_field(bytes, 7, 1); }
  uint32_t bits() const { return header_field(bytes, 16, 1); }
  bool declares_alpha() const { return (header_field(bytes, 17, 1) & 15) != 0; }
  bool is_right_to_left() const { return (header_field(bytes, 17, 1) & 16) != 0; }
  bool is_top_down() const { return (header_field(bytes, 17, 1) & 32) != 0; }

  size_t palette_at() const { return 18 + header_field(bytes, 0, 1); }
  size_t palette_bytes() const { return palette_size() * ((palette_bits() + 7) / 8); }

  std::string_view bytes;
};

/// TGA has no signature, so the header has to make sense.
bool is_tga(std::string_view bytes) {
  const TgaHeader header(bytes);
  const auto is_color = [](uint32_t bits) { return bits == 15 || bits == 16 || bits == 24 || bits == 32; };
  const bool is_level = header.bits() == 8 || header.bits() == 16;
  if (header.palette_type() > 1) return false;
  if (header.kind() == kTgaPalette) return is_level && header.palette_size() > 0 && is_color(header.palette_bits());
  return header.kind() == kTgaColor ? is_color(header.bits()) : header.kind() == kTgaGrey && is_level;
}

PictureSize tga_size(std::string_view bytes, const SourceLocation& /*where*/) {
  return {header_field(bytes, 12, 2), header_field(bytes, 14, 2)};
}

/// Of the pixels, or of the palette if they are indices.
PackedPixels tga_colors(const TgaHeader& header) {
  const uint32_t bits = header.kind() == kTgaPalette ? header.palette_bits() : header.bits();
  if (header.kind() == kTgaGrey) return {bits / 8, {.red = 0xFF, .alpha = 0xFF00, .is_grey = true}};
  if (bits > 16) return {bits / 8, {0xFF0000, 0xFF00, 0xFF, 0xFF000000}};
  return {2, {0x7C00, 0x3E0, 0x1F, bits == 16 && header.declares_alpha() ? 0x8000U : 0}};
}

/// Stops at `wanted` bytes, or where the packets do. A packet may run on into the next row.
std::string expand_tga_runs(std::string_view packets, size_t pixel_bytes, size_t wanted) {
  std::string pixels;
  pixels.reserve(std::min(wanted, 128 * packets.size()));
  while (pixels.size() < wanted && packets.size() > pixel_bytes) {
    const size_t count = (packets[0] & 127) + 1;
    const bool repeats = (packets[0] & 128) != 0;
    const std::string_view stored = packets.substr(1, repeats ? pixel_bytes : count * pixel_bytes);
    for (size_t i = 0; i < (repeats ? count : 1); ++i) pixels += stored;
    packets.remove_prefix(1 + stored.size());
  }
  return pixels;
}

Image decode_tga(std::string_view bytes, Decoding& decoding) {
  const TgaHeader header(bytes);
  const size_t pixel_bytes = (header.bits() + 7) / 8, row_bytes = decoding.size.width * pixel_bytes;
  std::string_view stored = bytes_at(bytes, header.palette_at() + header.palette_bytes());
  std::string expanded;
  if (header.has_runs()) stored = expanded = expand_tga_runs(stored, pixel_bytes, row_bytes * decoding.size.height);
  if (stored.size() < row_bytes * decoding.size.height) throw cut_short(decoding.where);

  const PackedPixels colors = tga_colors(header);
  const int channels = colors.channels();
  std::vector<uint8_t> palette(header.kind() == kTgaPalette ? header.palette_size() * channels : 0);
  if (!palette.empty()) colors.unpack(bytes.substr(header.palette_at(), header.palette_bytes()), palette.data());

  Image image(static_cast<int>(decoding.size.width), static_cast<int>(decoding.size.height), channels);
  for (int n = 0; n < image.height; ++n) {
    const std::string_view row = stored.substr(n * row_bytes, row_bytes);
    const int y = header.is_top_down() ? n : image.height - 1 - n;
    if (palette.empty()) colors.unpack(row, image.at(0, y));
    for (int x = 0; !palette.empty() && x < image.width; ++x) {
      const size_t index = header_field(row, x * pixel_bytes, pixel_bytes) - header.first_index();
      if (index >= header.palette_size()) throw damaged_picture(decoding.where, "a pixel is not in its palette");
      std::memcpy(image.at(x, y), &palette[index * channels], channels);
    }
    for (int x = 0; header.is_right_to_left() && x < image.width / 2; ++x) {
      std::swap_ranges(image.at(x, y), image.at(x, y) + channels, image.at(image.width - 1 - x, y));
    }
  }
  const bool has_one_alpha_bit = header.kind() != kTgaGrey && colors.pixel_bytes() == 2;
  if (!header.declares_alpha() || has_one_alpha_bit) make_opaque_if_all_clear(image);
  return image;
}

std::string encode_tga(const Image& image, int /*threads*/) { return encode_with_stb(image, ImageFormat::kTga); }

}  // namespace

const Codec kTgaCodec{.name = "TGA",
                      .has_signature = is_tga,
                      .size = tga_size,
                      .decode = decode_tga,
                      .format = ImageFormat::kTga,
                      .extensions = {"tga"},
                      .encode = encode_tga};

}  // namespace x3drender::image
