// Judging textured surfaces, where filters honestly differ, and most of all where a texture is drawn smaller than it
// is.
#pragma once

#include <vector>

#include "coursework/compare/edits.hpp"
#include "coursework/compare/picture.hpp"

namespace x3drender::marking {

/// With `ssaa` x `ssaa` samples a pixel, and `side` times as wide and high as the expected picture.
Image paint_setup(Setup setup, int ssaa, int side = 1);

/// Whether some texture is drawn at half its size or less, so that mipmapping would use a smaller level.
bool minifies_texture(const Setup& setup);

/// A scene drawn with and without mipmaps, and where that matters.
class Minification {
 public:
  /// `expected` is the setup's right picture, in RGB.
  Minification(const Setup& setup, const Image& expected);

  /// Clears the `wrong` pixels that another filter, or none, explains.
  void forgive_filtering(const Image& actual, int tolerance, std::vector<uint8_t>& wrong) const;
  /// Whether the picture shows what no choice of a mipmap level would. False if it cannot be told.
  bool lacks_mipmaps(const Image& actual) const;

 private:
  /// For one number of samples a pixel.
  struct Trial {
    Image deep;                     // one channel: where each sample spans four texels or more
    std::vector<Image> unfiltered;  // from the full texture
    Image halved;                   // from its level 1
    Image coarse;                   // from its level 2, the finest that mipmapping would use there
  };

  bool matches_unfiltered(const Image& actual, const Trial& trial) const;

  bool matters_ = false;
  Image expected_;
  Image textured_;                        // one channel
  Image averaged_;                        // many samples of the full texture: what every filter aims at
  Image low_, high_;                      // the range of the texels near each pixel
  Image mipmapped_low_, mipmapped_high_;  // and of those in the levels that mipmapping might choose
  std::vector<Trial> trials_;
};

/// Without the scene: whether the surfaces of `actual` flicker where those of `expected` are calm.
bool shows_moire(const Image& expected, const Image& actual);

}  // namespace x3drender::marking
