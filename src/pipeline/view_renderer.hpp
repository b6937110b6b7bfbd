#pragma once

#include "core/warnings.hpp"
#include "pipeline/edge_cache.hpp"
#include "pipeline/view_setup.hpp"
#include "raster/rasterizer.hpp"
#include "world/world.hpp"

namespace x3drender::pipeline {

/// Draws planar views of worlds. Every picture goes through it, whether the world is a scene's or an edited copy.
class ViewRenderer {
 public:
  ViewRenderer(const Workers& workers, std::string_view simd) : workers_(workers), rasterizer_(workers, simd) {}

  const Workers& workers() const { return workers_; }

  void draw(const world::World& world, const raster::View& view, const raster::Target& target);
  /// A new RGB picture.
  Image draw(const world::World& world, const raster::View& view, int width, int height);

  // The two halves of `draw`, for views that share an eye.
  /// Nothing if the style leaves the world as it is.
  std::optional<world::World> styled(const world::World& world, const raster::View& view);
  void draw_as_it_is(const world::World& world, const raster::View& view, const raster::Target& target);

  Style style = Style::kShaded;
  Pipeline pipeline = Pipeline::kFast;
  // Both are summed over the calls.
  RenderStats stats;
  std::optional<Warnings> omissions;  // of the reference pipeline, once it has been used

 private:
  const Workers& workers_;
  raster::Rasterizer rasterizer_;
  EdgeCache edges_;
};

// styles.cpp

/// Replaces each surface with its edges, in black or white, whichever shows on the view's background, and removes the
/// backdrop. For hidden-line, the surfaces stay, in the background's colour, to hide what is behind them.
/// Silhouettes depend on where the eye is. The result has only what drawing needs: no placements, viewpoints or
/// sensors.
world::World line_drawing(const world::World& world, Style style, const raster::View& view, EdgeCache& edges,
                          const Workers& workers);

// reference.cpp

/// As `raster::Rasterizer::draw`. Each kind of thing that the chain leaves out gets one warning.
void draw_by_reference(const world::World& world, const raster::View& view, const raster::Target& target,
                       RenderStats& stats, Warnings& warnings);

// draw_panorama.cpp

/// Draws a view whose lens is not planar, by resampling perspective views, one for each patch. The target's depth
/// becomes the distance from the eye.
void draw_panorama(const View& view, ViewRenderer& view_renderer, const raster::Target& target);

}  // namespace x3drender::pipeline
