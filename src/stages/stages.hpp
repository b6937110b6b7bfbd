// The stages, in their order, and what each hands to the next. chain.cpp calls them.
#pragma once

#include "stages/draw_call.hpp"
#include "x3drender/clipping.hpp"
#include "x3drender/image.hpp"

namespace x3drender::stages {

struct ProjectedVertex {
  Vec4 position;  // normalised device coordinates after the divide; grid cells after the screen stage
  double inverse_w = 1;
  Vec3 barycentric;  // its share of each of the primitive's corners. Clipping makes vertices that are mixtures
};

struct Depth {
  double z = Box3::kInfinity;  // NDC: -1 at the near plane, 1 at the far one
  double error = 0;            // either way
  double slope = 0;            // the most that z changes from a cell to its neighbour
  double stroke_radius = 0;    // of a line or a point, in cells
};

/// One primitive in one cell of the grid: what is shaded once.
struct Fragment {
  std::vector<std::pair<size_t, Depth>> samples;  // those where it shows, by their places in the sample buffer
  Vec3 barycentric;
  Vec3 barycentric_per_x, barycentric_per_y;  // how fast they change from cell to cell
};

/// The samples of some of a picture's pixels. Supersampling (SSAA) cuts each pixel into a grid of `ssaa` x `ssaa`
/// cells, which are shaded apart. Multisampling (MSAA) gives each cell `msaa` samples, which share their shading.
struct SampleBuffer {
  struct Shaded {
    size_t sample = 0;
    size_t order = 0;  // of drawing
    Depth depth;
    Rgba color;
  };
  /// More than this many make `write` throw `std::length_error`. The caller can then ask for fewer pixels.
  static constexpr size_t kMostTransparent = size_t{1} << 21;

  SampleBuffer(int width, int height, int cells_a_side, int samples_a_cell, Rect pixels, Rgba background);
  int samples_per_pixel() const { return ssaa * ssaa * msaa; }
  /// The place of a cell's first sample. The pixels are row by row, and so are the cells within each.
  size_t first_sample(int64_t cell_x, int64_t cell_y) const;
  void write(const Fragment& fragment, Rgba color);

  int ssaa, msaa;
  Rect viewport;                    // the whole picture, in cells
  Rect scissor;                     // the part of it that is kept here
  std::vector<Shaded> opaque;       // the z-buffer: the nearest opaque fragment so far, or the background
  std::vector<Shaded> transparent;  // the A-buffer: they wait here until all are known
  size_t written = 0;
};

Vec4 to_world(Vec4 object, const Matrix4& world_from_object);
Vertex to_world(const Vertex& object, const Matrix4& world_from_object);
Vec4 to_eye(Vec4 world, const Viewer& viewer);
Vec4 to_clip(Vec4 eye, const Viewer& viewer);

/// The side that a primitive shows. A line, a point and a triangle seen edge-on have neither.
enum class Facing { kFront, kBack, kNeither };
Facing facing(std::span<const Vec4> clip_corners, const DrawCall& call);
bool is_culled(Facing side, const DrawCall& call);
// The cutting itself is `clip_primitive`, in x3drender/clipping.hpp. These two give its last arguments.
/// How far to move the side planes out, so that a wide line or point just outside the picture can reach into it.
double guard_band(const DrawCall& call, const SampleBuffer& buffer);
/// Those of the call's own clip planes that cut a primitive, in clip space.
std::vector<Vec4> crossed_planes(std::span<const Vertex> world_corners, const DrawCall& call);

ProjectedVertex divide(const ClippedVertex& vertex);
ProjectedVertex to_screen(ProjectedVertex ndc, Rect viewport);

/// Of a depth that changes by `slope` from cell to cell.
double depth_error(double slope, double inverse_w, const DrawCall& call, const SampleBuffer& buffer);
/// The depth test, between two fragments in the order of their drawing.
bool lies_over(const Depth& later, const Depth& earlier);

using FragmentSink = std::function<void(const Fragment&)>;
/// Hands on a fragment for each cell with a sample that the shape covers and the z-buffer does not hide. `shape` is
/// what clipping left of one primitive: a point, a line, a convex polygon or nothing.
void rasterize(std::span<const ProjectedVertex> shape, const DrawCall& call, const SampleBuffer& buffer,
               const FragmentSink& sink);

Rgba shade(const Fragment& fragment, const std::array<Vertex, 3>& world_corners, Facing side, const DrawCall& call);

/// The buffer's pixels, in RGBA.
Image resolve(SampleBuffer& buffer);

/// All of the above.
Image render(std::span<const DrawCall> calls, SampleBuffer& buffer);

}  // namespace x3drender::stages
