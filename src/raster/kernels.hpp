// The vector code, compiled once for each instruction set and chosen at run time.
#pragma once

#include <span>
#include <string_view>

#include "raster/primitive_assembly.hpp"

namespace x3drender::raster {

struct Tile;

struct Kernels {
  /// Transforms, clips, divides, maps to the screen, culls and bins the primitives of some clusters.
  void (*bin_clusters)(const DrawPlan& plan, std::span<const Cluster> clusters, const SampleGrid& grid,
                       PrimitiveAssembler& assembler, BinWriter& bins);
  /// Covers, depth-tests, shades, blends and resolves the tile's samples into the target.
  void (*draw_tile)(std::span<const BinItem* const> bin, const Target& target, Tile& tile);
};

/// `simd` is one of `simd_targets()`, or empty for the best. Throws `UsageError` for any other.
Kernels choose_kernels(std::string_view simd);

}  // namespace x3drender::raster
