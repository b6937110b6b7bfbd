#include "coursework/grade/examiner.hpp"

#include <algorithm>

#include "core/fingerprint.hpp"
#include "core/text.hpp"
#include "coursework/compare/credit.hpp"
#include "coursework/compare/mistakes.hpp"
#include "coursework/marks/escaping.hpp"
#include "geometry/system_fonts.hpp"
#include "x3drender/option_names.hpp"
#include "x3drender/version.hpp"

namespace x3drender::grading {

Examiner::Examiner(Task task) : task_(std::move(task)), scene_(load_scene(task_.scene, {.fixed_fonts = true})) {
  if (task_.reference.empty() && needs_smoother_reference(task_, scene_)) task_.ssaa = 2;
  keys_.emplace_back(task_, scene_, task_.time);
  task_.width = width();
  task_.height = height();
  const bool drawn_here = task_.reference.empty() && task_.matrices.empty();
  moments_ = task_.times.empty() && task_.animated && drawn_here ? choose_moments(task_, scene_) : task_.times;
  for (const double moment : moments_) keys_.emplace_back(task_, scene_, moment);

  const std::vector<Requirement>& required = task_.compare.require;
  needs_ = needs_of(
      scene_, reference_options(task_, task_.accepted_fov.front(), moments_.empty() ? task_.time : moments_.front()),
      std::count(required.begin(), required.end(), Requirement::kMipmaps) > 0);
  if (drawn_here && needs_.has_text && geometry::fixed_fonts({}).empty()) {
    throw Error(
        {task_.scene.string()},
        "text is always marked in DejaVu, so that a mark is the same on any machine; install fonts-dejavu-core, "
        "or supply this scene's reference");
  }
  warnings_ = scene_.warnings();
  warnings_.insert(warnings_.end(), keys_.front().warnings().begin(), keys_.front().warnings().end());
  if (task_.animated && scene_.is_animated() && !task_.reference.empty()) {
    warnings_.push_back({Severity::kWarning,
                         {task_.reference.string()},
                         "this reference is a still, so the scene's animation is not marked"});
  }
  heading_ = {printable(task_.name), printable(task_.section), fingerprint(Release::kThis), task_.points,
              task_.partial_credit};
  if (task_.matrices.empty()) heading_.probes = needs_.probes;
}

/// Points are left out: they change the totals, but no verdict.
std::string Examiner::fingerprint(Release release, const ShownPicture* stand_in) const {
  constexpr std::string_view kRules = "third rules";  // changes whenever the same answer may get another mark
  Fingerprint whole;
  whole.add(fmt::format("{} {} {} {} {} {} {}", release == Release::kFirst ? "1.0.0" : version(), task_.time,
                        task_.course, task_.ssaa.value_or(0), task_.compare.exact, task_.compare.tolerance.value_or(-1),
                        task_.compare.allowed_pixels));
  for (const FovMode fov : task_.accepted_fov) whole.add(name_of(fov));
  for (const std::string& label : task_.matrices) whole.add(label);
  for (const std::filesystem::path& file : scene_.files()) whole.add_file(file);
  for (const AnswerKey::Reference& reference : keys_.front().references()) {
    whole.add((stand_in != nullptr ? *stand_in : reference.shown).base64_png);
  }
  // The first release had no such settings, so none of its marks can match a task that has them.
  for (const Requirement requirement : task_.compare.require) whole.add(name_of(requirement));
  for (const double moment : release == Release::kFirst ? task_.times : moments_) whole.add(fmt::format("{}", moment));
  if (release == Release::kThis) whole.add(kRules);
  return whole.text();
}

void Examiner::rest() {
  for (AnswerKey& key : keys_) key.rest();
}

Mark Examiner::judge(const AnswerKey& key, const Answer& answer, Mipmapping mipmapping, Image& actual) const {
  // Room for a supersampled buffer that was saved whole, but not for a small file that unpacks to gigabytes.
  Limits limits;
  limits.texture_pixels = limits.picture_pixels = std::max(uint64_t{1} << 24, uint64_t{4} * width() * height());
  Answer unjudged{answer.failure};
  try {
    if (!answer.failure && task_.matrices.empty()) actual = decode_image(answer.bytes, {}, limits);
  } catch (const LimitError&) {
    unjudged = failed(Verdict::kWrongSize, "result.huge", width(), height());
  } catch (const Error& error) {
    unjudged = failed(Verdict::kCorruptPicture, "result.unreadable", plain_text(error.diagnostic().message));
  }

  Mark mark;
  if (unjudged.failure) {
    mark.verdict = *unjudged.failure;
    for (const Phrase& said : unjudged.wording) mark.say(said);
    if (task_.matrices.empty()) mark.pictures = {key.references().front().shown};
  } else {
    mark = task_.matrices.empty() ? key.judge(actual, mipmapping)
                                  : judge_matrices(answer.bytes, task_, scene_, width(), height());
  }
  for (const Phrase& said : answer.wording) mark.say(said);
  mark.log = answer.log;
  return mark;
}

Mark Examiner::judge_still(const Answer& answer, Mipmapping mipmapping) const {
  Image actual;
  Mark mark = judge(keys_.front(), answer, mipmapping, actual);
  name_unwritten_routines(needs_, answer, task_.time != 0, mark);
  if (!moments_.empty() && was_judged(mark.verdict)) mark.say({"result.still"});
  return mark;
}

Mark Examiner::judge_moments(std::span<const Answer> answers, Mipmapping mipmapping) const {
  std::vector<Mark> marks;
  marks.reserve(answers.size());
  std::vector<Image> pictures(answers.size());
  for (size_t i = 0; i < answers.size(); ++i) marks.push_back(judge(keys_[i + 1], answers[i], mipmapping, pictures[i]));
  Mark mark = join_moments(marks, moments_);
  name_animation_faults(pictures, mark);
  name_unwritten_routines(needs_, answers.front(), true, mark);
  return mark;
}

/// A shape that is at the wrong point of its path looks much like one that is misplaced, so these go before any other,
/// and a shift or stretch that was fitted to it is not named at all.
void Examiner::name_animation_faults(std::span<const Image> pictures, Mark& mark) const {
  const auto is_blank = [](const Mistake& mistake) { return mistake.name == "blank"; };
  if (mark.verdict != Verdict::kWrongPicture || std::any_of(mark.mistakes.begin(), mark.mistakes.end(), is_blank))
    return;
  const bool frozen =
      std::all_of(pictures.begin(), pictures.end(), [&](const Image& p) { return p == pictures.front(); });
  if (frozen && !compare(keys_[1].references().front().picture, keys_.back().references().front().picture).pass) {
    mark.mistakes = {marking::mistake_named("no-animation")};
    mark.score = std::min(mark.score, marking::kBestUnwrittenScore);
    mark.explained = true;
    return;
  }
  for (size_t i = 0; i < pictures.size(); ++i) {
    if (!shows_earlier_frames(task_, scene_, moments_[i], pictures[i])) continue;
    mark.mistakes = {marking::mistake_named("frame-not-cleared")};
    mark.explained = true;
    return;
  }
  const auto is_fitted = [](const Mistake& m) { return m.name == "screen-offset" || m.name == "screen-scale"; };
  if (std::erase_if(mark.mistakes, is_fitted) == 0) return;
  std::erase_if(mark.mistakes, [](const Mistake& mistake) { return mistake.alternative; });
  mark.explained = false;
}

}  // namespace x3drender::grading
