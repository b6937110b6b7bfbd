// libtiff decompresses a TIFF, and turns YCbCr, CMYK and Lab into RGB. Grey, palette and RGB samples are read here,
// because its converter multiplies them by alpha and takes only some depths.
#include <fmt/core.h>

#include <cmath>
#include <cstring>
#include <vector>

#include "core/text.hpp"
#include "image/packed_pixels.hpp"
#include "image/pixels.hpp"
#include "image/tiff_file.hpp"

namespace x3drender::image {
namespace {

/// How the samples are stored. A strip is taken as a tile that is as wide as the picture.
struct TiffLayout {
  explicit TiffLayout(const TiffFile& file)
      : size(file.size()),
        is_tiled(file.libtiff().is_tiled(file.handle()) != 0),
        tile(is_tiled ? PictureSize{file.field<uint32_t>(TIFFTAG_TILEWIDTH), file.field<uint32_t>(TIFFTAG_TILELENGTH)}
                      : PictureSize{size.width,
                                    std::min<uint64_t>(size.height, file.field<uint32_t>(TIFFTAG_ROWSPERSTRIP))}),
        samples(file.field<uint16_t>(TIFFTAG_SAMPLESPERPIXEL)),
        planes(file.field<uint16_t>(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE ? samples : 1),
        bits(file.field<uint16_t>(TIFFTAG_BITSPERSAMPLE)),
        sample_format(file.field<uint16_t>(TIFFTAG_SAMPLEFORMAT)),
        photometric(
            file.field<uint16_t>(TIFFTAG_PHOTOMETRIC, samples >= 3 ? PHOTOMETRIC_RGB : PHOTOMETRIC_MINISBLACK)) {
    uint16_t count = 0;
    const uint16_t* kinds = nullptr;
    file.libtiff().get_field(file.handle(), TIFFTAG_EXTRASAMPLES, &count, &kinds);
    if (count > 0) extra_sample = kinds[0];
  }

  size_t tiles_across() const { return (size.width + tile.width - 1) / tile.width; }
  size_t tiles_in_plane() const { return tiles_across() * ((size.height + tile.height - 1) / tile.height); }
  int color_samples() const { return photometric == PHOTOMETRIC_RGB ? 3 : 1; }

  PictureSize size;
  bool is_tiled;
  PictureSize tile;
  int samples, planes, bits;
  uint16_t sample_format, photometric, extra_sample = EXTRASAMPLE_UNSPECIFIED;
};

/// The limits have seen only the picture's size. Tiles can be far larger, and can all name the same bytes.
void require_modest_tiff(const TiffFile& file, const TiffLayout& layout, size_t file_bytes,
                         const SourceLocation& where) {
  constexpr uint64_t kSparePixels = 1 << 22, kMostBitsPerPixel = 256;
  if (layout.samples < 1 || layout.bits < 1 || uint64_t{1} * layout.samples * layout.bits > kMostBitsPerPixel) {
    throw unsupported_picture(where, fmt::format("a TIFF of {} samples of {} bits", layout.samples, layout.bits));
  }
  const uint64_t most_pixels = 4 * layout.size.width * layout.size.height + kSparePixels;
  const uint64_t tile_pixels = layout.tile.width * layout.tile.height;
  if (tile_pixels == 0 || tile_pixels > most_pixels / layout.tiles_in_plane()) {
    throw damaged_picture(where, "its tiles do not fit its size");
  }
  uint64_t stored = 0;
  for (size_t i = 0; i < layout.tiles_in_plane() * layout.planes; ++i) {
    const uint64_t count = file.libtiff().stored_bytes(file.handle(), i);
    if (count == 0) throw damaged_picture(where, "some of its pixels are missing");
    stored += std::min<uint64_t>(count, file_bytes);
    if (stored > file_bytes + 4 * most_pixels) throw damaged_picture(where, "its strips or tiles overlap");
  }
}

template <class Number>
Number native_sample(const uint8_t* row, size_t index) {
  Number number;
  std::memcpy(&number, row + index * sizeof number, sizeof number);
  return number;
}

/// libtiff has put whole words into this machine's byte order. Floats run from 0 to 1.
uint8_t tiff_level(const uint8_t* row, size_t index, const TiffLayout& layout) {
  if (layout.bits == 8) return row[index];
  if (layout.bits == 16) return native_sample<uint16_t>(row, index) >> 8;
  if (layout.bits < 16) return to_eight_bits(packed_sample(row, index, layout.bits), layout.bits);
  if (layout.sample_format != SAMPLEFORMAT_IEEEFP) return native_sample<uint32_t>(row, index) >> 24;
  const auto level = native_sample<float>(row, index);
  return level > 0 ? std::lround(255 * std::min(level, 1.0F)) : 0;
}

/// The first `channels` samples of each pixel, as levels of 8 bits.
Image read_tiff_samples(const TiffFile& file, const TiffLayout& layout, int channels) {
  const int interleaved = layout.samples / layout.planes;
  const size_t row_bytes = (layout.tile.width * interleaved * layout.bits + 7) / 8;
  // Neither block of memory is touched until there are pixels for it, so that a false size is refused at once.
  const std::unique_ptr<uint8_t, void (*)(void*)> tile(
      static_cast<uint8_t*>(std::calloc(layout.tile.height, row_bytes)), std::free);
  if (!tile) throw std::bad_alloc();
  Image image(static_cast<int>(layout.size.width), 0, channels);
  image.pixels.reserve(layout.size.width * layout.size.height * channels);

  const auto read = layout.is_tiled ? file.libtiff().read_tile : file.libtiff().read_strip;
  for (size_t n = 0; n < layout.tiles_in_plane(); ++n) {
    const size_t left = n % layout.tiles_across() * layout.tile.width,
                 top = n / layout.tiles_across() * layout.tile.height;
    const size_t columns = std::min(layout.tile.width, layout.size.width - left);
    const size_t rows = std::min(layout.tile.height, layout.size.height - top);
    for (int plane = 0; plane < std::min(layout.planes, channels); ++plane) {
      const tmsize_t got =
          read(file.handle(), plane * layout.tiles_in_plane() + n, tile.get(), layout.tile.height * row_bytes);
      if (got < static_cast<tmsize_t>(rows * row_bytes)) throw file.failure();
      image.height = static_cast<int>(top + rows);
      image.pixels.resize(layout.size.width * image.height * channels);
      for (size_t y = 0; y < rows; ++y) {
        const uint8_t* const row = tile.get() + y * row_bytes;
        uint8_t* const out = image.at(static_cast<int>(left), static_cast<int>(top + y)) + plane;
        for (int c = 0; c < std::min(interleaved, channels); ++c) {
          for (size_t x = 0; x < columns; ++x) out[x * channels + c] = tiff_level(row, x * interleaved + c, layout);
        }
      }
    }
  }
  return image;
}

/// `indices` have been widened to 8 bits, like any other sample.
Image with_tiff_palette(const Image& indices, const TiffFile& file, int bits) {
  std::array<const uint16_t*, 3> maps{};
  if (file.libtiff().get_field(file.handle(), TIFFTAG_COLORMAP, maps.data(), &maps[1], &maps[2]) == 0)
    throw file.failure();
  // Some old writers put 8-bit levels in the 16-bit map.
  const bool is_wide = std::any_of(
      maps.begin(), maps.end(), [&](const uint16_t* map) { return *std::max_element(map, map + (1 << bits)) > 255; });
  Image image(indices.width, indices.height, indices.channels + 2);
  uint8_t* out = image.pixels.data();
  for (size_t i = 0; i < indices.pixels.size(); i += indices.channels) {
    for (const uint16_t* map : maps) *out++ = map[indices.pixels[i] >> (8 - bits)] >> (is_wide ? 8 : 0);
    if (has_alpha(indices)) *out++ = indices.pixels[i + 1];
  }
  return image;
}

Image read_plain_tiff(const TiffFile& file, const TiffLayout& layout, const SourceLocation& where) {
  const bool is_float = layout.sample_format == SAMPLEFORMAT_IEEEFP,
             has_palette = layout.photometric == PHOTOMETRIC_PALETTE;
  const bool is_unsigned = layout.sample_format == SAMPLEFORMAT_UINT || layout.sample_format == SAMPLEFORMAT_VOID;
  const bool is_read = has_palette
                           ? is_unsigned && layout.bits <= 8
                           : (is_unsigned && layout.bits <= 16) || ((is_unsigned || is_float) && layout.bits == 32);
  if (!is_read) {
    throw unsupported_picture(where, fmt::format("a TIFF of {}-bit {} samples", layout.bits,
                                                 is_float       ? "floating-point"
                                                 : !is_unsigned ? "signed"
                                                 : has_palette  ? "palette"
                                                                : "integer"));
  }
  if (layout.samples < layout.color_samples()) throw damaged_picture(where, "it has too few samples for RGB");
  // An extra sample of no stated meaning is alpha if it is RGB's only one, as libtiff takes it.
  const bool has_alpha_sample =
      layout.samples > layout.color_samples() &&
      (layout.extra_sample != EXTRASAMPLE_UNSPECIFIED || (layout.samples == 4 && layout.color_samples() == 3));
  Image image = read_tiff_samples(file, layout, layout.color_samples() + (has_alpha_sample ? 1 : 0));
  if (has_palette) image = with_tiff_palette(image, file, layout.bits);
  if (layout.photometric == PHOTOMETRIC_MINISWHITE) {
    for (size_t i = 0; i < image.pixels.size(); i += image.channels) image.pixels[i] = 255 - image.pixels[i];
  }
  if (layout.extra_sample == EXTRASAMPLE_ASSOCALPHA) unpremultiply(image);
  if (layout.extra_sample == EXTRASAMPLE_UNSPECIFIED) make_opaque_if_all_clear(image);
  return image;
}

/// The rows come as they are stored, like those of `read_plain_tiff`.
Image read_converted_tiff(const TiffFile& file, const TiffLayout& layout, Decoding& decoding) {
  std::array<char, 1024> reason{};
  if (file.libtiff().can_convert(file.handle(), reason.data()) == 0) {
    throw unsupported_picture(decoding.where,
                              fmt::format("a TIFF of photometric interpretation {} with {} samples of {} bits",
                                          layout.photometric, layout.samples, layout.bits));
  }
  const size_t count = layout.size.width * layout.size.height;
  const std::unique_ptr<uint32_t, void (*)(void*)> abgr(static_cast<uint32_t*>(std::calloc(count, 4)), std::free);
  if (!abgr) throw std::bad_alloc();
  if (file.libtiff().convert(file.handle(), layout.size.width, layout.size.height, abgr.get(),
                             file.field<uint16_t>(TIFFTAG_ORIENTATION), 1) == 0) {
    throw file.failure();
  }
  if (layout.extra_sample != EXTRASAMPLE_UNSPECIFIED) {
    decoding.note("the alpha of a TIFF that is not grey or RGB is ignored; save it as RGB");
  }
  Image image(static_cast<int>(layout.size.width), static_cast<int>(layout.size.height), 3);
  for (size_t i = 0; i < image.pixels.size(); ++i) image.pixels[i] = abgr.get()[i / 3] >> (i % 3 * 8);
  return image;
}

/// From this orientation on, the stored rows are the picture's columns.
bool is_transposed_tiff(const TiffFile& file) {
  return file.field<uint16_t>(TIFFTAG_ORIENTATION) >= ORIENTATION_LEFTTOP;
}

Image upright_tiff(Image stored, const TiffFile& file) {
  const int orientation = file.field<uint16_t>(TIFFTAG_ORIENTATION);
  if (orientation <= ORIENTATION_TOPLEFT) return stored;
  const bool is_transposed = is_transposed_tiff(file);
  const int corner = (orientation - 1) % 4;  // where the first pixel goes, clockwise from the top left
  Image image(is_transposed ? stored.height : stored.width, is_transposed ? stored.width : stored.height,
              stored.channels);
  for (int y = 0; y < image.height; ++y) {
    for (int x = 0; x < image.width; ++x) {
      const int across = corner == 1 || corner == 2 ? image.width - 1 - x : x,
                down = corner >= 2 ? image.height - 1 - y : y;
      std::memcpy(image.at(x, y), is_transposed ? stored.at(down, across) : stored.at(across, down), image.channels);
    }
  }
  return image;
}

Image decode_tiff(std::string_view bytes, Decoding& decoding) {
  const TiffFile file(bytes, decoding.where);
  const auto compression = file.field<uint16_t>(TIFFTAG_COMPRESSION);
  if (file.libtiff().has_codec(compression) == 0) {
    throw unsupported_picture(decoding.where, fmt::format("a TIFF with compression {}", compression));
  }
  const TiffLayout layout(file);
  require_modest_tiff(file, layout, bytes.size(), decoding.where);
  Image image = layout.photometric <= PHOTOMETRIC_PALETTE ? read_plain_tiff(file, layout, decoding.where)
                                                          : read_converted_tiff(file, layout, decoding);
  if (!file.damage().empty()) decoding.lose_pixels(printable(file.damage()));
  return upright_tiff(std::move(image), file);
}

/// In either byte order; 43 is BigTIFF.
bool is_tiff(std::string_view bytes) {
  const uint32_t version = bytes.starts_with("II") ? header_field(bytes, 2, 2) : big_endian_field(bytes, 2, 2);
  return (bytes.starts_with("II") || bytes.starts_with("MM")) && (version == 42 || version == 43);
}

PictureSize tiff_size(std::string_view bytes, const SourceLocation& where) {
  const TiffFile file(bytes, where);
  const PictureSize stored = file.size();
  return is_transposed_tiff(file) ? PictureSize{stored.height, stored.width} : stored;
}

}  // namespace

const Codec kTiffCodec{.name = "TIFF", .has_signature = is_tiff, .size = tiff_size, .decode = decode_tiff};

}  // namespace x3drender::image
