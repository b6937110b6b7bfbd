#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "core/scene_files.hpp"
#include "core/text.hpp"
#include "coursework/grade/assignment.hpp"
#include "coursework/grade/json_members.hpp"
#include "coursework/marks/marks_json.hpp"
#include "x3drender/option_names.hpp"

namespace x3drender::grading {
namespace {

constexpr int kAssignmentVersion = 1;

void read_size(Members& members, Task& task) {
  const int longest = static_cast<int>(Limits{}.picture_side);
  if (const auto width = members.number("width", 1, longest)) task.width = width;
  if (const auto height = members.number("height", 1, longest)) task.height = height;
}

/// Leaves `values` as they are if the key is absent.
template <class Enum>
void read_choices(Members& members, const std::string& key, std::vector<Enum>& values) {
  const std::span<const std::string_view> names = names_of<Enum>();
  const std::vector<std::string> chosen = members.words(key, {names.begin(), names.end()});
  if (!chosen.empty()) values.clear();
  for (const std::string& name : chosen) values.push_back(value_named<Enum>(name));
}

/// The settings that the top level gives to every scene, and that a scene may change.
void read_settings(Members& members, Task& task) {
  read_size(members, task);
  if (const auto ssaa = members.number("ssaa", 1, 8)) task.ssaa = ssaa;
  if (const auto tolerance = members.number("tolerance", 0, 255)) task.compare.tolerance = tolerance;
  if (const auto pixels = members.number("allowed_pixels", 0, 1 << 30)) task.compare.allowed_pixels = *pixels;
  task.compare.exact = members.flag("exact").value_or(task.compare.exact);
  const std::optional<double> time = members.number("time", 0.0, 1e9);
  const std::vector<double> times = members.numbers("times", 0, 1e9, kMostMoments);
  if (time && !times.empty()) members.refuse("times", "takes the place of 'time'; remove one");
  if (time || !times.empty()) task.times = times;
  task.time = time.value_or(task.time);
  task.animated = members.flag("animated").value_or(task.animated);
  task.course = members.flag("course").value_or(task.course);
  task.points = members.number("points", 0.0, 1e6).value_or(task.points);
  task.partial_credit = members.flag("partial_credit").value_or(task.partial_credit);
  task.timeout_seconds = members.number("timeout", 0.001, 86400.0).value_or(task.timeout_seconds);

  read_choices(members, "fov", task.accepted_fov);
  const json* require = members.find("require");
  if (require != nullptr) task.compare.require.clear();
  if (require != nullptr && *require != json::array()) read_choices(members, "require", task.compare.require);
}

void read_weights(Members& top, Assignment& assignment) {
  std::optional<Members> weights = top.object("weights");
  if (!weights) return;
  for (const Task& task : assignment.tasks) {
    if (task.section == kLinesKey) continue;
    if (const auto weight = weights->number(task.section, 0.0, 1e6)) assignment.weights[task.section] = *weight;
  }
  weights->refuse_unknown_keys();
}

Assignment read_own_format(Members& top, const std::filesystem::path& folder) {
  const std::optional<int> version = top.number("version", 1, 1 << 30);
  if (!version) top.refuse("version", "is missing; start the assignment with \"version\": 1");
  if (*version > kAssignmentVersion) {
    top.refuse("version", fmt::format("is {}, but this x3drender reads only version {}; use a newer x3drender",
                                      *version, kAssignmentVersion));
  }
  Assignment assignment{.title = top.text("title").value_or("")};
  Task defaults;
  read_settings(top, defaults);
  std::set<std::string> names;
  for (Members& entry : top.objects("scenes")) {
    Task& task = assignment.tasks.emplace_back(defaults);
    read_settings(entry, task);
    task.scene = folder / entry.required_text("scene");
    task.section = entry.text("section").value_or("");
    task.matrices = entry.words("matrices", {"camera", "persp", "screen", "view", "model"});
    if (const auto reference = entry.text("reference")) task.reference = folder / *reference;
    task.name = entry.text("name").value_or(scene_stem(task.scene) + (task.matrices.empty() ? "" : "-matrices"));
    if (task.name.empty() || !names.insert(lower_case(task.name)).second) {
      entry.refuse("name", fmt::format("must tell this scene from the others, and {} does not", in_quotes(task.name)));
    }
    if (!task.times.empty() && (!task.reference.empty() || !task.matrices.empty()))
      entry.refuse("times", "needs pictures that are drawn here; give this scene a 'time' instead");
    entry.refuse_unknown_keys();
  }
  read_weights(top, assignment);
  top.refuse_unknown_keys();
  return assignment;
}

/// The format is not ours, so keys that we do not know are left alone.
Assignment read_course_examples(Members& top, const std::filesystem::path& folder) {
  Assignment assignment{.is_course_list = true};
  std::set<std::string> names;
  for (Members& section : top.objects("examples")) {
    for (Members& example : section.objects("examples")) {
      Task task{.name = example.required_text("x3d"), .section = section.text("title").value_or(""), .course = true};
      task.scene = folder / example.text("path").value_or("") / task.name / (task.name + ".x3d");
      read_size(example, task);
      const json* pause = example.find("pause");
      task.animated = pause == nullptr || *pause == false;
      while (!names.insert(lower_case(task.name)).second) task.name += fmt::format("-{}", names.size() + 1);
      assignment.tasks.push_back(std::move(task));
    }
  }
  return assignment;
}

json task_entry(const Task& task) {
  json entry{{"name", task.name},
             {"section", task.section},
             {"scene", task.scene.string()},
             {"animated", task.animated},
             {"course", task.course},
             {"exact", task.compare.exact},
             {"points", task.points},
             {"allowed_pixels", task.compare.allowed_pixels},
             {"timeout", task.timeout_seconds},
             {"partial_credit", task.partial_credit}};
  entry[task.times.empty() ? "time" : "times"] = task.times.empty() ? json(task.time) : json(task.times);
  if (!task.reference.empty()) entry["reference"] = task.reference.string();
  if (!task.matrices.empty()) entry["matrices"] = task.matrices;
  for (const auto& [key, value] : {std::pair{"width", task.width}, std::pair{"height", task.height},
                                   std::pair{"ssaa", task.ssaa}, std::pair{"tolerance", task.compare.tolerance}}) {
    if (value) entry[key] = *value;
  }
  for (const FovMode fov : task.accepted_fov) entry["fov"].push_back(name_of(fov));
  for (const Requirement requirement : task.compare.require) entry["require"].push_back(name_of(requirement));
  return entry;
}

}  // namespace

std::string assignment_json(const Assignment& assignment) {
  json document{{"version", kAssignmentVersion}, {"title", assignment.title}, {"weights", assignment.weights}};
  for (const Task& task : assignment.tasks) document["scenes"].push_back(task_entry(task));
  return json_text(document);
}

Assignment parse_assignment(std::string_view bytes, const std::string& file_name) {
  if (bytes.size() > kMostAssignmentBytes) throw LimitError({file_name}, "an assignment may be 1 MiB at most");
  const json document = parse_with_lines(bytes, file_name);
  if (!document.is_object()) {
    throw Error({file_name, 1}, R"(an assignment is a JSON object, such as {"version": 1, "scenes": [...]})");
  }
  Members top(document, file_name);
  const std::filesystem::path file(file_name);
  const bool course = document.contains("examples");
  Assignment assignment = (course ? read_course_examples : read_own_format)(top, file.parent_path());
  if (assignment.tasks.empty()) top.refuse(course ? "examples" : "scenes", "has no scene to mark");
  if (assignment.title.empty()) assignment.title = file.stem().string();
  return assignment;
}

}  // namespace x3drender::grading
