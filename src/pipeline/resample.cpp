// A box filter, one to two texels wide, for four pixels at a time. The compiler's own 128-bit vectors are enough for
// it, and every processor has those, so there is one version and one result.
#include "pipeline/resample.hpp"

#include <bit>
#include <cstring>

#include "geometry/vectors.hpp"
#include "x3drender/transforms.hpp"

namespace x3drender::pipeline {
namespace {

using Float32x4 [[gnu::vector_size(16)]] = float;
using Int32x4 [[gnu::vector_size(16)]] = int32_t;
using Uint16x8 [[gnu::vector_size(16)]] = uint16_t;

constexpr int kPixelsAtOnce = 4;
constexpr int kTaps = 3;  // each way
constexpr int kTexelsLoaded = 4;
constexpr int kTexelBytes = 4;
constexpr size_t kPixelsPerTask = 1 << 14;

/// NaN gives `low`.
Float32x4 clamp_lanes(Float32x4 values, float low, float high) {
  const Float32x4 lows = Float32x4{} + low, highs = Float32x4{} + high;
  values = values > lows ? values : lows;
  return values < highs ? values : highs;
}

/// The texels under four boxes, along one axis.
struct BoxTaps {
  Int32x4 first;
  Uint16x8 weights[kTaps];  // in 256ths, each twice over, to suit a pixel's two halves
};

/// The sizes of four boxes along one axis.
class BoxWidths {
 public:
  BoxWidths(Float32x4 slope, int texels)
      : width_(clamp_lanes(slope, 1, kTaps - 1)),
        weight_per_texel_(256 / width_),
        last_start_(static_cast<float>(texels - kTexelsLoaded)) {}

  void find_taps(Float32x4 center, BoxTaps& taps) const {
    const Float32x4 start = clamp_lanes(center - width_ * 0.5F, 0, last_start_);
    taps.first = __builtin_convertvector(start, Int32x4);
    const Float32x4 in_first = __builtin_convertvector(taps.first + 1, Float32x4) - start;
    const Float32x4 in_last = width_ - 1 - in_first;
    taps.weights[0] = weight_of(in_first);
    taps.weights[2] = weight_of(in_last > 0 ? in_last : Float32x4{});
    taps.weights[1] = 256 - taps.weights[0] - taps.weights[2];
  }

 private:
  Uint16x8 weight_of(Float32x4 overlap) const {
    const Int32x4 weight = __builtin_convertvector(overlap * weight_per_texel_ + 0.5F, Int32x4);
    return std::bit_cast<Uint16x8>(weight | weight << 16);
  }

  Float32x4 width_, weight_per_texel_;
  float last_start_;
};

/// The even and the odd bytes of four RGBA pixels, with room for weights that add up to 256.
struct WideChannels {
  static WideChannels of(Int32x4 pixels) {
    return {std::bit_cast<Uint16x8>(pixels) & 255, std::bit_cast<Uint16x8>(pixels) >> 8};
  }
  static WideChannels mean(WideChannels a, WideChannels b, WideChannels c, const Uint16x8* weights) {
    return {(a.even * weights[0] + b.even * weights[1] + c.even * weights[2] + 128) >> 8,
            (a.odd * weights[0] + b.odd * weights[1] + c.odd * weights[2] + 128) >> 8};
  }

  Uint16x8 even, odd;
};

inline Uint16x8 box_filter(const uint8_t* texels, size_t row_bytes, const BoxTaps& across, const BoxTaps& down) {
  std::array<const uint8_t*, kPixelsAtOnce> corners{};
  for (int lane = 0; lane < kPixelsAtOnce; ++lane)
    corners[lane] = texels + down.first[lane] * row_bytes + across.first[lane] * kTexelBytes;
  std::array<WideChannels, kTaps> rows;
  for (int y = 0; y < kTaps; ++y) {
    Int32x4 runs[kPixelsAtOnce];
    for (int lane = 0; lane < kPixelsAtOnce; ++lane) std::memcpy(&runs[lane], corners[lane] + y * row_bytes, 16);
    // Transposed, so that a vector holds the same tap of each pixel.
    const Int32x4 left_01 = __builtin_shufflevector(runs[0], runs[1], 0, 4, 1, 5);
    const Int32x4 left_23 = __builtin_shufflevector(runs[2], runs[3], 0, 4, 1, 5);
    const Int32x4 right_01 = __builtin_shufflevector(runs[0], runs[1], 2, 6, 3, 7);
    const Int32x4 right_23 = __builtin_shufflevector(runs[2], runs[3], 2, 6, 3, 7);
    rows[y] =
        WideChannels::mean(WideChannels::of(__builtin_shufflevector(left_01, left_23, 0, 1, 4, 5)),
                           WideChannels::of(__builtin_shufflevector(left_01, left_23, 2, 3, 6, 7)),
                           WideChannels::of(__builtin_shufflevector(right_01, right_23, 0, 1, 4, 5)), across.weights);
  }
  const WideChannels whole = WideChannels::mean(rows[0], rows[1], rows[2], down.weights);
  return whole.even | whole.odd << 8;
}

/// The colour of one lane's box, where the texels count by their alpha.
void filter_translucent(const Image& picture, const BoxTaps& across, const BoxTaps& down, int lane, uint8_t* pixel) {
  std::array<uint64_t, 3> sums{};
  uint64_t total = 0;
  for (int y = 0; y < kTaps; ++y) {
    for (int x = 0; x < kTaps; ++x) {
      const uint8_t* texel = picture.at(across.first[lane] + x, down.first[lane] + y);
      const uint64_t weight = across.weights[x][2 * lane] * down.weights[y][2 * lane] * texel[3];
      for (int c = 0; c < 3; ++c) sums[c] += weight * texel[c];
      total += weight;
    }
  }
  for (int c = 0; c < 3; ++c) pixel[c] = pixel[3] > 0 && total > 0 ? (sums[c] + total / 2) / total : 0;
}

void store_pixels(const uint8_t* rgba, size_t count, int channels, uint8_t* pixels) {
  // Each pixel but the last may spill into the next.
  for (size_t x = 0; x + 1 < count; ++x) std::memcpy(pixels + x * channels, rgba + x * kTexelBytes, kTexelBytes);
  std::memcpy(pixels + (count - 1) * channels, rgba + (count - 1) * kTexelBytes, channels);
}

/// To homogeneous coordinates: (x / z, y / z) is in texels from the picture's top left.
Matrix4 texel_from_eye(const Patch& patch) {
  const double x_scale = patch.width / patch.window.width();
  const double y_scale = patch.height / patch.window.height();
  const Matrix4 texel_from_patch{{{{x_scale, 0, x_scale * patch.window.left, 0},
                                   {0, -y_scale, -y_scale * patch.window.top, 0},
                                   {0, 0, -1, 0},
                                   {0, 0, 0, 1}}}};
  return texel_from_patch * patch.patch_from_eye;
}

/// The terms of four columns, in a patch's homogeneous coordinates.
struct ColumnTerms {
  Float32x4 x, y, z;
  Float32x4 x_slope, z_slope;
};

struct TexelPlaces {
  Float32x4 x, y, inverse_z;
};

class PatchFilter {
 public:
  PatchFilter(const PixelDirections& directions, const Patch& patch, const Image& picture)
      : directions_(directions),
        area_(patch.pixels),
        picture_(picture),
        texel_from_eye_(texel_from_eye(patch)),
        middle_row_(directions.rows[area_.y + area_.height / 2].value),
        columns_((area_.width + kPixelsAtOnce - 1) / kPixelsAtOnce) {
    // The middle row's term goes with the columns', so that no large floats have to cancel.
    for (int x = 0; x < std::ssize(columns_) * kPixelsAtOnce; ++x) {
      const PixelDirections::Term& term = directions.columns[area_.x + std::min(x, area_.width - 1)];
      const Vec3 value = transform_direction(texel_from_eye_, term.value + middle_row_);
      const Vec3 slope = transform_direction(texel_from_eye_, term.slope);
      ColumnTerms& terms = columns_[x / kPixelsAtOnce];
      terms.x[x % kPixelsAtOnce] = static_cast<float>(value.x);
      terms.y[x % kPixelsAtOnce] = static_cast<float>(value.y);
      terms.z[x % kPixelsAtOnce] = static_cast<float>(value.z);
      terms.x_slope[x % kPixelsAtOnce] = static_cast<float>(slope.x);
      terms.z_slope[x % kPixelsAtOnce] = static_cast<float>(slope.z);
    }
  }

  void filter_row(int row, int channels, uint8_t* pixels) const {
    const PixelDirections::Term& term = directions_.rows[area_.y + row];
    const geometry::Float3 value = geometry::narrow(transform_direction(texel_from_eye_, term.value - middle_row_));
    const geometry::Float3 slope = geometry::narrow(transform_direction(texel_from_eye_, term.slope));
    // In separate short loops, the processor overlaps one group's divisions and loads with the next's.
    constexpr size_t kGroupsInRun = 8;
    std::array<BoxTaps, kGroupsInRun> across, down;
    std::array<uint8_t, kGroupsInRun * sizeof(Uint16x8)> colors;
    for (size_t first = 0; first < columns_.size(); first += kGroupsInRun) {
      const size_t groups = std::min(kGroupsInRun, columns_.size() - first);
      const auto place = [&](const ColumnTerms& terms) {
        const Float32x4 inverse_z = 1 / (terms.z + value[2]);
        return TexelPlaces{(terms.x + value[0]) * inverse_z, (terms.y + value[1]) * inverse_z, inverse_z};
      };
      // A pixel's size in texels is the derivative of that quotient. It changes little along a run.
      const ColumnTerms& middle = columns_[first + groups / 2];
      const TexelPlaces at = place(middle);
      const BoxWidths widths((middle.x_slope - at.x * middle.z_slope) * at.inverse_z, picture_.width);
      const BoxWidths heights((slope[1] - at.y * slope[2]) * at.inverse_z, picture_.height);
      for (size_t i = 0; i < groups; ++i) {
        const TexelPlaces centers = place(columns_[first + i]);
        widths.find_taps(centers.x, across[i]);
        heights.find_taps(centers.y, down[i]);
      }
      for (size_t i = 0; i < groups; ++i) {
        const Uint16x8 group = box_filter(picture_.pixels.data(), picture_.width * kTexelBytes, across[i], down[i]);
        std::memcpy(&colors[i * sizeof group], &group, sizeof group);
      }
      const size_t count = std::min(groups * kPixelsAtOnce, area_.width - first * kPixelsAtOnce);
      for (size_t x = 0; x < count && channels == kTexelBytes; ++x) {
        uint8_t* color = &colors[x * kTexelBytes];
        if (color[3] != 255)
          filter_translucent(picture_, across[x / kPixelsAtOnce], down[x / kPixelsAtOnce], x % kPixelsAtOnce, color);
      }
      store_pixels(colors.data(), count, channels, pixels + first * kPixelsAtOnce * channels);
    }
  }

 private:
  const PixelDirections& directions_;
  Rect area_;
  const Image& picture_;
  Matrix4 texel_from_eye_;
  Vec3 middle_row_;
  std::vector<ColumnTerms> columns_;
};

template <class Body>
void for_each_row(Rect area, const Workers& workers, const Body& body) {
  workers.for_ranges(area.height, kPixelsPerTask / area.width + 1, [&](size_t begin, size_t end) {
    for (size_t row = begin; row < end; ++row) body(static_cast<int>(row));
  });
}

}  // namespace

void resample_colors(const PixelDirections& directions, const Patch& patch, const Image& picture,
                     const raster::Target& target, const Workers& workers) {
  const Rect area = patch.pixels;
  const size_t channels = target.image->channels;
  const auto row_start = [&](int row) {
    return target.image->at(target.viewport.x + area.x, target.viewport.y + area.y + row);
  };
  // Most of the patches around a lone model show only the background.
  const uint8_t* texels = picture.pixels.data();
  if (std::memcmp(texels, texels + kTexelBytes, picture.pixels.size() - kTexelBytes) == 0) {
    for (int x = 0; x < area.width; ++x) std::memcpy(row_start(0) + x * channels, texels, channels);
    for (int row = 1; row < area.height; ++row) std::memcpy(row_start(row), row_start(0), area.width * channels);
    return;
  }
  const PatchFilter filter(directions, patch, picture);
  for_each_row(area, workers, [&](int row) { filter.filter_row(row, target.image->channels, row_start(row)); });
}

void resample_depths(const PixelDirections& directions, const Patch& patch, std::span<const float> eye_depth,
                     const raster::Target& target, const Workers& workers) {
  const Matrix4 to_texels = texel_from_eye(patch);
  const Window& window = patch.window;
  const Rect area = patch.pixels;
  for_each_row(area, workers, [&](int row) {
    const size_t top = target.viewport.y + area.y + row;
    float* distances = &target.eye_depth[top * target.image->width + target.viewport.x + area.x];
    for (int column = 0; column < area.width; ++column) {
      const Vec3 place = transform_direction(to_texels, directions.at(area.x + column, area.y + row));
      const int x = static_cast<int>(std::min(patch.width - 1.0, std::max(0.0, place.x / place.z)));
      const int y = static_cast<int>(std::min(patch.height - 1.0, std::max(0.0, place.y / place.z)));
      const Vec3 ray{window.left + (x + 0.5) / patch.width * window.width(),
                     window.top - (y + 0.5) / patch.height * window.height(), -1};
      distances[column] = eye_depth[y * patch.width + x] * static_cast<float>(length(ray));
    }
  });
}

}  // namespace x3drender::pipeline
