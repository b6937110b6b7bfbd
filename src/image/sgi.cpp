// The SGI image file format 1.0, by Paul Haeberli: a plane for each channel, with rows from the bottom.
#include "image/codec.hpp"

namespace x3drender::image {
namespace {

constexpr size_t kSgiHeaderBytes = 512;

bool is_sgi(std::string_view bytes) { return bytes.starts_with("\x01\xDA"); }

uint32_t sgi_dimensions(std::string_view bytes) { return big_endian_field(bytes, 4, 2); }

PictureSize sgi_size(std::string_view bytes, const SourceLocation& where) {
  if (bytes.size() < kSgiHeaderBytes) throw cut_short(where);
  return {big_endian_field(bytes, 6, 2), sgi_dimensions(bytes) == 1 ? 1 : big_endian_field(bytes, 8, 2)};
}

/// Calls `put(x, level)` for each of a row's samples, with its high byte. Counts are as wide as samples.
template <class Put>
void walk_sgi_runs(std::string_view runs, size_t sample_bytes, size_t width, const SourceLocation& where,
                   const Put& put) {
  for (size_t x = 0; x < width;) {
    const uint32_t code = header_field(runs, sample_bytes - 1, 1), count = code & 127;
    const size_t step = code >= 128 ? sample_bytes : 0;  // 0 if one sample is repeated
    const size_t length = sample_bytes + std::max(count * step, sample_bytes);
    if (runs.size() < length) throw cut_short(where);
    if (count == 0 || x + count > width) throw damaged_picture(where, "a row's runs do not add up to its width");
    for (size_t i = 0; i < count; ++i) put(x++, runs[sample_bytes + i * step]);
    runs.remove_prefix(length);
  }
}

Image decode_sgi(std::string_view bytes, Decoding& decoding) {
  const SourceLocation& where = decoding.where;
  const size_t width = decoding.size.width, height = decoding.size.height;
  const size_t storage = header_field(bytes, 2, 1), sample_bytes = header_field(bytes, 3, 1);
  const size_t planes = sgi_dimensions(bytes) < 3 ? 1 : big_endian_field(bytes, 10, 2);
  if (storage > 1 || sample_bytes < 1 || sample_bytes > 2 || planes == 0) {
    throw damaged_picture(where, "its header cannot be read");
  }
  if (planes > 4) throw unsupported_picture(where, "an SGI picture of more than four channels");
  if (big_endian_field(bytes, 104, 4) != 0) throw unsupported_picture(where, "a dithered or colour-mapped SGI picture");

  // Runs are found through a table of where each row starts, and one of their lengths.
  const bool has_runs = storage == 1;
  const size_t rows = height * planes, row_bytes = width * sample_bytes;
  if (bytes.size() < kSgiHeaderBytes + rows * (has_runs ? 8 : row_bytes)) throw cut_short(where);
  const auto runs_of = [&](size_t row) {
    return bytes_at(bytes, big_endian_field(bytes, kSgiHeaderBytes + 4 * row, 4));
  };
  if (has_runs)
    walk_sgi_runs(runs_of(0), sample_bytes, width, where, [](size_t, char) {});  // a false size costs nothing

  Image image(static_cast<int>(width), static_cast<int>(height), static_cast<int>(planes));
  for (size_t row = 0; row < rows; ++row) {
    uint8_t* const out = image.at(0, static_cast<int>(height - 1 - row % height)) + row / height;
    const auto put = [=](size_t x, char level) { out[x * planes] = level; };
    if (has_runs) {
      walk_sgi_runs(runs_of(row), sample_bytes, width, where, put);
    } else {
      for (size_t x = 0; x < width; ++x) put(x, bytes[kSgiHeaderBytes + row * row_bytes + x * sample_bytes]);
    }
  }
  return image;
}

}  // namespace

const Codec kSgiCodec{.name = "SGI", .has_signature = is_sgi, .size = sgi_size, .decode = decode_sgi};

}  // namespace x3drender::image
