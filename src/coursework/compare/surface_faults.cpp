#include "coursework/compare/surface_faults.hpp"

#include <cmath>

#include "coursework/compare/picture.hpp"

namespace x3drender::marking {
namespace {

constexpr size_t kFewestScatteredDots = 16;
/// On a small surface speckles run together, and few stand alone.
constexpr size_t kFewestDotsIfRough = 6;
constexpr double kLeastRoughShare = 0.1;
/// With more of its pixels on ridges, a surface is textured or finely faceted, and sampling alone makes speckles.
constexpr double kMostDetailedShare = 0.04;
constexpr size_t kFewestShadedPixels = 16;
constexpr double kLeastShadedShare = 0.03;
constexpr int kFlatContrast = 2;

/// Where both pictures show a shape, away from its outline. Holes of a pixel or two do not count as outline.
Image common_interior(const Image& expected, const Image& actual) {
  const Rgb background = background_of(expected);
  Image interior = eroded(silhouette_of(expected, background), 2);
  const Image drawn = eroded(dilated(silhouette_of(actual, background), 1), 3);
  for (size_t i = 0; i < drawn.pixels.size(); ++i) interior.pixels[i] &= drawn.pixels[i];
  return interior;
}

/// Along how many of the four lines through a pixel it is a peak or a pit, by more than `height` on both sides.
/// That is none on a ramp or a step, three on a seam, and four for a dot. The pixel is not on the border.
int ridge_directions(const Image& rgb, int x, int y, int height) {
  int count = 0;
  for (const auto& [dx, dy] : {std::pair{1, 0}, std::pair{0, 1}, std::pair{1, 1}, std::pair{1, -1}}) {
    const uint8_t *before = rgb.at(x - dx, y - dy), *here = rgb.at(x, y), *after = rgb.at(x + dx, y + dy);
    bool ridge = false;
    for (size_t c = 0; c < 3; ++c) {
      ridge =
          ridge || here[c] - std::max(before[c], after[c]) > height || std::min(before[c], after[c]) - here[c] > height;
    }
    count += ridge ? 1 : 0;
  }
  return count;
}

/// Samples that fall exactly on a shared edge come at even spaces along it, and such a seam is forgiven.
bool is_in_dotted_line(const Image& dots, size_t pixel) {
  constexpr int kWidestSpacing = 12;
  const int x = static_cast<int>(pixel % dots.width), y = static_cast<int>(pixel / dots.width);
  const auto is_dot = [&](int column, int row) {
    return column >= 0 && column < dots.width && row >= 0 && row < dots.height && *dots.at(column, row) != 0;
  };
  bool found = false;
  for_neighbours(dots, pixel, kWidestSpacing, [&](size_t other, int dx, int dy) {
    if (other == pixel || dots.pixels[other] == 0) return;
    found = found || is_dot(x - dx, y - dy) || is_dot(x + 2 * dx, y + 2 * dy);
  });
  return found;
}

}  // namespace

Image find_speckles(const Image& expected, const Image& actual, int tolerance) {
  const int height = std::max(tolerance * 3 / 5, 1);
  const Image interior = common_interior(expected, actual);
  Image none(expected.width, expected.height, 1);
  const auto ridges_of = [&](const Image& rgb, const Image& where, int least_height, int directions) {
    Image ridges = none;
    for (int y = 1; y + 1 < rgb.height; ++y) {
      for (int x = 1; x + 1 < rgb.width; ++x)
        *ridges.at(x, y) = *where.at(x, y) != 0 && ridge_directions(rgb, x, y, least_height) >= directions ? 1 : 0;
    }
    return ridges;
  };
  Image rough = ridges_of(actual, interior, height, 2);
  if (count_set(rough) < kFewestDotsIfRough) return none;
  const Image detail = ridges_of(expected, interior, height / 2, 2);
  const auto area = static_cast<double>(count_set(interior));
  if (static_cast<double>(count_set(detail)) > kMostDetailedShare * area) return none;

  // Next to an edge or a detail of the expected picture, a dot may be no more than that edge, sampled otherwise.
  const Image near_detail = dilated(detail, 2), contrast = local_contrast(expected, 1);
  for (size_t i = 0; i < rough.pixels.size(); ++i) {
    if (near_detail.pixels[i] != 0 || contrast.pixels[i] > 3 * kDefaultTolerance) rough.pixels[i] = 0;
  }
  Image dots = ridges_of(actual, rough, height, 4);
  if (count_set(dots) >= kFewestDotsIfRough && static_cast<double>(count_set(rough)) >= kLeastRoughShare * area)
    return rough;
  size_t scattered = 0;
  for (size_t i = 0; i < dots.pixels.size(); ++i)
    scattered += dots.pixels[i] != 0 && !is_in_dotted_line(dots, i) ? 1 : 0;
  // Among many dots, nearly each is in line with two others by chance; but lines cannot hold so many.
  const bool crowded = static_cast<double>(count_set(dots)) > kFewestScatteredDots + std::sqrt(area) * 2;
  return scattered >= kFewestScatteredDots || crowded ? dots : none;
}

Image find_false_shading(const Image& expected, const Image& actual, int tolerance) {
  const Image interior = common_interior(expected, actual);
  const Image wanted_contrast = local_contrast(expected, 2), drawn_contrast = local_contrast(actual, 1);
  Image off(expected.width, expected.height, 1);
  std::array<size_t, 3> brighter{}, darker{};
  for (size_t i = 0; i < off.pixels.size(); ++i) {
    if (interior.pixels[i] == 0 || std::max(wanted_contrast.pixels[i], drawn_contrast.pixels[i]) > kFlatContrast)
      continue;
    for (size_t c = 0; c < 3; ++c) {
      const int difference = actual.pixels[3 * i + c] - expected.pixels[3 * i + c];
      if (2 * std::abs(difference) <= tolerance) continue;
      ++(difference > 0 ? brighter : darker)[c];
      off.pixels[i] = 1;
    }
  }
  const size_t fewest =
      std::max(kFewestShadedPixels, static_cast<size_t>(kLeastShadedShare * static_cast<double>(count_set(interior))));
  for (size_t c = 0; c < 3; ++c) {
    if (std::min(brighter[c], darker[c]) >= fewest) return off;
  }
  return {expected.width, expected.height, 1};
}

}  // namespace x3drender::marking
