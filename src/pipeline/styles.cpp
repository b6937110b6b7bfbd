// Line drawings, made by editing the draws: the rasterizer knows nothing of them.
#include <map>

#include "geometry/edges.hpp"
#include "pipeline/view_renderer.hpp"
#include "raster/plan.hpp"

namespace x3drender::pipeline {
namespace {

/// A line's samples are up to a pixel from the edge that it stands for.
constexpr float kFillOffsetPixels = 1.5F;

/// The centre of projection: the point, perhaps at infinity, whose x, y and w in clip space are all zero.
Vec4 centre_of_projection(const Matrix4& clip_from_object) {
  const Vec4 x = clip_from_object.row(0);
  const Vec4 y = clip_from_object.row(1);
  const Vec4 w = clip_from_object.row(3);
  const Vec3 p = cross(y.xyz(), w.xyz()) * x.w + cross(w.xyz(), x.xyz()) * y.w + cross(x.xyz(), y.xyz()) * w.w;
  return {-p.x, -p.y, -p.z, dot(x.xyz(), cross(y.xyz(), w.xyz()))};
}

std::shared_ptr<const raster::Material> plain_material(geometry::Float3 color) {
  return std::make_shared<raster::Material>(raster::Material{.color = color, .vertex_colors = false});
}

class LineDrawing {
 public:
  LineDrawing(Style style, const raster::View& view, const Workers& workers)
      : style_(style), clip_from_world_(view.clip_from_eye * view.eye_from_world), workers_(workers) {
    // A transparent picture is most likely bound for a white page.
    const Color paper = view.background.a < 0.5F ? Color{1, 1, 1} : view.background;
    const float ink = 0.299F * paper.r + 0.587F * paper.g + 0.114F * paper.b < 0.5F ? 1 : 0;
    paper_ = plain_material({paper.r, paper.g, paper.b});
    ink_ = plain_material({ink, ink, ink});
  }

  /// Appends the draws that stand for `draw`.
  void redraw(raster::Draw draw, std::vector<raster::Draw>& draws) {
    draw.environment = clip_planes_only(draw.environment.get());
    draw.material = ink_;
    if (draw.mesh->mesh().primitive != geometry::Primitive::kTriangle) {
      draws.push_back(draw);
      return;
    }
    draw.faces = raster::Faces::kBoth;
    draw.stroke = {.size = draw.stroke.size};  // as the options ask for lines
    if (style_ == Style::kHiddenLine) {
      draws.push_back(draw);
      draws.back().material = paper_;
      draws.back().depth_offset_pixels = kFillOffsetPixels + (draw.stroke.size - 1) / 2;
    }
    add_rims(draw, draws);
    const Traced& traced = trace(*draw.mesh);
    const Vec4 object_eye = centre_of_projection(clip_from_world_ * draw.world_from_object);
    for (const auto& lines : {traced.lines, prepare(geometry::silhouette(traced.edges, object_eye))}) {
      draw.mesh = lines;
      if (lines != nullptr) draws.push_back(draw);
    }
  }

 private:
  struct Traced {
    geometry::Edges edges;
    std::shared_ptr<const raster::PreparedMesh> lines;
  };

  std::shared_ptr<const raster::PreparedMesh> prepare(geometry::Mesh lines) const {
    return lines.indices.empty() ? nullptr : std::make_shared<raster::PreparedMesh>(std::move(lines), workers_);
  }

  /// A rim lies in its own clip plane, where rounding would cut it to bits, so only the other planes act on it.
  void add_rims(const raster::Draw& draw, std::vector<raster::Draw>& draws) const {
    const std::vector<Vec4>& planes = draw.environment->world_clip_planes;
    for (size_t i = 0; i < planes.size(); ++i) {
      raster::Draw rim = draw;
      rim.mesh = prepare(geometry::section(draw.mesh->mesh(), raster::pull_back(planes[i], draw.world_from_object)));
      if (rim.mesh == nullptr) continue;
      raster::Environment others{.world_clip_planes = planes};
      others.world_clip_planes.erase(others.world_clip_planes.begin() + i);
      rim.environment = std::make_shared<raster::Environment>(std::move(others));
      draws.push_back(std::move(rim));
    }
  }

  const Traced& trace(const raster::PreparedMesh& mesh) {
    const auto [place, is_new] = traced_.try_emplace(&mesh);
    if (is_new) {
      place->second.edges = geometry::find_edges(mesh.mesh(), style_ == Style::kWireframe);
      place->second.lines = prepare(place->second.edges.lines);
    }
    return place->second;
  }

  std::shared_ptr<const raster::Environment> clip_planes_only(const raster::Environment* environment) {
    std::shared_ptr<const raster::Environment>& plain = environments_[environment];
    if (!plain)
      plain = std::make_shared<raster::Environment>(
          raster::Environment{.world_clip_planes = environment->world_clip_planes});
    return plain;
  }

  Style style_;
  Matrix4 clip_from_world_;
  const Workers& workers_;
  std::shared_ptr<const raster::Material> paper_, ink_;
  std::map<const raster::PreparedMesh*, Traced> traced_;
  std::map<const raster::Environment*, std::shared_ptr<const raster::Environment>> environments_;
};

}  // namespace

void apply_style(Style style, const raster::View& view, const Workers& workers, world::World& world) {
  if (style == Style::kShaded) return;
  LineDrawing drawing(style, view, workers);
  std::vector<raster::Draw> draws;
  std::vector<world::DrawSource> sources;
  for (size_t i = 0; i < world.draws.size(); ++i) {
    const raster::Draw& draw = world.draws[i];
    world::DrawSource source = world.sources[i];
    if (draw.space == raster::Space::kBackdrop || source.extra || draw.is_invisible()) continue;
    drawing.redraw(draw, draws);
    for (; sources.size() < draws.size(); source.extra = true) sources.push_back(source);
  }
  world.draws = std::move(draws);
  world.sources = std::move(sources);
}

}  // namespace x3drender::pipeline
