#include "raster/primitive_assembly.hpp"

namespace x3drender::raster {
namespace {

/// Rounds a coordinate, and keeps it within the span that the tiles' arithmetic allows.
int32_t snap(double fixed, double center) {
  constexpr double kReach = kWidestSpan / 2.0 - 1;
  return static_cast<int32_t>(std::lrint(std::clamp(fixed, center - kReach, center + kReach)));
}

template <class T>
void repeat_last(Lanes<T>& lanes, size_t count) {
  std::fill(lanes.begin() + count, lanes.end(), lanes[count - 1]);
}

}  // namespace

void PrimitiveAssembler::begin_draw(const DrawPlan& plan, const ViewPlan& view, BinWriter& bins) {
  plan_ = &plan;
  grid_ = &view.grid;
  bins_ = &bins;
  packet_ = nullptr;
  clip_planes_.clear();
  if (plan.space != Space::kWorld) return;
  for (const Vec4& plane : plan.environment->world_clip_planes) {
    clip_planes_.push_back(pull_back(plane, view.world_from_clip));
  }
}

void PrimitiveAssembler::clip_and_project(uint32_t primitive) {
  const geometry::Mesh& mesh = *plan_->mesh;
  const size_t count = mesh.corners_per_primitive();
  std::array<Vec4, 3> clip;
  for (size_t k = 0; k < count; ++k) {
    clip[k] = plan_->clip_from_local * as_point(to_doubles(mesh.positions[mesh.indices[count * primitive + k]]));
  }
  if (clip_primitive({clip.data(), count}, clipped_, grid_->guard_band, clip_planes_) == ClipResult::kClipped) {
    ++bins_->clipped_count;
  }
  corners_.clear();
  for (const ClippedVertex& vertex : clipped_) {
    const Vec4 fixed = grid_->fixed_from_ndc * homogeneous_divide(vertex.clip);
    const double depth = (plan_->perspective ? 1 : dot(kParallelDepthRow, vertex.clip)) / vertex.clip.w;
    // Rounding can leave a cut of astronomical numbers at or behind the eye.
    if (vertex.clip.w > 0 && is_finite(Vec3{fixed.x, fixed.y, depth})) {
      corners_.push_back({fixed.x, fixed.y, std::clamp(depth, 0.0, 1e25), vertex.weights});
    }
  }
}

void PrimitiveAssembler::add_cut_triangle(uint32_t primitive, const std::array<ScreenVertex, 3>& projected) {
  clip_and_project(primitive);
  for (Corner& corner : corners_) {
    for (int k = 0; k < 3; ++k) {
      if (corner.barycentrics[k] != 1 || projected[k].outside != 0) continue;
      corner = {1.0 * projected[k].x, 1.0 * projected[k].y, projected[k].depth, corner.barycentrics};
    }
  }
  for (size_t k = 2; k < corners_.size(); ++k) {
    add_triangle(primitive, {corners_.data(), &corners_[k - 1], &corners_[k]}, plan_->faces);
  }
}

PrimitiveAssembler::Corner PrimitiveAssembler::between(const Corner& from, const Corner& to,
                                                       double screen_fraction) const {
  const double depth = std::lerp(from.depth, to.depth, screen_fraction);
  const double t = plan_->perspective && depth > 0 ? screen_fraction * to.depth / depth : screen_fraction;
  return {std::lerp(from.x, to.x, screen_fraction),
          std::lerp(from.y, to.y, screen_fraction),
          depth,
          {std::lerp(from.barycentrics[0], to.barycentrics[0], t),
           std::lerp(from.barycentrics[1], to.barycentrics[1], t), 0}};
}

void PrimitiveAssembler::add_line(uint32_t primitive) {
  clip_and_project(primitive);
  if (corners_.size() != 2) return;
  const Corner from = corners_[0];
  const Corner to = corners_[1];
  const Stroke& stroke = plan_->draw->stroke;
  const double pixel = 1.0 * grid_->ssaa * grid_->one();
  const Vec3 delta{to.x - from.x, to.y - from.y, 0};
  const double major = std::max(std::abs(delta.x), std::abs(delta.y));

  // A thin line is one pixel thick along its minor axis, so it lights the pixels that a DDA would. A wide one is a
  // rectangle. Both reach half a pixel past their ends, to take in the end pixels.
  const Vec3 step = major > 0 ? delta / major : Vec3{1, 0, 0};
  const Vec3 side = stroke.size > 1                        ? normalized({-step.y, step.x, 0}) * stroke.size
                    : std::abs(step.x) >= std::abs(step.y) ? Vec3{0, 1, 0}
                                                           : Vec3{1, 0, 0};
  const bool exact_ends = stops_at_its_ends(*plan_, *grid_);
  const double reach = exact_ends ? 0 : pixel / 2;
  const Vec2 along{step.x * reach, step.y * reach};
  const Vec2 across{side.x * pixel / 2, side.y * pixel / 2};
  if (stroke.dashes == 0xFFFFFFFF || major < pixel) return add_dash(primitive, from, to, along, across);

  const auto last = static_cast<int>(std::min<double>(major, kWidestSpan) / pixel);
  const auto is_drawn = [&](int i) { return i <= last && (stroke.dashes >> (i % 32) & 1) != 0; };
  for (int i = 0; i <= last; ++i) {
    if (!is_drawn(i)) continue;
    const int first = i;
    while (is_drawn(i + 1)) ++i;
    add_dash(primitive, between(from, to, first * pixel / major), between(from, to, i * pixel / major), along, across);
  }
}

void PrimitiveAssembler::add_dash(uint32_t primitive, const Corner& from, const Corner& to, Vec2 along, Vec2 across) {
  const auto moved = [&](const Corner& end, double forward, double sideways) {
    return Corner{end.x + forward * along.x + sideways * across.x + kStrokeNudge,
                  end.y + forward * along.y + sideways * across.y + kStrokeNudge, end.depth, end.barycentrics};
  };
  const std::array corners{moved(from, -1, -1), moved(to, 1, -1), moved(to, 1, 1), moved(from, -1, 1)};
  add_triangle(primitive, {corners.data(), &corners[1], &corners[2]}, Faces::kBoth);
  add_triangle(primitive, {corners.data(), &corners[2], &corners[3]}, Faces::kBoth);
}

void PrimitiveAssembler::add_triangle(uint32_t primitive, const std::array<const Corner*, 3>& corners, Faces faces) {
  std::array<int32_t, 3> x{};
  std::array<int32_t, 3> y{};
  for (int k = 0; k < 3; ++k) {
    x[k] = snap(corners[k]->x, grid_->fixed_from_ndc(0, 3));
    y[k] = snap(corners[k]->y, grid_->fixed_from_ndc(1, 3));
  }
  const int64_t area = int64_t{x[1] - x[0]} * (y[2] - y[0]) - int64_t{y[1] - y[0]} * (x[2] - x[0]);
  const Faces side = (area > 0) == plan_->mirrored ? Faces::kFront : Faces::kBack;
  const Span2 samples = samples_under(x, y, *grid_);
  if (area == 0 || (faces != Faces::kBoth && faces != side)) return;
  if (samples.min_x > samples.max_x || samples.min_y > samples.max_y) return;

  if (packet_ == nullptr) {
    packet_ = &bins_->new_packet();
    barycentrics_ = &bins_->new_barycentrics();
    packet_->plan = plan_;
    packet_->barycentrics = barycentrics_;
    packet_->shape = ScreenShape::kTriangle;
    lane_count_ = 0;
    packet_samples_ = samples;
  }
  const size_t lane = lane_count_++;
  packet_->primitive[lane] = primitive;
  for (int k = 0; k < 3; ++k) {
    packet_->x[k][lane] = x[k];
    packet_->y[k][lane] = y[k];
    packet_->depth[k][lane] = static_cast<float>(corners[k]->depth);
    for (int j = 0; j < 3; ++j) (*barycentrics_)[k][j][lane] = static_cast<float>(corners[k]->barycentrics[j]);
  }
  packet_samples_ = {std::min(packet_samples_.min_x, samples.min_x), std::min(packet_samples_.min_y, samples.min_y),
                     std::max(packet_samples_.max_x, samples.max_x), std::max(packet_samples_.max_y, samples.max_y)};
  if (lane_count_ == kPacketLanes) flush();
}

void PrimitiveAssembler::flush() {
  if (packet_ == nullptr) return;
  repeat_last(packet_->primitive, lane_count_);
  for (int k = 0; k < 3; ++k) {
    repeat_last(packet_->x[k], lane_count_);
    repeat_last(packet_->y[k], lane_count_);
    repeat_last(packet_->depth[k], lane_count_);
    for (int j = 0; j < 3; ++j) repeat_last((*barycentrics_)[k][j], lane_count_);
  }
  packet_->lanes = (1U << lane_count_) - 1;
  bins_->add(*packet_, packet_samples_);
  packet_ = nullptr;
}

}  // namespace x3drender::raster
