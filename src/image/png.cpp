// stb_image_write encodes the picture in bands, whose IDAT chunks are then put into one file. A band stays in the
// cache, needs no second copy of the picture, and can go to any thread.
#include <libdeflate.h>

#include <algorithm>
#include <cstring>
#include <optional>
#include <vector>

#include "core/workers.hpp"
#include "image/deflate_pieces.hpp"
#include "image/png_decoder.hpp"
#include "image/stb_encoder.hpp"

namespace x3drender::image {
namespace {

// A file from stb is the signature, IHDR, one IDAT and IEND.
constexpr size_t kPngSignatureBytes = 8;
constexpr size_t kPngChunkOverhead = 12;
constexpr size_t kPngHeaderFieldBytes = 13;
constexpr size_t kPngDataStart = kPngSignatureBytes + kPngChunkOverhead + kPngHeaderFieldBytes;

struct PngBand {
  int first_row = 0;
  int rows = 0;
  size_t source = 0;  // the band whose bytes serve for this one
  std::string file;
  Checksum checksum;
};

size_t row_bytes(const Image& image) { return size_t{1} * image.width * image.channels; }

/// Bands in which each row repeats the one above, as in a plain background, all filter to the same zeros.
std::vector<PngBand> plan_bands(const Image& image) {
  constexpr size_t kBandBytes = 96'000;
  constexpr size_t kFewestRows = 8;
  const int rows = static_cast<int>(std::max(kFewestRows, kBandBytes / (row_bytes(image) + 1)));
  std::vector<PngBand> bands;
  std::optional<size_t> first_blank;
  for (int y = 0; y < image.height; y += rows) {
    const bool blank = y > 0 && y + rows <= image.height &&
                       std::memcmp(image.at(0, y - 1), image.at(0, y), rows * row_bytes(image)) == 0;
    if (blank && !first_blank) first_blank = bands.size();
    bands.push_back({y, std::min(rows, image.height - y), blank ? *first_blank : bands.size()});
  }
  return bands;
}

void encode_band(const Image& image, PngBand& band, PieceCompressor& compressor) {
  const int overlap = band.first_row > 0 ? 1 : 0;  // the filter needs the row above
  band.file = encode_png_rows(image, band.first_row - overlap, band.rows + overlap, [&](std::string_view filtered) {
    filtered.remove_prefix(overlap * (row_bytes(image) + 1));
    band.checksum = Checksum::of(filtered);
    std::string stream(band.first_row == 0 ? kZlibHeader : "");
    compressor.compress(filtered, stream);
    return stream;
  });
}

std::string png_chunk(std::string_view type, const std::string& content) {
  const std::string body = std::string(type) + content;
  return big_endian(content.size()) + body + big_endian(libdeflate_crc32(0, body.data(), body.size()));
}

std::string join_bands(const std::vector<PngBand>& bands, int height) {
  std::string header = bands[0].file.substr(kPngSignatureBytes + 8, kPngHeaderFieldBytes);
  header.replace(4, 4, big_endian(height));
  std::string file = bands[0].file.substr(0, kPngSignatureBytes) + png_chunk("IHDR", header);
  size_t room = kPngDataStart;
  for (const PngBand& band : bands) room += bands[band.source].file.size();
  file.reserve(room);
  Checksum checksum;
  for (const PngBand& band : bands) {
    const PngBand& source = bands[band.source];
    file.append(source.file, kPngDataStart, source.file.size() - kPngDataStart - kPngChunkOverhead);
    checksum.append(source.checksum);
  }
  file += png_chunk("IDAT", zlib_ending(checksum)) + png_chunk("IEND", "");
  return file;
}

/// The bytes do not depend on `threads`.
std::string encode_png(const Image& image, int threads) {
  std::vector<PngBand> bands = plan_bands(image);
  std::vector<PngBand*> distinct;
  for (PngBand& band : bands) {
    if (&bands[band.source] == &band) distinct.push_back(&band);
  }
  // Starting and stopping threads takes as long as about ten bands.
  constexpr size_t kBandsWorthThreads = 20;
  const Workers workers(distinct.size() >= kBandsWorthThreads ? threads : 1);
  std::vector<PieceCompressor> compressors(workers.size());
  workers.for_each(distinct.size(),
                   [&](size_t i, int worker) { encode_band(image, *distinct[i], compressors[worker]); });
  return join_bands(bands, image.height);
}

bool is_png(std::string_view bytes) { return bytes.starts_with("\x89PNG"); }

}  // namespace

const Codec kPngCodec{.name = "PNG",
                      .has_signature = is_png,
                      .size = png_size,
                      .decode = decode_png,
                      .format = ImageFormat::kPng,
                      .extensions = {"png"},
                      .encode = encode_png};

}  // namespace x3drender::image
