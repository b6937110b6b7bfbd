#include "image/gif_decoder.hpp"
#include "image/gif_encoder.hpp"

namespace x3drender::image {
namespace {

bool is_gif(std::string_view bytes) { return bytes.starts_with("GIF8"); }

PictureSize gif_size(std::string_view bytes, const SourceLocation& where) { return GifIndex(bytes, 1, where).canvas; }

/// The first frame.
Image decode_gif(std::string_view bytes, Decoding& decoding) {
  return GifDecoder(std::string(bytes), GifIndex(bytes, 1, decoding.where), decoding.where).next(decoding);
}

std::string encode_gif(const Image& image, int /*threads*/) {
  GifEncoder encoder(false);
  const std::string frame = encoder.frame(image, 0);
  return frame + encoder.ending();
}

}  // namespace

const Codec kGifCodec{.name = "GIF",
                      .has_signature = is_gif,
                      .size = gif_size,
                      .decode = decode_gif,
                      .format = ImageFormat::kGif,
                      .extensions = {"gif"},
                      .encode = encode_gif};

}  // namespace x3drender::image
