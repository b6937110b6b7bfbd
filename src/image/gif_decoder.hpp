// GIF89a. giflib decompresses each frame; finding the frames and laying them on the canvas is done here.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "image/codec.hpp"

struct GifFileType;

namespace x3drender::image {

struct GifFrame {
  size_t offset = 0;  // of its image descriptor
  int left = 0, top = 0, width = 0, height = 0;
  int centiseconds = 0;
  int disposal = 0;
  std::optional<int> transparent_index;
  /// If the file ends in this frame: where the length of its last sub-block is, or would be.
  std::optional<size_t> cut_at;
};

/// What a GIF's blocks say, found without decompressing any.
struct GifIndex {
  /// Stops after `most_frames`. Throws `Error` if there is none.
  GifIndex(std::string_view bytes, size_t most_frames, const SourceLocation& where);

  PictureSize canvas;  // grown to hold the first frame, as web browsers do
  std::vector<GifFrame> frames;
  bool is_cut_short = false;
};

/// Gives the canvas after each frame in turn, as RGBA.
class GifDecoder {
 public:
  /// The canvas must be within the limits. Throws `Error`.
  GifDecoder(std::string bytes, GifIndex index, const SourceLocation& where);
  GifDecoder(const GifDecoder&) = delete;
  GifDecoder& operator=(const GifDecoder&) = delete;

  /// Call at most once for each frame. Throws `Error` only through `decoding`, or if there is nothing at all to show.
  const Image& next(Decoding& decoding);

 private:
  using Rgba = std::array<uint8_t, 4>;
  Rgba background_for(const GifFrame& frame) const;
  void fill(const GifFrame& area, Rgba color);
  void dispose_of(const GifFrame& frame);
  int draw(const GifFrame& frame);

  std::string bytes_;
  size_t position_ = 0;
  GifIndex index_;
  std::unique_ptr<GifFileType, void (*)(GifFileType*)> gif_;
  size_t shown_ = 0;
  Image canvas_, canvas_before_;
};

}  // namespace x3drender::image
