// stb_image decodes the pixels, but checks no checksum and trusts the chunks. So they are read here, and it is given
// a file of only those that it needs.
#include "image/png_decoder.hpp"

#include <fmt/core.h>
#include <libdeflate.h>

#include <vector>

#include "core/text.hpp"
#include "image/deflate_pieces.hpp"
#include "image/pixels.hpp"
#include "image/stb_decoder.hpp"

namespace x3drender::image {
namespace {

enum PngColorBits { kPngPalette = 1, kPngColor = 2, kPngAlpha = 4 };

/// The contents of the chunks that bear on the pixels.
struct PngChunks {
  std::string_view header, palette, transparency;
  std::vector<std::string_view> data;
  bool is_apples = false;  // from an iOS application: premultiplied BGRA, deflated with no zlib wrapper

  uint32_t color_type() const { return header_field(header, 9, 1); }
};

void note_bad_checksum(std::string_view part, Decoding& decoding) {
  decoding.note(fmt::format("the checksum of its {} is wrong, so the picture may be damaged; save it again", part));
}

PngChunks read_png_chunks(std::string_view bytes, Decoding& decoding) {
  PngChunks chunks;
  for (size_t at = 8;;) {
    const size_t length = big_endian_field(bytes, at, 4);
    const std::string_view type = bytes_at(bytes, at + 4, 4), content = bytes_at(bytes, at + 8, length);
    if (type == "IDAT") chunks.data.push_back(content);
    if (at + length + 12 > bytes.size()) {
      if (chunks.data.empty() || (type != "IEND" && !decoding.may_lose_pixels)) throw cut_short(decoding.where);
      if (type == "IDAT" && content.size() < length) throw cut_short(decoding.where);
      decoding.note("the file is cut short, though its pixels are there; save it again");
      return chunks;
    }
    if (libdeflate_crc32(0, type.data(), length + 4) != big_endian_field(bytes, at + 8 + length, 4)) {
      note_bad_checksum(printable(type) + " chunk", decoding);
    }
    if (type == "IEND") return chunks;
    if (type == "IHDR" && chunks.header.empty()) chunks.header = content;
    if (type == "PLTE") chunks.palette = content;
    if (type == "tRNS") chunks.transparency = content;
    if (type == "CgBI") chunks.is_apples = true;
    if (type == "acTL") decoding.has_unplayable_frames = big_endian_field(content, 0, 4) > 1;
    at += length + 12;
  }
}

/// The size of the filtered rows, in all of Adam7's passes if the picture is interlaced.
size_t png_inflated_bytes(const PngChunks& chunks, PictureSize size) {
  const uint32_t type = chunks.color_type();
  const size_t samples = (type & kPngPalette) != 0 ? 1 : ((type & kPngColor) != 0 ? 3 : 1) + type / kPngAlpha;
  const size_t bits = samples * header_field(chunks.header, 8, 1);
  const auto pass = [&](size_t x, size_t y, size_t step_x, size_t step_y) -> size_t {
    const size_t columns = (size.width + step_x - 1 - x) / step_x, rows = (size.height + step_y - 1 - y) / step_y;
    return columns == 0 ? 0 : rows * (1 + (columns * bits + 7) / 8);
  };
  if (header_field(chunks.header, 12, 1) == 0) return pass(0, 0, 1, 1);
  return pass(0, 0, 8, 8) + pass(4, 0, 8, 8) + pass(0, 4, 4, 8) + pass(2, 0, 4, 4) + pass(0, 2, 2, 4) +
         pass(1, 0, 2, 2) + pass(0, 1, 1, 2);
}

/// A file's start, up to the content of its one IDAT. It has zeros for checksums.
std::string plain_png_start(std::string_view signature, const PngChunks& chunks, Decoding& decoding) {
  std::string file(signature);
  const auto add = [&](std::string_view type, std::string_view content) {
    file.append(big_endian(content.size())).append(type).append(content).append(4, '\0');
  };
  if (chunks.is_apples) add("CgBI", "");
  add("IHDR", chunks.header);
  const uint32_t type = chunks.color_type();
  if ((type & kPngPalette) != 0 && !chunks.palette.empty()) {
    std::string palette(chunks.palette);
    palette.resize(3 * 256);  // stb_image would take any other index's colour from its stack
    add("PLTE", palette);
  }
  if (const size_t size = chunks.transparency.size(); size > 0) {
    const bool fits = (type & kPngPalette) != 0 ? size <= 256 : type < kPngAlpha && size == (type == 0 ? 2 : 6);
    if (fits) add("tRNS", chunks.transparency);
    if (!fits) decoding.note("its tRNS chunk does not fit its kind of colour, and is ignored; save it again");
  }
  size_t data_bytes = 0;
  for (const std::string_view data : chunks.data) data_bytes += data.size();
  return file + big_endian(data_bytes) + "IDAT";
}

/// The last four bytes of the zlib stream, which chunks may split anywhere.
uint32_t stored_adler32(const PngChunks& chunks) {
  uint32_t sum = 0;
  for (const std::string_view data : chunks.data) {
    for (const char byte : data.substr(std::max<size_t>(data.size(), 4) - 4))
      sum = sum << 8 | static_cast<uint8_t>(byte);
  }
  return sum;
}

}  // namespace

PictureSize png_size(std::string_view bytes, const SourceLocation& where) {
  const size_t at = bytes_at(bytes, 12, 4) == "CgBI" ? size_t{20} + big_endian_field(bytes, 8, 4) : 8;
  if (bytes.size() < at + 16) throw cut_short(where);
  if (bytes.substr(at + 4, 4) != "IHDR" || big_endian_field(bytes, at, 4) != 13) {
    throw damaged_picture(where, "its header cannot be read");
  }
  return {big_endian_field(bytes, at + 8, 4), big_endian_field(bytes, at + 12, 4)};
}

Image decode_png(std::string_view bytes, Decoding& decoding) {
  const PngChunks chunks = read_png_chunks(bytes, decoding);
  const std::string start = plain_png_start(bytes.substr(0, 8), chunks, decoding);
  std::vector<std::string_view> pieces{start};
  pieces.insert(pieces.end(), chunks.data.begin(), chunks.data.end());
  pieces.emplace_back("\0\0\0\0\0\0\0\0IEND\0\0\0\0", 16);
  auto [image, adler32] = decode_png_with_stb(pieces, png_inflated_bytes(chunks, decoding.size), decoding);
  if (!chunks.is_apples) {
    if (adler32 != stored_adler32(chunks)) note_bad_checksum("compressed pixels", decoding);
  } else if (image.channels >= 3 && (chunks.color_type() & kPngPalette) == 0) {
    for (size_t i = 0; i < image.pixels.size(); i += image.channels) std::swap(image.pixels[i], image.pixels[i + 2]);
    unpremultiply(image);
  }
  return std::move(image);
}

}  // namespace x3drender::image
