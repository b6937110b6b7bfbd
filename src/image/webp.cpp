// WebP is read by libwebp, loaded on first use. That decodes no animation, so the first frame is found here.
#include <webp/decode.h>

#include <cstring>
#include <memory>
#include <sonames.hpp>

#include "core/shared_library.hpp"
#include "image/codec.hpp"

namespace x3drender::image {
namespace {

struct Libwebp {
  static const Libwebp& get(const SourceLocation& where) {
    static const Libwebp loaded{{X3DRENDER_WEBP_SONAME, "a WebP picture", where}};
    return loaded;
  }

  SharedLibrary library;
  decltype(&WebPGetFeaturesInternal) get_features = X3DRENDER_FUNCTION(library, WebPGetFeaturesInternal);
  decltype(&WebPDecodeRGB) decode_rgb = X3DRENDER_FUNCTION(library, WebPDecodeRGB);
  decltype(&WebPDecodeRGBA) decode_rgba = X3DRENDER_FUNCTION(library, WebPDecodeRGBA);
  decltype(&WebPFree) release = X3DRENDER_FUNCTION(library, WebPFree);
};

const uint8_t* webp_bytes(std::string_view bytes) { return reinterpret_cast<const uint8_t*>(bytes.data()); }

WebPBitstreamFeatures webp_features(std::string_view bytes, const SourceLocation& where) {
  WebPBitstreamFeatures features{};
  const VP8StatusCode status =
      Libwebp::get(where).get_features(webp_bytes(bytes), bytes.size(), &features, WEBP_DECODER_ABI_VERSION);
  if (status == VP8_STATUS_NOT_ENOUGH_DATA) throw cut_short(where);
  if (status != VP8_STATUS_OK) throw damaged_picture(where, "its header cannot be read");
  return features;
}

Image decode_webp_still(std::string_view bytes, int channels, const SourceLocation& where) {
  const Libwebp& webp = Libwebp::get(where);
  Image image;
  image.channels = channels;
  const std::unique_ptr<uint8_t, void (*)(void*)> pixels(
      (channels == 4 ? webp.decode_rgba : webp.decode_rgb)(webp_bytes(bytes), bytes.size(), &image.width,
                                                           &image.height),
      webp.release);
  if (!pixels) throw damaged_picture(where, "its pixels cannot be decoded");
  image.pixels.assign(pixels.get(), pixels.get() + size_t{1} * image.width * image.height * channels);
  return image;
}

/// The content of the first ANMF chunk: a frame's place and timing, and then the chunks of a still.
std::string_view first_webp_frame(std::string_view bytes, const SourceLocation& where) {
  for (size_t at = 12; at < bytes.size();) {
    const size_t length = header_field(bytes, at + 4, 4);
    if (bytes.substr(at, 4) == "ANMF") return bytes_at(bytes, at + 8, length);
    at += 8 + length + length % 2;
  }
  throw damaged_picture(where, "its animation has no frame");
}

Image decode_webp(std::string_view bytes, Decoding& decoding) {
  const SourceLocation& where = decoding.where;
  if (bytes.size() < size_t{8} + header_field(bytes, 4, 4)) throw cut_short(where);
  const WebPBitstreamFeatures canvas = webp_features(bytes, where);
  if (canvas.has_animation == 0) return decode_webp_still(bytes, canvas.has_alpha != 0 ? 4 : 3, where);

  decoding.has_unplayable_frames = true;
  const std::string_view frame = first_webp_frame(bytes, where), still = bytes_at(frame, 16);
  const int left = 2 * static_cast<int>(header_field(frame, 0, 3)),
            top = 2 * static_cast<int>(header_field(frame, 3, 3));
  const WebPBitstreamFeatures part = webp_features(still, where);
  if (part.width > canvas.width - left || part.height > canvas.height - top) {
    throw damaged_picture(where, "its first frame lies outside its canvas");
  }
  const Image pixels = decode_webp_still(still, 4, where);
  Image image(canvas.width, canvas.height, 4);
  for (int y = 0; y < pixels.height; ++y)
    std::memcpy(image.at(left, top + y), pixels.at(0, y), size_t{4} * pixels.width);
  return image;
}

bool is_webp(std::string_view bytes) { return bytes.starts_with("RIFF") && bytes_at(bytes, 8, 4) == "WEBP"; }

PictureSize webp_size(std::string_view bytes, const SourceLocation& where) {
  const WebPBitstreamFeatures features = webp_features(bytes, where);
  return {static_cast<uint64_t>(features.width), static_cast<uint64_t>(features.height)};
}

}  // namespace

const Codec kWebpCodec{.name = "WebP", .has_signature = is_webp, .size = webp_size, .decode = decode_webp};

}  // namespace x3drender::image
