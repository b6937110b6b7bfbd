#include "image/gif_decoder.hpp"

#include <gif_lib.h>

#include <cstring>
#include <utility>

namespace x3drender::image {
namespace {

size_t gif_palette_bytes(uint32_t flags) { return flags >= 128 ? 6U << (flags & 7) : 0; }

/// Where the zero that ends a chain of sub-blocks is; if the file ends first, the last length, or the file's size.
size_t last_sub_block(std::string_view bytes, size_t at) {
  for (size_t length; (length = header_field(bytes, at, 1)) != 0 && at + length < bytes.size();) at += 1 + length;
  return at;
}

void read_graphic_control(std::string_view block, GifFrame& frame) {
  const uint32_t flags = header_field(block, 1, 1);
  frame.disposal = static_cast<int>(flags >> 2 & 7);
  frame.centiseconds = static_cast<int>(header_field(block, 2, 2));
  frame.transparent_index = (flags & 1) != 0 ? std::optional<int>(header_field(block, 4, 1)) : std::nullopt;
}

}  // namespace

GifIndex::GifIndex(std::string_view bytes, size_t most_frames, const SourceLocation& where) {
  const auto number = [&](size_t at) { return static_cast<int>(header_field(bytes, at, 2)); };
  GifFrame frame;
  size_t at = 13 + gif_palette_bytes(header_field(bytes, 10, 1));
  for (; at < bytes.size() && bytes[at] != ';' && frames.size() < most_frames && !is_cut_short; ++at) {
    const bool is_frame = bytes[at] == ',';
    if (!is_frame && bytes[at] != '!') continue;  // some writers pad between blocks
    const size_t data = at + (is_frame ? 11 + gif_palette_bytes(header_field(bytes, at + 9, 1)) : 2);
    const size_t end = last_sub_block(bytes, data);
    is_cut_short = end >= bytes.size() || bytes[end] != 0;
    if (!is_frame && header_field(bytes, at + 1, 1) == GRAPHICS_EXT_FUNC_CODE) {
      read_graphic_control(bytes_at(bytes, data), frame);
    } else if (is_frame && data < bytes.size()) {
      frame.offset = at + 1;
      frame.left = number(at + 1);
      frame.top = number(at + 3);
      frame.width = number(at + 5);
      frame.height = number(at + 7);
      if (is_cut_short) frame.cut_at = end;
      frames.push_back(std::exchange(frame, {}));
    }
    at = end;
  }
  if (frames.empty())
    throw at >= bytes.size() || is_cut_short ? cut_short(where) : damaged_picture(where, "it has no frame");
  canvas = {static_cast<uint64_t>(std::max(number(6), frames[0].left + frames[0].width)),
            static_cast<uint64_t>(std::max(number(8), frames[0].top + frames[0].height))};
}

GifDecoder::GifDecoder(std::string bytes, GifIndex index, const SourceLocation& where)
    : bytes_(std::move(bytes)),
      index_(std::move(index)),
      gif_(nullptr, [](GifFileType* gif) { DGifCloseFile(gif, nullptr); }) {
  // giflib uses none of a sub-block unless it has all, so the last is given the length that is left of it.
  if (const std::optional<size_t> cut = index_.frames.back().cut_at) {
    if (*cut < bytes_.size()) bytes_[*cut] = static_cast<char>(bytes_.size() - *cut - 1);
    bytes_ += '\0';
  }
  const auto read = [](GifFileType* gif, GifByteType* to, int size) {
    GifDecoder& self = *static_cast<GifDecoder*>(gif->UserData);
    const size_t count = bytes_at(self.bytes_, self.position_).copy(reinterpret_cast<char*>(to), size);
    self.position_ += count;
    return static_cast<int>(count);
  };
  int status = 0;
  gif_.reset(DGifOpen(this, read, &status));
  if (!gif_) throw damaged_picture(where, "its header cannot be read");
}

const Image& GifDecoder::next(Decoding& decoding) {
  const GifFrame& frame = index_.frames.at(shown_);
  if (frame.cut_at) decoding.lose_pixels("it is cut short");
  if (shown_ == 0) {
    canvas_ = Image(static_cast<int>(index_.canvas.width), static_cast<int>(index_.canvas.height), 4);
    if (const Rgba color = background_for(frame); color != Rgba{})
      fill({.width = canvas_.width, .height = canvas_.height}, color);
  } else {
    dispose_of(index_.frames[shown_ - 1]);
  }
  if (frame.disposal == DISPOSE_PREVIOUS && shown_ + 1 < index_.frames.size()) canvas_before_ = canvas_;
  if (const int rows = draw(frame); rows < frame.height) {
    const char* const reason = frame.cut_at ? "it is cut short" : "a frame cannot be decoded";
    if (shown_ == 0 && rows == 0) throw damaged_picture(decoding.where, reason);
    decoding.lose_pixels(reason);
  }
  ++shown_;
  return canvas_;
}

/// The file's background colour, unless it has none or the frame has holes.
GifDecoder::Rgba GifDecoder::background_for(const GifFrame& frame) const {
  const ColorMapObject* const map = gif_->SColorMap;
  if (frame.transparent_index || map == nullptr || gif_->SBackGroundColor >= map->ColorCount) return {};
  const GifColorType color = map->Colors[gif_->SBackGroundColor];
  return {color.Red, color.Green, color.Blue, 255};
}

void GifDecoder::fill(const GifFrame& area, Rgba color) {
  for (int y = area.top; y < std::min(area.top + area.height, canvas_.height); ++y) {
    for (int x = area.left; x < std::min(area.left + area.width, canvas_.width); ++x) {
      std::memcpy(canvas_.at(x, y), color.data(), color.size());
    }
  }
}

void GifDecoder::dispose_of(const GifFrame& frame) {
  if (frame.disposal == DISPOSE_BACKGROUND) fill(frame, background_for(frame));
  if (frame.disposal == DISPOSE_PREVIOUS) std::swap(canvas_, canvas_before_);
}

/// Returns how many of its rows could be decoded.
int GifDecoder::draw(const GifFrame& frame) {
  if (frame.width == 0) return frame.height;
  position_ = frame.offset;
  if (DGifGetImageHeader(gif_.get()) != GIF_OK) return 0;
  const ColorMapObject* const map = gif_->Image.ColorMap != nullptr ? gif_->Image.ColorMap : gif_->SColorMap;
  if (map == nullptr) return 0;
  std::array<Rgba, 256> palette;
  for (int i = 0; i < 256; ++i) {
    const GifColorType color = i < map->ColorCount ? map->Colors[i] : GifColorType{};
    palette[i] = {color.Red, color.Green, color.Blue, static_cast<uint8_t>(i == frame.transparent_index ? 0 : 255)};
  }

  struct Pass {
    int first_row, step;
  };
  const std::vector<Pass> passes =
      gif_->Image.Interlace ? std::vector<Pass>{{0, 8}, {4, 8}, {2, 4}, {1, 2}} : std::vector<Pass>{{0, 1}};
  std::vector<GifPixelType> indices(frame.width);
  const int columns = std::min(frame.width, canvas_.width - frame.left);
  int rows = 0;
  for (const Pass& pass : passes) {
    for (int y = frame.top + pass.first_row; y < frame.top + frame.height; y += pass.step, ++rows) {
      if (DGifGetLine(gif_.get(), indices.data(), frame.width) != GIF_OK) return rows;
      for (int x = 0; x < columns && y < canvas_.height; ++x) {
        if (const Rgba& color = palette[indices[x]]; color[3] != 0)
          std::memcpy(canvas_.at(frame.left + x, y), color.data(), color.size());
      }
    }
  }
  return rows;
}

}  // namespace x3drender::image
