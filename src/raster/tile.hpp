// The working memory of one tile. Samples exist nowhere else, so memory does not grow with supersampling.
#pragma once

#include <array>
#include <cstdint>

#include "raster/batch.hpp"
#include "raster/oit.hpp"
#include "raster/plan.hpp"

namespace x3drender::raster {

/// a x + b y + c over a tile's samples, for each triangle of a packet.
template <class T>
struct Planes {
  Lanes<T> a, b, c;
};

/// A packet's triangles as one tile sees them.
struct Setup {
  std::array<Planes<int32_t>, 3> edges;  // a sample is covered where none is negative
  Planes<float> depth;
  Lanes<float> nearest_depth;
  Lanes<float> error;  // of its depths: see kernels/depth_test
  Lanes<int32_t> stamp;
  /// A face's slope, in depth for each sample, or minus a stroke's radius in samples. So a product of two is negative
  /// only for a stroke and a face.
  Lanes<float> spread;
  /// In proportion to the perspective-correct barycentrics of the primitive.
  std::array<Planes<float>, 3> barycentrics;
  Lanes<uint32_t> primitive;
  const DrawPlan* plan;
  uint32_t back_faces;  // a bit for each lane
};

/// The samples of one block where one triangle passed the depth test.
struct Fragment {
  uint16_t triangle;  // its setup's index times 16, plus its lane
  uint16_t block;
  uint16_t samples;  // a bit each, row by row
  uint16_t batch_offset;
};

/// Each costs more than the one before.
enum class DepthTest {
  kInOrder,      // triangles arrive in the file's order
  kAnyOrder,     // each sample has a stamp
  kWithStrokes,  // and a spread, for lines and points that lie on faces
};

struct Tile {
  // When either is used up, what has been gathered is shaded and gathering starts again.
  static constexpr size_t kMostSetups = 512;
  static constexpr size_t kMostFragments = 32768;
  static constexpr size_t kMostFragmentsOfPacket = kPacketLanes * kTileBlocks;
  static_assert(kMostSetups * kPacketLanes <= 0x10000, "a fragment names its triangle in 16 bits");

  const ViewPlan* view;
  Rect samples;  // its part of the sample grid

  std::array<Lanes<float>, kTileBlocks> depth;  // block by block
  std::array<Lanes<int32_t>, kTileBlocks> stamps;
  DepthTest depth_test;
  DepthTest test_between_draws;  // of this view
  /// For each block, a depth that none of its samples is beyond, even by its error.
  /// Row by row, with room for a 4x4 window that starts in the last block.
  std::array<float, kTileBlocks + 4 * kBlocksAcross> hierarchical_z;
  bool has_hierarchical_z;                               // whether any is nearer than kNoDepth
  alignas(64) std::array<uint32_t, kTileSamples> color;  // row by row; packed, premultiplied

  size_t setup_count;
  size_t fragment_count;
  uint64_t shaded_count;
  Batch batch;
  OitBuffer oit;
  std::array<Fragment, kMostFragments + kMostFragmentsOfPacket> fragments;
  std::array<Lanes<float>, kTileBlocks> spreads;
  std::array<Setup, kMostSetups> setups;
};

/// The index, row by row, of a block's first sample.
constexpr uint32_t first_sample_of(uint32_t block) {
  return (block / kBlocksAcross * kTileSide + block % kBlocksAcross) * kBlockSide;
}

/// A tile's place in the target's picture.
constexpr Rect pixels_under(const Rect& samples, int ssaa, const Target& target) {
  return {target.viewport.x + samples.x / ssaa, target.viewport.y + samples.y / ssaa, samples.width / ssaa,
          samples.height / ssaa};
}

/// Fills the target's pixels under an empty tile.
void write_background(const ViewPlan& view, const Rect& samples, const Target& target);
/// Writes the tile's depths to the target, as distances.
void write_eye_depth(const Tile& tile, const Target& target);

}  // namespace x3drender::raster
