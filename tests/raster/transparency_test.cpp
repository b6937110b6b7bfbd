// The A-buffer's several ways of sorting, against each sample's own layers sorted and summed.
#include <algorithm>

#include "raster/stage.hpp"
#include "support/catch.hpp"

namespace x3drender::test {
namespace {

/// A plane over all of a small picture, in `pixel_view`.
struct Sheet {
  Float3 z;  // at the origin, and its gain for each pixel across and down
  float red, alpha;

  double z_at(double x, double y) const { return z[0] + z[1] * x + z[2] * y; }
};

raster::Draw sheets_draw(const std::vector<Sheet>& sheets, float reach) {
  Mesh mesh = soup({});
  mesh.color_alpha = true;
  for (const Sheet& sheet : sheets) {
    for (const auto& [x, y] : {std::pair(-1.F, -1.F), std::pair(reach, -1.F), std::pair(-1.F, reach)}) {
      mesh.indices.push_back(mesh.positions.size());
      mesh.positions.push_back({x, y, static_cast<float>(sheet.z_at(x, y))});
      mesh.colors.values.push_back({sheet.red, 0, 0, sheet.alpha});
    }
  }
  return flat_draw(mesh, {});
}

double blended_red(std::vector<Sheet> sheets, double x, double y) {
  std::stable_sort(sheets.begin(), sheets.end(),
                   [&](const Sheet& a, const Sheet& b) { return a.z_at(x, y) < b.z_at(x, y); });
  double red = 0;
  for (const Sheet& sheet : sheets) red += (sheet.red - red) * sheet.alpha;
  return 255 * red;
}

/// The pixels that are more than rounding away from the sum, on the worst vector target.
int wrong_pixels(const std::vector<Sheet>& sheets, int width, int height) {
  std::vector<double> expected;
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) expected.push_back(blended_red(sheets, x + 0.5, y + 0.5));
  }
  const raster::Draw all = sheets_draw(sheets, static_cast<float>(width + height + 2));
  int worst = 0;
  for (const std::string& simd : simd_targets()) {
    const Drawn drawn = draw({all}, pixel_view(width, height), width, height, {1, simd});
    int wrong = 0;
    for (int i = 0; i < width * height; ++i)
      wrong += std::abs(drawn.rgb(i % width, i / width)[0] - expected[i]) > 0.7 ? 1 : 0;
    worst = std::max(worst, wrong);
  }
  return worst;
}

}  // namespace

TEST_CASE("sheets that cross at random, too many for a tile to keep at once, blend in each sample's order") {
  Dice dice(1);
  std::vector<Sheet> sheets(45);
  for (Sheet& sheet : sheets) sheet = {dice.in_box({-30, -0.2F, -0.2F}, {30, 0.2F, 0.2F}), dice.between(0, 1), 0.2F};
  // Where two sheets are within their errors of each other, the file's order stands instead.
  CHECK(wrong_pixels(sheets, 70, 66) < 70 * 66 / 100);
}

TEST_CASE("a fan of sheets, whose order turns round within one block, blends right on both sides") {
  std::vector<Sheet> sheets;
  for (int i = 0; i < 300; ++i) {
    const float slope = static_cast<float>(i * 77 % 300) / 100 - 1.5F;
    sheets.push_back({{-2 * slope, slope, 0}, slope > 1.2F ? 1.F : 0.F, 0.02F});
  }
  CHECK(wrong_pixels(sheets, 4, 4) == 0);
}

TEST_CASE("forty thousand shuffled sheets over one block blend in order") {
  std::vector<Sheet> sheets;
  for (int i = 0; i < 40'000; ++i) {
    const int rank = i * 7919 % 40'000;
    sheets.push_back({{static_cast<float>(rank) / 250 - 80, 0, 0}, rank > 39'000 ? 1.F : 0.F, 0.001F});
  }
  CHECK(wrong_pixels(sheets, 2, 2) == 0);
}

TEST_CASE("hundreds of sheets in one sloping plane blend in the file's order") {
  Dice dice(2);
  std::vector<Sheet> sheets(200);
  for (Sheet& sheet : sheets) sheet = {{0, 0.5F, 0.25F}, dice.between(0, 1), 0.3F};
  CHECK(wrong_pixels(sheets, 9, 9) == 0);
}

TEST_CASE("a masked point shows whole on the sloping glass that it lies on") {
  Mesh point = soup({{8, 8, 8}}, geometry::Primitive::kPoint);
  point.colors.values = {{0, 1, 0, 0.9F}};
  point.color_alpha = true;
  raster::Draw dot = dressed_draw(point, {.alpha_mode = raster::AlphaMode::kMask});
  dot.stroke.size = 4;
  const Drawn drawn = draw({sheets_draw({{{0, 1, 0}, 1, 0.5F}}, 40), dot}, pixel_view(16, 16), 16, 16);
  for (int x = 6; x < 10; ++x) CHECK(drawn.rgb(x, 8) == std::array{0, 255, 0});
}

}  // namespace x3drender::test
