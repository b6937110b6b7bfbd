// Order-independent transparency (OIT): what is transparent over a tile's samples.
//
// Fragments mostly arrive from far to near and are blended as they come. A sample that gets one out of order is marked,
// and afterwards its fragments are drawn again into a fragment list, and sorted.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "raster/packet.hpp"
#include "raster/sample_grid.hpp"

namespace x3drender::raster {

/// All the fragments so far over one block.
struct BlendedBlock {
  std::array<Lanes<float>, 3> color;  // premultiplied
  Lanes<float> transmittance;         // the share of what lies behind that shows through
  Lanes<float> top_depth;             // of the last one laid on, as the z-buffer would have it
  Lanes<int32_t> top_stamp;
};

struct ListedFragment {
  uint32_t sample;            // block * 16 + lane
  float far_side, near_side;  // its depth, less and plus its error
  int32_t draw;               // grows in the file's order
  uint32_t arrival;           // likewise, within a draw
  std::array<float, 4> color;
};

class OitBuffer {
 public:
  std::array<BlendedBlock, kTileBlocks> blocks;
  std::array<uint32_t, kTileBlocks> fragment_counts;  // a block is valid only if this is not 0
  std::array<uint16_t, kTileBlocks> out_of_order;     // a bit for each sample
  std::vector<ListedFragment> fragment_list;

  /// The end of the longest run of blocks from `first` whose marked samples' fragments can be listed at once.
  size_t band_end(size_t first) const;
  /// Replaces the blend of each sample that has listed fragments by those in order of depth, and drops them.
  void blend_fragment_list();

 private:
  std::vector<ListedFragment> by_sample_;
};

}  // namespace x3drender::raster
