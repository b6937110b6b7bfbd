// Judging one picture against another, and naming the mistake behind a wrong one.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "x3drender/image.hpp"
#include "x3drender/language.hpp"
#include "x3drender/render.hpp"

namespace x3drender {

/// What a picture may lack and still be right, unless it is asked for.
enum class Requirement { kAntialiasing, kMipmaps };

struct CompareOptions {
  /// Holds each pixel to the same pixel of the reference, alpha included, forgiving nothing at edges.
  bool exact = false;
  /// How far a channel may be off, 0 to 255. By default 0 when exact, else 20.
  std::optional<int> tolerance;
  /// The picture passes anyway if no more pixels than this are wrong.
  uint64_t allowed_pixels = 0;
  /// A picture fails if it shows that it lacks one of these.
  std::vector<Requirement> require{};
};

/// If the sizes differ, the figures describe the actual picture stretched to the expected size.
struct Comparison {
  bool pass = false;
  double score = 0;  // 1 for a pass; otherwise partial credit, from 0 to 0.9
  bool same_size = false;
  uint64_t differing_pixels = 0;  // by any amount
  uint64_t wrong_pixels = 0;      // of those, how many are not forgiven
  int largest_difference = 0;     // in any channel
  double psnr = 0;                // in decibels; infinite for equal pictures
  double ssim = 0;
  /// A faint copy of the expected picture, with wrong pixels in red and forgiven ones in blue.
  Image difference;
  std::vector<Requirement> lacking{};  // of those that were required
};

/// Unless `exact`, judges as a teacher would: edges, anti-aliasing, line stepping and texture filtering may differ,
/// but every shape must be there, in its place and colour. Throws `UsageError` for an empty picture.
Comparison compare(const Image& expected, const Image& actual, const CompareOptions& options = {});

struct Mistake {
  std::string name;    // such as "no-depth-test"
  std::string advice;  // what the student should look at
  /// Made instead of the first mistake, and not as well, it would give the same picture.
  bool alternative = false;
  std::string node{};  // for "not-implemented": the type of node whose routine it is
  bool operator==(const Mistake&) const = default;
};

/// The same mistake with its advice in `language`.
Mistake translated(Mistake mistake, Language language);

struct Diagnosis {
  std::vector<Mistake> mistakes;  // likeliest first
  /// The comparison's score, raised if a few named slips explain the picture, and lowered for a stub.
  double score = 0;
  double explained_share = 0;  // of the picture, that is as those mistakes would leave it
};

/// Names mistakes by making each known one and seeing which explains a picture. It keeps what it draws, so one
/// serves a whole class, from any number of threads.
class Diagnoser {
 public:
  /// Knows only the mistakes that can be made from the picture, such as "y-flipped".
  explicit Diagnoser(const Image& expected);
  /// `options` are those that give `expected`; their size is ignored.
  Diagnoser(const Image& expected, const Scene& scene, const RenderOptions& options);
  ~Diagnoser();

  /// Likeliest first. Empty if the picture is right, or if no known mistake explains it.
  std::vector<Mistake> diagnose(const Image& actual) const;

  /// As the free function, but the scene tells where textures are: any filtering is forgiven there, and mipmaps
  /// are told from their absence more surely.
  Comparison compare(const Image& actual, const CompareOptions& options = {}) const;
  /// The mistakes behind a comparison of `actual`, what it lacks among them, and the credit that they leave.
  Diagnosis explain(const Image& actual, const Comparison& comparison) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace x3drender
