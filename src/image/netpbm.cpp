// PPM and PGM. stb_image_write has no encoder for them, and stb_image does not notice when they are cut short.
#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "image/codec.hpp"

namespace x3drender::image {
namespace {

/// Removes white space, comments and then a number from the front of `text`.
uint32_t take_netpbm_number(std::string_view& text, const SourceLocation& where) {
  while (true) {
    text.remove_prefix(std::min(text.find_first_not_of(" \t\r\n"), text.size()));
    if (!text.starts_with('#')) break;
    text.remove_prefix(std::min(text.find_first_of("\r\n"), text.size()));
  }
  uint32_t number = 0;
  const auto [end, status] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (status != std::errc()) throw damaged_picture(where, "a number is missing");
  text.remove_prefix(end - text.data());
  return number;
}

std::string encode_ppm(const Image& image, int /*threads*/) {
  std::string file = fmt::format("P6\n{} {}\n255\n", image.width, image.height);
  file.append(reinterpret_cast<const char*>(image.pixels.data()), image.pixels.size());
  return file;
}

bool is_netpbm(std::string_view bytes) {
  return bytes.starts_with("P2") || bytes.starts_with("P3") || bytes.starts_with("P5") || bytes.starts_with("P6");
}

PictureSize netpbm_size(std::string_view bytes, const SourceLocation& where) {
  bytes.remove_prefix(2);
  return {take_netpbm_number(bytes, where), take_netpbm_number(bytes, where)};
}

/// Binary or text, grey or colour.
Image decode_netpbm(std::string_view bytes, Decoding& decoding) {
  const SourceLocation& where = decoding.where;
  const bool binary = bytes[1] >= '5';
  const int channels = bytes[1] == '3' || bytes[1] == '6' ? 3 : 1;
  bytes.remove_prefix(2);
  const uint32_t width = take_netpbm_number(bytes, where);
  const uint32_t height = take_netpbm_number(bytes, where);
  const uint32_t white = take_netpbm_number(bytes, where);
  if (white == 0 || white > 65535) throw damaged_picture(where, "its brightest level is not from 1 to 65535");
  const size_t sample_bytes = binary && white < 256 ? 1 : 2;  // in text, a space and at least one digit
  if (bytes.size() < (binary ? 1 : 0) + sample_bytes * width * height * channels) {
    throw cut_short(where);
  }

  Image image(static_cast<int>(width), static_cast<int>(height), channels);
  const auto* raw = reinterpret_cast<const uint8_t*>(bytes.data()) + 1;
  for (size_t i = 0; i < image.pixels.size(); ++i) {
    const uint32_t level = !binary             ? take_netpbm_number(bytes, where)
                           : sample_bytes == 1 ? raw[i]
                                               : raw[2 * i] * 256 + raw[2 * i + 1];
    image.pixels[i] = (std::min(level, white) * 255 + white / 2) / white;
  }
  return image;
}

}  // namespace

const Codec kNetpbmCodec{.name = "PPM",
                         .has_signature = is_netpbm,
                         .size = netpbm_size,
                         .decode = decode_netpbm,
                         .format = ImageFormat::kPpm,
                         .extensions = {"ppm"},
                         .encode = encode_ppm};

}  // namespace x3drender::image
