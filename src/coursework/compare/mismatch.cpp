#include "coursework/compare/mismatch.hpp"

#include <numeric>

namespace x3drender::marking {
namespace {

/// A colour this far outside the envelope counts as one wholly wrong pixel.
constexpr int kWhollyWrong = 64;

double pixels_outside(const Image& silhouette, const Envelope& outline) {
  const std::vector<uint8_t> excess = outline.excess(silhouette);
  return std::inner_product(excess.begin(), excess.end(), silhouette.pixels.begin(), 0U, std::plus(), std::bit_and()) /
         255.0;
}

}  // namespace

double overlap(const Exhibit& a, const Exhibit& b) {
  const std::vector<uint8_t>& pixels = a.silhouette.pixels;
  const double both =
      std::inner_product(pixels.begin(), pixels.end(), b.silhouette.pixels.begin(), 0U, std::plus(), std::bit_and()) /
      255.0;
  return both / std::max(static_cast<double>(a.ink + b.ink) - both, 1.0);
}

Mismatch mismatch_between(const Exhibit& model, const Exhibit& actual) {
  Mismatch mismatch{model.colours.excess(actual.picture)};
  const std::vector<uint8_t> lost = actual.colours.excess(model.picture);
  std::transform(lost.begin(), lost.end(), mismatch.colours.begin(), mismatch.colours.begin(),
                 [](uint8_t a, uint8_t b) { return std::min<uint8_t>(std::max(a, b), kWhollyWrong); });
  mismatch.colour = std::accumulate(mismatch.colours.begin(), mismatch.colours.end(), 0U) / double{kWhollyWrong};
  mismatch.added = pixels_outside(actual.silhouette, model.outline);
  mismatch.lost = pixels_outside(model.silhouette, actual.outline);
  return mismatch;
}

double colour_if_partly(const Mismatch& made, const Mismatch& not_made) {
  unsigned eighths = 0;
  for (size_t i = 0; i < made.colours.size(); ++i) {
    eighths += made.colours[i] + 7 * std::min(made.colours[i], not_made.colours[i]);
  }
  return eighths / 8.0 / kWhollyWrong;
}

}  // namespace x3drender::marking
