// JPEG is read by libjpeg: stb_image 2.27 writes out of bounds on a damaged Huffman table.
#include <array>
#include <csetjmp>
#include <cstdio>
#include <utility>
// libjpeg's headers need <cstdio>, and this order.
// clang-format off
#include <jpeglib.h>
#include <jerror.h>
// clang-format on

#include "image/codec.hpp"
#include "image/stb_encoder.hpp"

namespace x3drender::image {
namespace {

class JpegReader {
 public:
  JpegReader(std::string_view bytes, const SourceLocation& where) : where_(where) {
    jpeg_.info.err = jpeg_std_error(&errors_);
    jpeg_.info.client_data = this;
    errors_.error_exit = give_up;
    errors_.emit_message = take_warning;
    progress_.progress_monitor = give_up_if_endless;
    guarded([&](jpeg_decompress_struct& info) {
      jpeg_create_decompress(&info);
      info.progress = &progress_;
      jpeg_mem_src(&info, reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size());
      jpeg_read_header(&info, TRUE);
    });
  }

  PictureSize size() const { return {jpeg_.info.image_width, jpeg_.info.image_height}; }

  bool is_cut_short() const { return is_cut_short_; }

  /// One channel, three, or four for CMYK.
  Image pixels(Decoding& decoding) {
    may_lose_pixels_ = decoding.may_lose_pixels;
    guarded([](jpeg_decompress_struct& info) { jpeg_start_decompress(&info); });
    const int channels = jpeg_.info.output_components;
    if (channels == 2 || channels > 4) throw damaged_picture(where_, "its colours are of no known kind");
    Image image(static_cast<int>(jpeg_.info.output_width), static_cast<int>(jpeg_.info.output_height), channels);
    guarded([&](jpeg_decompress_struct& info) {
      while (info.output_scanline < info.output_height) {
        JSAMPROW row = image.at(0, static_cast<int>(info.output_scanline));
        jpeg_read_scanlines(&info, &row, 1);
      }
    });
    // A progressive file that ends between two scans has lost detail, though libjpeg misses nothing.
    if (lost_pixels_ || (is_cut_short_ && may_lose_pixels_)) decoding.lose_pixels(reason());
    return image;
  }

 private:
  struct Decompressor {
    ~Decompressor() { jpeg_destroy_decompress(&info); }
    jpeg_decompress_struct info{};
  };

  std::string_view reason() const { return is_cut_short_ ? "it is cut short" : reason_.data(); }

  /// libjpeg fails by a long jump, so `step` must own nothing that needs destroying.
  template <class Step>
  void guarded(const Step& step) {
    if (setjmp(failure_) != 0) throw damaged_picture(where_, reason());
    step(jpeg_.info);
  }

  static JpegReader& reader_of(j_common_ptr info) { return *static_cast<JpegReader*>(info->client_data); }

  static void give_up(j_common_ptr info) {
    info->err->format_message(info, reader_of(info).reason_.data());
    std::longjmp(reader_of(info).failure_, 1);
  }

  /// Where data is missing libjpeg only warns, and fills the gap with grey. Its other warnings do not show.
  static void take_warning(j_common_ptr info, int /*level*/) {
    JpegReader& reader = reader_of(info);
    const int code = info->err->msg_code;
    if (code == JWRN_JPEG_EOF) reader.is_cut_short_ = true;
    if (code != JWRN_HIT_MARKER && code != JWRN_HUFF_BAD_CODE && code != JWRN_MUST_RESYNC) return;
    if (!reader.may_lose_pixels_) give_up(info);
    if (!std::exchange(reader.lost_pixels_, true)) info->err->format_message(info, reader.reason_.data());
  }

  /// A scan can take a few bytes and yet pass over the whole picture. Real files have about ten.
  static void give_up_if_endless(j_common_ptr info) {
    constexpr int kMostScans = 64;
    JpegReader& reader = reader_of(info);
    if (reader.jpeg_.info.input_scan_number <= kMostScans) return;
    std::snprintf(reader.reason_.data(), reader.reason_.size(), "it has more than %d scans", kMostScans);
    std::longjmp(reader.failure_, 1);
  }

  const SourceLocation& where_;
  bool may_lose_pixels_ = false, lost_pixels_ = false, is_cut_short_ = false;
  jpeg_error_mgr errors_{};
  jpeg_progress_mgr progress_{};
  std::jmp_buf failure_{};
  std::array<char, JMSG_LENGTH_MAX> reason_{};
  Decompressor jpeg_;
};

/// The inks are stored as Adobe's programs store them, with 255 for none.
Image rgb_from_cmyk(const Image& cmyk) {
  Image rgb(cmyk.width, cmyk.height, 3);
  for (size_t i = 0; i < rgb.pixels.size(); ++i) {
    const uint8_t* inks = &cmyk.pixels[i / 3 * 4];
    rgb.pixels[i] = static_cast<uint8_t>((inks[i % 3] * inks[3] + 127) / 255);
  }
  return rgb;
}

PictureSize jpeg_size(std::string_view bytes, const SourceLocation& where) { return JpegReader(bytes, where).size(); }

/// Leaves off the last Huffman table or scan, and all after it.
std::string_view before_last_segment(std::string_view bytes) {
  size_t end = 0;
  for (const char* marker : {"\xFF\xC4", "\xFF\xDA"}) {
    if (const size_t at = bytes.rfind(marker); at != std::string_view::npos) end = std::max(end, at);
  }
  return bytes.substr(0, end);
}

Image decode_jpeg(std::string_view bytes, Decoding& decoding) {
  Image image;
  JpegReader reader(bytes, decoding.where);
  try {
    image = reader.pixels(decoding);
  } catch (const Error&) {
    // libjpeg gives up on a progressive file that ends inside the headers of a later scan.
    if (!reader.is_cut_short() || !decoding.may_lose_pixels) throw;
    image = JpegReader(before_last_segment(bytes), decoding.where).pixels(decoding);
  }
  if (image.channels == 4) image = rgb_from_cmyk(image);
  return image;
}

bool is_jpeg(std::string_view bytes) { return bytes.starts_with("\xFF\xD8"); }

std::string encode_jpeg(const Image& image, int /*threads*/) { return encode_with_stb(image, ImageFormat::kJpeg); }

}  // namespace

const Codec kJpegCodec{.name = "JPEG",
                       .has_signature = is_jpeg,
                       .size = jpeg_size,
                       .decode = decode_jpeg,
                       .format = ImageFormat::kJpeg,
                       .extensions = {"jpg", "jpeg"},
                       .encode = encode_jpeg};

}  // namespace x3drender::image
