// Knowing a mark of the first release again. Its task's fingerprint took in the PNG files of the references, whose
// bytes change with the encoder and with the last bit of a colour, so the mark's own copy of one has to stand in.
#include <algorithm>

#include "core/url.hpp"
#include "coursework/grade/examiner.hpp"

namespace x3drender::grading {
namespace {

/// Rounding moves a colour by a level or two, and now and then a sample across an edge.
bool differ_only_by_rounding(const ShownPicture& first, const ShownPicture& second) {
  constexpr int kMostLevels = 2;
  constexpr size_t kBytesPerOutlier = 2000;
  try {
    const Image a = decode_image(base64_decoded(first.base64_png), {});
    const Image b = decode_image(base64_decoded(second.base64_png), {});
    if (a.width != b.width || a.pixels.size() != b.pixels.size()) return false;
    size_t outliers = 0;
    for (size_t i = 0; i < a.pixels.size(); ++i) outliers += std::abs(a.pixels[i] - b.pixels[i]) > kMostLevels ? 1 : 0;
    return outliers * kBytesPerOutlier <= a.pixels.size();
  } catch (const Error&) {
    return false;
  }
}

}  // namespace

bool Examiner::is_first_release_task_of(const Mark& mark) const {
  if (mark.task_fingerprint == fingerprint(Release::kFirst)) return true;
  if (mark.pictures.empty() || !task_.compare.require.empty() || !task_.times.empty()) return false;
  const ShownPicture& stored = mark.pictures.front();
  const auto stands_for = [&](const AnswerKey::Reference& reference) {
    return reference.shown.base64_png != stored.base64_png && differ_only_by_rounding(reference.shown, stored);
  };
  const std::vector<AnswerKey::Reference>& references = keys_.front().references();
  if (std::none_of(references.begin(), references.end(), stands_for)) return false;
  // A mark has only one of two references, so there the same picture has to be proof enough.
  return references.size() > 1 || mark.task_fingerprint == fingerprint(Release::kFirst, &stored);
}

}  // namespace x3drender::grading
