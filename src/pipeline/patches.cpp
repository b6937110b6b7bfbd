#include "pipeline/patches.hpp"

#include "camera/panorama.hpp"

namespace x3drender::pipeline {
namespace {

/// A patch's pixels to one of the panorama's, each way. Filtering blurs, so patches are drawn finer.
constexpr double kFineness = 1.375;
/// Pixels around the part of a patch that is used, so that the filter never reads past the edge: there is no seam.
constexpr int kPatchMargin = 3;
/// In the panorama's pixels. The first bounds memory; below the second, evenness is not worth another view.
constexpr int kLargestPatch = 2048;
constexpr int kSmallPatch = 16;
/// How much the size of the panorama's pixels may vary across a patch's picture.
constexpr double kMostUnevenness = 1.8;
/// How much larger than at its middle a patch's pixels may be on average, before its picture grows.
constexpr double kMostStretch = 1.5;

int middle_column(Rect pixels) { return pixels.x + pixels.width / 2; }
int middle_row(Rect pixels) { return pixels.y + pixels.height / 2; }

/// The plane at distance 1 that faces the middle of a rectangle of pixels.
class TangentPlane {
 public:
  TangentPlane(const PixelDirections& directions, Rect pixels) : directions_(directions), pixels_(pixels) {
    ahead_ = normalized(directions.at(middle_column(pixels), middle_row(pixels)));
    const Vec3 across = directions.columns[middle_column(pixels)].slope;
    up_ = normalized(cross(across / std::max(std::abs(across.x), std::abs(across.z)), ahead_));
    right_ = cross(ahead_, up_);
  }

  /// The longest step across the plane over the shortest, along a row or a column. Infinite if it misses the plane.
  double unevenness_of_row(int y) const {
    return unevenness(right_, pixels_.width, [&](int i) { return directions_.at(pixels_.x + i, y); });
  }
  double unevenness_of_column(int x) const {
    return unevenness(up_, pixels_.height, [&](int i) { return directions_.at(x, pixels_.y + i); });
  }

  Patch patch() const {
    const Box3 used = used_part();
    // Where rows or columns bend on the plane, the box around them is larger than their number suggests.
    const double step = step_at_middle();
    const auto texels = [](int pixels, double spanned) {
      return static_cast<int>(
          std::ceil(std::fmin(std::fmax(pixels, spanned / kMostStretch), kLargestPatch) * kFineness));
    };
    const int width = texels(pixels_.width, used.size().x / step);
    const int height = texels(pixels_.height, used.size().y / step);
    const Vec2 margin{kPatchMargin * used.size().x / width, kPatchMargin * used.size().y / height};
    Matrix4 patch_from_eye;
    for (int c = 0; c < 3; ++c) {
      patch_from_eye(0, c) = right_[c];
      patch_from_eye(1, c) = up_[c];
      patch_from_eye(2, c) = -ahead_[c];
    }
    return {pixels_,
            patch_from_eye,
            {used.min.x - margin.x, used.max.x + margin.x, used.min.y - margin.y, used.max.y + margin.y},
            width + 2 * kPatchMargin,
            height + 2 * kPatchMargin};
  }

 private:
  /// The longer side, on the plane, of the pixel that it faces.
  double step_at_middle() const {
    const int x = middle_column(pixels_), y = middle_row(pixels_);
    const double distance = length(directions_.at(x, y));
    return std::max(std::abs(dot(directions_.columns[x].slope, right_)),
                    std::abs(dot(directions_.rows[y].slope, up_))) /
           distance;
  }

  template <class Direction>
  double unevenness(Vec3 axis, int count, const Direction& direction) const {
    constexpr int kMostSteps = 8;
    const int steps = std::min(kMostSteps, count - 1);
    double shortest = Box3::kInfinity, longest = 0, last_place = 0;
    for (int k = 0, last = 0; k <= steps && steps > 0; ++k) {
      const int pixel = (count - 1) * k / steps;
      const double distance = dot(direction(pixel), ahead_);
      if (distance <= 0) return Box3::kInfinity;
      const double place = dot(direction(pixel), axis) / distance;
      if (k > 0) {
        const double step = std::abs(place - last_place) / (pixel - last);
        shortest = std::min(shortest, step);
        longest = std::max(longest, step);
      }
      last = pixel;
      last_place = place;
    }
    return longest > 0 ? longest / shortest : 1;
  }

  /// Around the pixels of the rectangle's border, and so around them all.
  Box3 used_part() const {
    Box3 used;
    const auto extend = [&](int x, int y) {
      const Vec3 direction = directions_.at(x, y);
      const double distance = dot(direction, ahead_);
      const Vec3 center{dot(direction, right_) / distance, dot(direction, up_) / distance, 0};
      const Vec3 half{std::abs(dot(directions_.columns[x].slope, right_ - center.x * ahead_) / distance / 2),
                      std::abs(dot(directions_.rows[y].slope, up_ - center.y * ahead_) / distance / 2), 0};
      used.extend(Box3{center - half, center + half});
    };
    const int right = pixels_.x + pixels_.width - 1, bottom = pixels_.y + pixels_.height - 1;
    for (int x = pixels_.x; x <= right; ++x) {
      extend(x, pixels_.y);
      extend(x, bottom);
    }
    for (int y = pixels_.y; y <= bottom; ++y) {
      extend(pixels_.x, y);
      extend(right, y);
    }
    return used;
  }

  const PixelDirections& directions_;
  Rect pixels_;
  Vec3 right_, up_, ahead_;
};

enum class PatchCut { kNone, kIntoColumns, kIntoRows };

PatchCut cut_for(const TangentPlane& plane, Rect pixels) {
  const auto worse = [&](double across, double down) {
    across /= kMostUnevenness * (pixels.width < kSmallPatch ? 2 : 1);
    down /= kMostUnevenness * (pixels.height < kSmallPatch ? 2 : 1);
    return !(across > 1 || down > 1) ? PatchCut::kNone : across > down ? PatchCut::kIntoColumns : PatchCut::kIntoRows;
  };
  // The middle lines come first, since a side may be uneven only because it is far from the middle.
  PatchCut cut = worse(plane.unevenness_of_row(middle_row(pixels)), plane.unevenness_of_column(middle_column(pixels)));
  if (cut != PatchCut::kNone) return cut;
  cut = worse(std::max(plane.unevenness_of_row(pixels.y), plane.unevenness_of_row(pixels.y + pixels.height - 1)),
              std::max(plane.unevenness_of_column(pixels.x), plane.unevenness_of_column(pixels.x + pixels.width - 1)));
  // A long strip is uneven at its ends because it bends, and would be so however thin it were cut.
  if (cut == PatchCut::kIntoRows && pixels.width > 4 * pixels.height) return PatchCut::kIntoColumns;
  if (cut != PatchCut::kNone || std::max(pixels.width, pixels.height) <= kLargestPatch) return cut;
  return pixels.width > pixels.height ? PatchCut::kIntoColumns : PatchCut::kIntoRows;
}

void add_patches(const PixelDirections& directions, Rect pixels, std::vector<Patch>& patches) {
  const TangentPlane plane(directions, pixels);
  const PatchCut cut = cut_for(plane, pixels);
  if (cut == PatchCut::kNone) return patches.push_back(plane.patch());

  const bool into_columns = cut == PatchCut::kIntoColumns;
  const auto start = into_columns ? &Rect::x : &Rect::y;
  const auto size = into_columns ? &Rect::width : &Rect::height;
  // The subject is most often in the panorama's centre, and then only one view need draw it.
  const auto center = std::ssize(into_columns ? directions.columns : directions.rows) / 2;
  const bool holds_center = pixels.*start < center && center + 1 < pixels.*start + pixels.*size;
  const int parts = holds_center ? 3 : 2;
  for (int k = 0; k < parts; ++k) {
    Rect part = pixels;
    part.*start += pixels.*size * k / parts;
    part.*size = pixels.*size * (k + 1) / parts - pixels.*size * k / parts;
    add_patches(directions, part, patches);
  }
}

}  // namespace

PixelDirections::PixelDirections(const Lens& lens, int width, int height) {
  const auto direction = [&](double x, double y) {
    const Vec3 d = camera::panorama_direction(lens.kind, {x, y});
    // On a cylinder, rather than a sphere, the column and the row no longer multiply each other.
    return lens.kind == Lens::Kind::kEquirectangular ? d / std::hypot(d.x, d.z) : d;
  };
  const Vec2 step{lens.window.width() / width, -lens.window.height() / height};
  columns.reserve(width);
  for (int column = 0; column < width; ++column) {
    const double x = lens.window.left + (column + 0.5) * step.x;
    columns.push_back({direction(x, 0), 8 * (direction(x + step.x / 16, 0) - direction(x - step.x / 16, 0))});
  }
  rows.reserve(height);
  for (int row = 0; row < height; ++row) {
    const double y = lens.window.top + (row + 0.5) * step.y;
    rows.push_back(
        {direction(0, y) - direction(0, 0), 8 * (direction(0, y + step.y / 16) - direction(0, y - step.y / 16))});
  }
}

std::vector<Patch> split_into_patches(const PixelDirections& directions) {
  std::vector<Patch> patches;
  add_patches(directions, {0, 0, static_cast<int>(directions.columns.size()), static_cast<int>(directions.rows.size())},
              patches);
  return patches;
}

}  // namespace x3drender::pipeline
