#include "coursework/grade/answer_key.hpp"

#include <algorithm>

#include "coursework/compare/credit.hpp"
#include "coursework/compare/judge.hpp"
#include "coursework/grade/answer.hpp"
#include "coursework/marks/escaping.hpp"
#include "x3drender/option_names.hpp"

namespace x3drender::grading {
namespace {

constexpr double kLeastExplainedShare = 0.98;

ShownPicture shown(Phrase caption, const Image& picture) {
  return {{std::move(caption)},
          picture.width,
          picture.height,
          base64(encode_image(with_channels(picture, 3), {.threads = 1}))};
}

}  // namespace

RenderOptions reference_options(const Task& task, FovMode fov, double time) {
  RenderOptions options{.ssaa = task.ssaa, .time = time, .course = task.course};
  options.width = task.width.value_or(options.width);
  options.height = task.height.value_or(options.height);
  options.camera.fov_mode = fov;
  return options;
}

bool needs_smoother_reference(const Task& task, const Scene& scene) {
  const std::vector<Requirement>& required = task.compare.require;
  if (task.ssaa || std::count(required.begin(), required.end(), Requirement::kAntialiasing) == 0) return false;
  const Image plain = render(scene, reference_options(task, task.accepted_fov.front(), task.time));
  return !compare(plain, plain, {.require = {Requirement::kAntialiasing}}).pass;
}

AnswerKey::AnswerKey(const Task& task, const Scene& scene, double time) : task_(task), scene_(scene), time_(time) {
  Renderer renderer;
  if (!task.reference.empty()) {
    const Image supplied = load_image(task.reference);
    if (task.width.value_or(supplied.width) != supplied.width ||
        task.height.value_or(supplied.height) != supplied.height) {
      throw Error({task.reference.string()},
                  fmt::format("this reference is {}x{}, which is not the size that the assignment asks for",
                              supplied.width, supplied.height));
    }
    references_.push_back({supplied, shown({"caption.expected"}, supplied), task.accepted_fov.front()});
    // Drawing is what finds the textures, which a program will need beside the scene.
    RenderOptions options = reference_options(task, task.accepted_fov.front(), time);
    options.width = supplied.width;
    options.height = supplied.height;
    renderer.render(scene, options);
    return;
  }
  for (const FovMode fov : task.accepted_fov) {
    const Frame& frame = renderer.render(scene, reference_options(task, fov, time));
    if (references_.empty()) warnings_ = frame.diagnostics;
    if (!references_.empty() && frame.image == references_.front().picture) continue;
    const Phrase caption =
        references_.empty() ? Phrase{"caption.expected"} : phrase("caption.expected-fov", name_of(fov));
    references_.push_back({frame.image, shown(caption, frame.image), fov});
  }
}

const Diagnoser& AnswerKey::diagnoser(size_t reference) const {
  const std::lock_guard lock(mutex_);
  while (diagnosers_.size() <= reference) {
    const Reference& next = references_[diagnosers_.size()];
    diagnosers_.emplace_back(next.picture, scene_, reference_options(task_, next.fov, time_));
  }
  return diagnosers_[reference];
}

Mark AnswerKey::judge(const Image& actual, Mipmapping mipmapping) const {
  CompareOptions options = task_.compare;
  if (mipmapping != Mipmapping::kUnknown) std::erase(options.require, Requirement::kMipmaps);
  const Reference* nearest = nullptr;
  Comparison best;
  for (size_t i = 0; i < references_.size() && !best.pass; ++i) {
    Comparison comparison = diagnoser(i).compare(actual, options);
    const auto rank = [](const Comparison& c) { return std::pair{c.wrong_pixels == 0, c.score}; };
    if (nearest != nullptr && rank(comparison) <= rank(best)) continue;
    nearest = &references_[i];
    best = std::move(comparison);
  }
  const bool otherwise_right = best.same_size && best.wrong_pixels <= options.allowed_pixels;
  const bool lacks_by_trial = mipmapping == Mipmapping::kAbsent && otherwise_right;
  if (lacks_by_trial) marking::add_lack(best, Requirement::kMipmaps);

  Mark mark{.verdict = best.pass ? Verdict::kPass : best.same_size ? Verdict::kWrongPicture : Verdict::kWrongSize};
  const Image& expected = nearest->picture;
  mark.say(!best.same_size ? phrase("result.size", actual.width, actual.height, expected.width, expected.height)
                           : Phrase{best.pass         ? "result.right"
                                    : otherwise_right ? "result.lacking"
                                                      : "result.wrong"});
  if (lacks_by_trial) mark.say({"result.mipmap-trial"});
  const Diagnosis diagnosis = diagnose(actual, best);
  mark.score = diagnosis.score;
  mark.mistakes = diagnosis.mistakes;
  mark.explained = !best.same_size || diagnosis.explained_share >= kLeastExplainedShare;
  if (!otherwise_right && !mark.mistakes.empty() && std::all_of(mark.mistakes.begin(), mark.mistakes.end(), is_lack) &&
      !mark.explained)
    mark.say({"result.more"});
  mark.figures = {best.differing_pixels, best.wrong_pixels, {}, best.ssim};
  if (std::isfinite(best.psnr)) mark.figures->psnr = best.psnr;
  mark.pictures = {nearest->shown, shown({"caption.actual"}, actual), shown({"caption.difference"}, best.difference)};
  return mark;
}

Diagnosis AnswerKey::diagnose(const Image& actual, const Comparison& comparison) const {
  // The diagnoser pairs only the diagonal convention with other mistakes, so it is best started from another.
  const size_t start = references_.front().fov == FovMode::kDiagonal && references_.size() > 1 ? 1 : 0;
  Diagnosis diagnosis = diagnoser(start).explain(actual, comparison);
  if (!task_.reference.empty() || diagnosis.mistakes.empty()) return diagnosis;
  for (const FovMode fov : task_.accepted_fov) {
    std::erase_if(diagnosis.mistakes,
                  [&](const Mistake& mistake) { return mistake.name == fmt::format("fov-{}", name_of(fov)); });
  }
  if (!diagnosis.mistakes.empty()) diagnosis.mistakes.front().alternative = false;
  diagnosis.score = marking::credit_for(comparison.score, diagnosis);
  return diagnosis;
}

}  // namespace x3drender::grading
