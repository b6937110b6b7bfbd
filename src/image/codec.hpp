// A codec reads and writes one picture format. Each has a file here, and a row in codecs.cpp.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string>
#include <string_view>

#include "x3drender/image.hpp"

namespace x3drender::image {

Error damaged_picture(const SourceLocation& where, std::string_view reason);
inline Error cut_short(const SourceLocation& where) { return damaged_picture(where, "it is cut short"); }
/// For a sound file of a kind that is not read. `kind` follows "this is".
Error unsupported_picture(const SourceLocation& where, std::string_view kind);
/// Throws unless a picture of this size is within the limits on textures, and not empty.
void require_decodable(uint64_t width, uint64_t height, const SourceLocation& where, const Limits& limits);

struct PictureSize {
  uint64_t width = 0, height = 0;
};

/// One run of a decoder: what it is given besides the bytes, and what it has to report besides the pixels.
struct Decoding {
  /// For a fault that costs no pixels. `warning` says what is wrong and what to do.
  void note(std::string_view warning);
  /// For a fault that costs some. Throws `Error` unless the picture may be shown without them.
  void lose_pixels(std::string_view reason);

  SourceLocation where;
  PictureSize size;  // what the header claims, within the limits
  bool may_lose_pixels = false;

  std::string fault;  // the first, which the others mostly follow from
  bool lost_pixels = false;
  bool has_unplayable_frames = false;  // it is an animation, in a format of which only the first frame is read
};

struct Codec {
  std::string_view name;
  bool (*has_signature)(std::string_view bytes);
  /// Both throw `Error`. `size` comes first, and what it gives is checked against the limits before `decode`.
  PictureSize (*size)(std::string_view bytes, const SourceLocation& where);
  Image (*decode)(std::string_view bytes, Decoding& decoding);

  // These three are left out if the format is only read.
  std::optional<ImageFormat> format;
  std::array<std::string_view, 2> extensions;
  /// The picture has passed `require_encodable`, and is RGB if the format holds no alpha.
  std::string (*encode)(const Image& image, int threads) = nullptr;
};

extern const Codec kPngCodec, kJpegCodec, kGifCodec, kBmpCodec, kTgaCodec, kNetpbmCodec, kTiffCodec, kWebpCodec,
    kDdsCodec, kSgiCodec;

/// A little-endian field of a header; bytes past the end count as zero.
inline uint32_t header_field(std::string_view bytes, size_t offset, size_t size) {
  uint32_t value = 0;
  for (size_t i = 0; i < size && offset + i < bytes.size(); ++i) {
    value |= uint32_t{static_cast<uint8_t>(bytes[offset + i])} << (8 * i);
  }
  return value;
}

inline uint32_t big_endian_field(std::string_view bytes, size_t offset, size_t size) {
  return __builtin_bswap32(header_field(bytes, offset, size)) >> (32 - 8 * size);
}

/// Empty past the end, where `substr` would throw.
inline std::string_view bytes_at(std::string_view bytes, size_t offset, size_t size = std::string_view::npos) {
  return bytes.substr(std::min(offset, bytes.size()), size);
}

/// From the header alone, so that memory can be budgeted first. Throws `Error` if the format is not one of ours.
PictureSize picture_size(std::string_view bytes, const SourceLocation& where);

/// As `decode_image`, but where a format allows it a damaged file gives what is left. Fills in `report`.
Image decode_texture(std::string_view bytes, const SourceLocation& where, const Limits& limits, Decoding& report);

}  // namespace x3drender::image
