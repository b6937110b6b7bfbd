// What rasterization leaves for shading: triangles set up over a tile, and the samples where they show.
// From here on a "triangle" is any lane of a packet, be it a line or a point.
#pragma once

#include <array>
#include <cstdint>

#include "raster/packet.hpp"
#include "raster/sample_grid.hpp"

namespace x3drender::raster {

struct DepthPlanes {
  Planes<float> plane;
  Lanes<float> nearest, farthest;  // of the corners
  Lanes<float> error;              // see kernels/depth_test
};

/// A packet's triangles as one tile sees them.
struct Setup {
  DepthPlanes depth;
  Lanes<int32_t> stamp;
  /// A face's slope, in depth for each sample, or minus a stroke's radius in samples. So a product of two is negative
  /// only for a stroke and a face.
  Lanes<float> spread;
  /// Divided by `weight`, these are the perspective-correct barycentrics of the primitive's corners 1 and 2.
  std::array<Planes<float>, 2> barycentrics;
  Planes<float> weight;  // in proportion to 1/w, and at most 1
  Lanes<uint32_t> primitive;
  const DrawPlan* plan;
  uint32_t lanes;       // a bit for each that may show in the tile
  uint32_t back_faces;  // likewise
};

/// The samples of one block where one triangle passed the depth test.
struct Fragment {
  uint16_t triangle;  // its setup's index times 16, plus its lane
  uint16_t block;
  uint16_t samples;  // a bit each, row by row
  uint16_t batch_offset;
};

/// For each multisample, a bit for each sample of a block.
using MultisampleMasks = std::array<uint16_t, kMostMultisamples>;

/// What a fragment has besides under multisampling. It shows at a sample if it does at any of its multisamples.
struct Multisamples {
  MultisampleMasks masks;
  /// For each sample, the sums over the multisamples that the triangle covers: 16 + x in bits 0 to 5, 16 + y in bits
  /// 6 to 11, and their number above. Their mean is within the triangle, which the pixel's centre may not be.
  std::array<uint16_t, kBlockSamples> centroids;
};

}  // namespace x3drender::raster
