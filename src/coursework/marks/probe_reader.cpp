#include "coursework/marks/probe_reader.hpp"

#include "coursework/compare/mistakes.hpp"
#include "coursework/marks/findings.hpp"
#include "coursework/marks/probe_table.hpp"

namespace x3drender::grading {
namespace {

std::string_view mistakes_ruled_out_by(std::string_view passed_probe) {
  if (passed_probe == "projection") return kScreenMistakes;
  return passed_probe == "camera" ? "camera-inverted" : "";
}

}  // namespace

bool has_probe_results(const StudentMarks& student) {
  return !student.probe_marks.empty() && student.probe_marks.front().wording != Wording{{"result.no-program"}};
}

ProbeReader::ProbeReader(const Roster& roster, const StudentMarks& student)
    : roster_(roster), marks_(student.probe_marks) {
  for (size_t i = 0; i < marks_.size(); ++i) passes_.push_back(has_probe_results(student) ? judge(i) : std::nullopt);
}

bool ProbeReader::stands_in_the_way(size_t probe, const std::vector<std::string>& needed) const {
  for (size_t i = probe; i < passes_.size() && passes_[probe] == false; ++i) {
    const auto echo = echoes_.find(i);
    if ((i == probe || (echo != echoes_.end() && echo->second == probe)) && holds(needed, roster_.probes[i].name))
      return true;
  }
  return false;
}

std::optional<Mistake> ProbeReader::cause(size_t probe) const {
  const std::vector<Mistake>& mistakes = marks_[probe].mistakes;
  if (mistakes.empty()) return {};
  if (roster_.probes[probe].name == "headlight" && mistakes.front().name == "blank")
    return marking::mistake_named("diffuse-ignored");  // the same triangles showed when they glowed
  const auto found = std::find_if(mistakes.begin(), mistakes.end(),
                                  [&](const Mistake& mistake) { return !is_ruled_out(mistake, probe); });
  return found != mistakes.end() ? std::optional(*found) : std::nullopt;
}

bool ProbeReader::is_ruled_out(const Mistake& mistake, size_t probe) const {
  for (size_t earlier = 0; earlier < probe; ++earlier) {
    if (passes_[earlier] == true && is_listed(mistake.name, mistakes_ruled_out_by(roster_.probes[earlier].name)))
      return true;
  }
  return false;
}

/// Later probes take either field of view, so a wrong one alone does not hide them.
bool ProbeReader::blocks(size_t probe) const {
  return passes_[probe] != true &&
         !(marks_[probe].explained && causes_of(marks_[probe]) == std::vector<std::string>{"fov-diagonal"});
}

std::optional<bool> ProbeReader::judge(size_t probe) {
  if (marks_[probe].verdict == Verdict::kPass) return true;
  const Probe* known = probe_named(roster_.probes[probe].name);
  const std::string_view needs = known != nullptr ? known->needs : "";
  const std::vector<std::string> causes = causes_of(marks_[probe]);
  for (size_t earlier = 0; earlier < probe; ++earlier) {
    if (is_listed(roster_.probes[earlier].name, needs) && blocks(earlier)) return {};
    if (passes_[earlier] != false) continue;
    // One bug is told once. The first 3D probe is drawn by the 2D routine in most forks, but not in all.
    const std::vector<std::string> told = causes_of(marks_[earlier]);
    if (!(causes.empty() ? probe == 1 && told.empty() : holds(told, causes.front()))) continue;
    echoes_[probe] = earlier;
    return {};
  }
  return false;
}

}  // namespace x3drender::grading
