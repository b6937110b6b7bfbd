// Order-independent transparency: a tile's transparent fragments are shaded once and kept, then blended in order of
// depth. This is Carpenter's A-buffer (1984), with a list for each block of samples rather than for each pixel.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "geometry/mesh.hpp"
#include "raster/fragment.hpp"

namespace x3drender::raster {

/// An array that only grows, and always has room for a vector past the size that was asked for.
template <class T>
class Scratch {
 public:
  T* with_room_for(size_t count) {
    constexpr size_t kSpare = sizeof(T) <= 16 ? 2 * kPacketLanes : 1;
    if (values_.size() < count + kSpare) values_.resize(count + kSpare);
    return values_.data();
  }
  T& operator[](size_t i) { return values_[i]; }
  const T& operator[](size_t i) const { return values_[i]; }

 private:
  std::vector<T> values_;
};

struct KeptFragment {
  uint32_t first_color, first_alpha;
  uint32_t triangle;
  uint16_t block, samples;
};

/// Two 16-byte records, as they are loaded.
struct KeptTriangle {
  float a, b, c, error;  // of its depth
  float nearest, farthest;
  float spread, unused;
};

/// One fragment at each sample of a block. It need not be the same fragment at all of them.
struct Layer {
  Lanes<float> depth, error;
  Lanes<float> spread;   // see `Setup`
  Lanes<int32_t> order;  // twice its number in the file's order, plus 1 where its alpha is 1
  std::array<Lanes<float>, 3> color;
  Lanes<float> alpha;
};

/// A material under its light: see kernels/plain_glass.
struct PlainGlass {
  geometry::Float3 unlit, diffuse, specular;
  float alpha;
  geometry::Float3 series;  // of the highlight's 16th root
};

/// How one fragment of plain glass is lit, over all of its block.
struct GlassTerms {
  Lanes<float> length, diffuse, specular;
  const PlainGlass* glass;
};

struct ABuffer {
  static constexpr int kColorBits = 10;

  void clear() {
    triangle_count = fragment_count = color_count = alpha_count = 0;
    has_uniform_alphas = true;
    has_faces = has_solid_faces = has_strokes = has_solid_strokes = false;
  }

  /// Whether a stroke may be lifted over a face that it lies on, as it is in the depth test if either is opaque.
  bool may_lift() const { return (has_faces && has_solid_strokes) || (has_solid_faces && has_strokes); }

  size_t triangle_count = 0;
  Scratch<KeptTriangle> triangles;
  /// "Solid" is for those whose alpha may be 1 somewhere.
  bool has_faces = false, has_solid_faces = false, has_strokes = false, has_solid_strokes = false;

  // For each fragment, in the file's order.
  size_t fragment_count = 0;
  Scratch<KeptFragment> fragments;
  Scratch<MultisampleMasks> masks;  // under multisampling
  /// Bounds on its depths in the block, errors included, as the bits of floats that are not negative.
  Scratch<int32_t> far_sides, near_sides;
  Scratch<uint32_t> ranks;  // the same bounds in 16 bits each, the near side above

  // For each sample of each fragment. Fragments whose alpha is the same everywhere share a run of 16 alphas.
  size_t color_count = 0, alpha_count = 0;
  Scratch<uint32_t> colors;  // red, green and blue, apart from alpha
  Scratch<float> alphas;
  bool has_uniform_alphas = true;  // all the fragments do

  // In their place for plain glass: for each 16 triangles.
  Scratch<PlainGlass> glasses;
  Scratch<std::array<Planes<float>, 3>> normals;

  /// The fragments' numbers by block, then by far side, then in the file's order.
  Scratch<int32_t> sorted;
  std::array<uint32_t, kTileBlocks + 2> block_starts{};

  // Working memory.
  std::vector<uint64_t> long_keys, spare_keys;
  Scratch<Layer> layers;
  Scratch<GlassTerms> glass_terms;
};

}  // namespace x3drender::raster
