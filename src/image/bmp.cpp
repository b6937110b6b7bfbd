// Windows and OS/2 bitmaps. stb_image reads no run-length ones, and does not notice when a file is cut short.
#include <fmt/core.h>

#include <cstdlib>
#include <cstring>

#include "image/codec.hpp"
#include "image/packed_pixels.hpp"
#include "image/pixels.hpp"
#include "image/stb_encoder.hpp"

namespace x3drender::image {
namespace {

enum BmpCompression : uint32_t { kBmpPlain, kBmpRle8, kBmpRle4, kBmpBitFields, kBmpJpeg, kBmpPng, kBmpAlphaBitFields };

struct BmpHeader {
  explicit BmpHeader(std::string_view bytes)
      : pixels_at(header_field(bytes, 10, 4)), length(header_field(bytes, 14, 4)) {
    const int64_t rows =
        is_core() ? header_field(bytes, 20, 2) : int64_t{static_cast<int32_t>(header_field(bytes, 22, 4))};
    size = {header_field(bytes, 18, is_core() ? 2 : 4), static_cast<uint64_t>(std::abs(rows))};
    is_top_down = rows < 0;
    bits = static_cast<int>(header_field(bytes, is_core() ? 24 : 28, 2));
    if (length >= 20) compression = header_field(bytes, 30, 4);
  }

  /// OS/2 1.x's, with 16-bit sizes and three bytes for each colour of the palette.
  bool is_core() const { return length == 12; }
  bool has_masks() const { return compression == kBmpBitFields || compression == kBmpAlphaBitFields; }
  size_t end() const { return 14 + length; }
  /// Where the file's `n`th row goes.
  uint8_t* row(Image& image, size_t n) const {
    return image.at(0, static_cast<int>(is_top_down ? n : size.height - 1 - n));
  }

  size_t pixels_at, length;
  PictureSize size;
  bool is_top_down;
  int bits;
  uint32_t compression = kBmpPlain;
};

/// As RGB. Indices past the file's colours are black.
using BmpPalette = std::array<std::array<uint8_t, 3>, 256>;

BmpPalette read_bmp_palette(std::string_view bytes, const BmpHeader& header) {
  const size_t step = header.is_core() ? 3 : 4;
  const std::string_view colors = bytes_at(bytes, header.end(), header.pixels_at - header.end());
  BmpPalette palette{};
  for (size_t i = 0; i < std::min(palette.size(), colors.size() / step); ++i) {
    for (size_t c = 0; c < 3; ++c) palette[i][c] = colors[i * step + 2 - c];
  }
  return palette;
}

ChannelMasks read_bmp_masks(std::string_view bytes, const BmpHeader& header) {
  if (!header.has_masks()) {
    return header.bits == 16 ? ChannelMasks{0x7C00, 0x3E0, 0x1F} : ChannelMasks{0xFF0000, 0xFF00, 0xFF, 0xFF000000};
  }
  // They are in the longer headers, and follow the 40-byte one: the same place.
  const bool has_alpha_mask = header.length >= 56 || header.compression == kBmpAlphaBitFields;
  return {header_field(bytes, 54, 4), header_field(bytes, 58, 4), header_field(bytes, 62, 4),
          has_alpha_mask ? header_field(bytes, 66, 4) : 0};
}

Image decode_bmp_rows(std::string_view bytes, const BmpHeader& header, const SourceLocation& where) {
  const int width = static_cast<int>(header.size.width), height = static_cast<int>(header.size.height);
  const size_t used = (header.size.width * header.bits + 7) / 8, pitch = (used + 3) / 4 * 4;
  if (header.pixels_at + pitch * (height - 1) + used > bytes.size()) throw cut_short(where);
  const auto stored_row = [&](int n) { return bytes.substr(header.pixels_at + n * pitch, used); };
  if (header.bits > 8) {
    const PackedPixels packed(header.bits / 8, read_bmp_masks(bytes, header));
    Image image(width, height, packed.channels());
    for (int n = 0; n < height; ++n) packed.unpack(stored_row(n), header.row(image, n));
    if (!header.has_masks()) make_opaque_if_all_clear(image);
    return image;
  }
  const BmpPalette palette = read_bmp_palette(bytes, header);
  Image image(width, height, 3);
  for (int n = 0; n < height; ++n) {
    const auto* const indices = reinterpret_cast<const uint8_t*>(stored_row(n).data());
    uint8_t* const out = header.row(image, n);
    for (int x = 0; x < width; ++x) std::memcpy(out + 3 * x, &palette[packed_sample(indices, x, header.bits)], 3);
  }
  return image;
}

/// Calls `put(x, row, index)` for each pixel that the runs give, which may lie past the end of its row.
template <class Put>
void walk_bmp_runs(std::string_view runs, const BmpHeader& header, const SourceLocation& where, const Put& put) {
  enum Escape { kEndOfRow, kEndOfPicture, kJump };
  const auto take = [&](size_t count) {
    if (runs.size() < count) throw cut_short(where);
    const auto* const taken = reinterpret_cast<const uint8_t*>(runs.data());
    runs.remove_prefix(count);
    return taken;
  };
  const size_t rows = header.size.height, per_byte = 8 / header.bits;
  for (size_t x = 0, y = 0; y + 1 < rows || (y + 1 == rows && x < header.size.width);) {
    const uint8_t* const code = take(2);
    if (code[0] > 0) {
      for (size_t i = 0; i < code[0]; ++i) put(x++, y, packed_sample(&code[1], i % per_byte, header.bits));
    } else if (code[1] == kEndOfRow) {
      x = 0;
      ++y;
    } else if (code[1] == kEndOfPicture) {
      return;
    } else if (code[1] == kJump) {
      const uint8_t* const by = take(2);
      x += by[0];
      y += by[1];
    } else {
      const uint8_t* const indices = take((code[1] * header.bits + 15) / 16 * 2);
      for (size_t i = 0; i < code[1]; ++i) put(x++, y, packed_sample(indices, i, header.bits));
    }
  }
}

/// Pixels that the runs jump over have the palette's first colour.
Image decode_bmp_runs(std::string_view bytes, const BmpHeader& header, const SourceLocation& where) {
  const std::string_view runs = bytes_at(bytes, header.pixels_at);
  walk_bmp_runs(runs, header, where, [](size_t, size_t, uint32_t) {});  // so that a false size costs no memory
  const BmpPalette palette = read_bmp_palette(bytes, header);
  Image image(static_cast<int>(header.size.width), static_cast<int>(header.size.height), 3);
  for (size_t i = 0; i < image.pixels.size(); i += 3) std::memcpy(&image.pixels[i], palette.data(), 3);
  walk_bmp_runs(runs, header, where, [&](size_t x, size_t y, uint32_t index) {
    if (x < header.size.width) std::memcpy(header.row(image, y) + 3 * x, &palette[index], 3);
  });
  return image;
}

Image decode_bmp(std::string_view bytes, Decoding& decoding) {
  const BmpHeader header(bytes);
  const int bits = header.bits;
  if (header.end() > bytes.size()) throw cut_short(decoding.where);
  if ((header.length < 16 && !header.is_core()) || header.pixels_at < header.end()) {
    throw damaged_picture(decoding.where, "its header cannot be read");
  }
  if ((header.compression == kBmpRle8 && bits == 8) || (header.compression == kBmpRle4 && bits == 4)) {
    return decode_bmp_runs(bytes, header, decoding.where);
  }
  const bool has_palette = bits == 1 || bits == 2 || bits == 4 || bits == 8;
  const bool is_packed = bits == 16 || bits == 24 || bits == 32;
  if (header.compression == kBmpPlain ? has_palette || is_packed : header.has_masks() && is_packed) {
    return decode_bmp_rows(bytes, header, decoding.where);
  }
  throw unsupported_picture(decoding.where,
                            fmt::format("a BMP with compression {} and {} bits a pixel", header.compression, bits));
}

bool is_bmp(std::string_view bytes) { return bytes.starts_with("BM"); }

PictureSize bmp_size(std::string_view bytes, const SourceLocation& /*where*/) { return BmpHeader(bytes).size; }

std::string encode_bmp(const Image& image, int /*threads*/) { return encode_with_stb(image, ImageFormat::kBmp); }

}  // namespace

const Codec kBmpCodec{.name = "BMP",
                      .has_signature = is_bmp,
                      .size = bmp_size,
                      .decode = decode_bmp,
                      .format = ImageFormat::kBmp,
                      .extensions = {"bmp"},
                      .encode = encode_bmp};

}  // namespace x3drender::image
