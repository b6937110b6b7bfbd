// Pictures of a scene with mistakes made, drawn when first asked for.
#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <tuple>

#include "coursework/compare/minification.hpp"
#include "coursework/compare/mistakes.hpp"

namespace x3drender::marking {

/// A picture, with what comparing it many times needs.
struct Exhibit {
  Exhibit(Image rgb, Rgb background);

  Image picture;
  Image silhouette;
  Envelope colours;
  Envelope outline;
  size_t ink;  // pixels of the silhouette
};

/// At most one mistake of each kind. The diagonal field of view is so common that it may come with any other.
struct Hypothesis {
  bool diagonal = false;
  const Way* placement = nullptr;
  const Way* screen = nullptr;  // a shift or stretch of the whole, after the placement
  const Way* appearance = nullptr;
  const Way* second_appearance = nullptr;
  /// If not 0, this many samples were summed in a byte. The exhibit shows that byte, and not the mean taken from it.
  int overflowing_samples = 0;

  auto key() const {
    return std::tuple{diagonal, placement, screen, appearance, second_appearance, overflowing_samples};
  }
  bool is_empty() const { return key() == Hypothesis().key(); }
};

inline constexpr AxisMap kWideView{0.25, 0.375};

/// Thread-safe.
class Gallery {
 public:
  explicit Gallery(const Image& expected);
  Gallery(const Image& expected, const Scene& scene, const RenderOptions& options);

  const Image& as_given() const { return as_given_ ? *as_given_ : expected_; }
  /// In RGB, at its own size.
  const Image& expected() const { return expected_; }
  Rgb background() const { return background_; }
  const std::vector<Way>& placements() const { return placements_; }
  const std::vector<Way>& appearances() const { return appearances_; }
  /// Null without the scene.
  const Setup* setup() const { return setup_ ? &*setup_ : nullptr; }
  const Minification* minification() const;
  /// Whether a way of changing the projection moves all that there is.
  bool can_reproject() const { return can_reproject_; }
  /// Shows the scene at a quarter of its size about the centre, with what lies around the picture.
  const Way& wide_view() const { return wide_view_; }
  /// An appearance that shows only the edges of the triangles that face this way.
  const Way& outlining(raster::Faces facing) const { return outlinings_.at(static_cast<size_t>(facing)); }

  /// Large pictures are shrunk: the mistakes that can be named still show, and the cost stays bounded.
  std::shared_ptr<const Exhibit> exhibit_of(const Image& rgb) const;
  /// Null if one of the mistakes cannot be made in this scene. Its ways must be this gallery's, or `fitted`.
  std::shared_ptr<const Exhibit> exhibit(const Hypothesis& hypothesis) const;

 private:
  std::shared_ptr<const Exhibit> make(const Hypothesis& hypothesis) const;
  std::shared_ptr<const Exhibit> draw(const Hypothesis& hypothesis) const;

  Image expected_;
  std::optional<Image> as_given_;  // if that was not RGB
  Rgb background_;
  std::vector<Way> placements_ = placement_mistakes();
  std::vector<Way> appearances_ = appearance_mistakes();
  std::optional<Scene> scene_;  // keeps the setup's nodes alive
  std::optional<Setup> setup_;
  int drawing_shrink_ = 1;  // above 1 only if nothing in the scene is measured in pixels
  std::optional<Matrix4> diagonal_clip_from_eye_;
  bool can_reproject_ = false;
  Way wide_view_ = reprojecting("screen-scale", kWideView, kWideView);
  std::vector<Way> outlinings_;

  mutable std::once_flag minification_made_;
  mutable std::optional<Minification> minification_;
  mutable std::mutex mutex_;
  mutable std::map<decltype(Hypothesis().key()), std::shared_ptr<const Exhibit>> kept_;
  mutable size_t kept_pixels_ = 0;
};

}  // namespace x3drender::marking
