#include "coursework/marks/store.hpp"

#include "core/output_file.hpp"
#include "core/paths.hpp"
#include "coursework/marks/escaping.hpp"
#include "coursework/marks/marks_json.hpp"
#include "coursework/marks/reports.hpp"
#include "x3drender/option_names.hpp"

namespace x3drender::grading {
namespace fs = std::filesystem;
namespace {

using nlohmann::json;

constexpr uint64_t kMostSavedBytes = 1 << 30;

void save_versioned(const fs::path& file, json document) {
  document["version"] = kMarksVersion;
  make_folders(file.parent_path());
  write_file(file, json_text(document));
}

/// `read` may throw the JSON library's exceptions, which mean that the file is damaged.
template <class Read>
auto load_versioned(const fs::path& file, Read read) -> decltype(read(json())) {
  std::error_code ignored;
  if (!fs::exists(file, ignored)) return {};
  try {
    const json document = json::parse(read_start(file, kMostSavedBytes));
    if (document.at("version") > kMarksVersion) {
      throw Error({file.string()}, "a newer x3drender saved these marks; use that one, or another output folder");
    }
    return read(document);
  } catch (const json::exception&) {
    return {};
  }
}

json wording_to_json(const Wording& wording) {
  json list = json::array();
  for (const Phrase& phrase : wording) list.push_back({{"key", phrase.key}, {"values", phrase.values}});
  return list;
}

/// Empty if there is none, or if any of it is unknown.
Wording wording_in(const json& owner) {
  Wording wording;
  for (const json& phrase : owner.value("wording", json::array()))
    wording.push_back({phrase.at("key"), phrase.at("values").get<std::vector<std::string>>()});
  return std::all_of(wording.begin(), wording.end(), language::is_known) ? wording : Wording{};
}

/// The first release saved only the English caption.
Wording caption_in(const json& picture) {
  if (Wording wording = wording_in(picture); !wording.empty()) return wording;
  const std::string english = picture.at("caption");
  for (const std::string_view fov : names_of<FovMode>()) {
    const Phrase phrase{"caption.expected-fov", {std::string(fov)}};
    if (english == language::say(Language::kEnglish, phrase)) return {phrase};
  }
  return {{english == "Expected" ? "caption.expected" : english == "Actual" ? "caption.actual" : "caption.difference"}};
}

json headings_to_json(const std::vector<TaskHeading>& tasks) {
  json list = json::array();
  for (const TaskHeading& task : tasks) {
    list.push_back(task_to_json(task));
    list.back()["fingerprint"] = task.fingerprint;
    list.back()["partial_credit"] = task.partial_credit;
    list.back()["probes"] = task.probes;
  }
  return list;
}

std::vector<TaskHeading> headings_from_json(const json& list) {
  std::vector<TaskHeading> tasks;
  for (const json& task : list) {
    tasks.push_back({task.at("name"), task.at("section"), task.at("fingerprint"), task.at("points"),
                     task.at("partial_credit"), task.value("probes", std::vector<std::string>())});
  }
  return tasks;
}

std::optional<Mark> mark_from_json(const json& saved) {
  const std::optional<Verdict> verdict = verdict_named(saved.at("verdict").get<std::string>());
  Mark mark{saved.at("task_fingerprint"), saved.at("submission_fingerprint"), verdict.value_or(Verdict::kCrash),
            saved.at("score"), saved.at("message")};
  if (!verdict || !(mark.score >= 0 && mark.score <= 1)) return {};
  mark.log = saved.at("log");
  mark.wording = wording_in(saved);
  mark.explained = saved.value("explained", false);
  mark.earlier_rules = saved.value("earlier_rules", true);
  for (const json& mistake : saved.at("mistakes")) {
    mark.mistakes.push_back(
        {mistake.at("name"), mistake.at("advice"), mistake.at("alternative"), mistake.value("node", "")});
  }
  if (saved.contains("ssim")) {
    mark.figures = Figures{saved.at("differing_pixels"), saved.at("wrong_pixels"), {}, saved.at("ssim")};
    if (!saved.at("psnr").is_null()) mark.figures->psnr = saved.at("psnr").get<double>();
  }
  for (const json& picture : saved.at("pictures")) {
    mark.pictures.push_back({caption_in(picture), picture.at("width"), picture.at("height"), picture.at("png")});
  }
  return mark;
}

}  // namespace

bool Store::exists() const {
  std::error_code ignored;
  return fs::exists(folder_ / "roster.json", ignored);
}

void Store::save_roster(const Roster& roster) const {
  load_roster();  // refuses to replace what a newer version saved
  save_versioned(folder_ / "roster.json", {{"title", roster.title},
                                           {"tasks", headings_to_json(roster.tasks)},
                                           {"students", roster.students},
                                           {"probes", headings_to_json(roster.probes)},
                                           {"weights", roster.weights},
                                           {"language", name_of(roster.language)}});
}

std::optional<Roster> Store::load_roster() const {
  return load_versioned(folder_ / "roster.json", [](const json& saved) -> std::optional<Roster> {
    return Roster{saved.at("title"),
                  headings_from_json(saved.at("tasks")),
                  saved.at("students").get<std::vector<std::string>>(),
                  headings_from_json(saved.value("probes", json::array())),
                  saved.value("weights", std::map<std::string, double>()),
                  value_named<Language>(saved.value("language", "en"))};
  });
}

void Store::save(const std::string& student, const TaskHeading& task, const Mark& mark) const {
  json saved = mark_to_json(mark, Language::kEnglish);
  saved["wording"] = wording_to_json(mark.wording);
  saved["explained"] = mark.explained;
  saved["earlier_rules"] = mark.earlier_rules;
  saved["task_fingerprint"] = mark.task_fingerprint;
  saved["submission_fingerprint"] = mark.submission_fingerprint;
  saved["pictures"] = json::array();
  for (const ShownPicture& picture : mark.pictures) {
    saved["pictures"].push_back({{"caption", language::say_all(Language::kEnglish, picture.caption)},
                                 {"wording", wording_to_json(picture.caption)},
                                 {"width", picture.width},
                                 {"height", picture.height},
                                 {"png", picture.base64_png}});
  }
  save_versioned(mark_file(student, task), std::move(saved));
}

std::optional<Mark> Store::load(const std::string& student, const TaskHeading& task) const {
  std::optional<Mark> mark = load_any(student, task);
  if (mark && mark->task_fingerprint != task.fingerprint) return {};
  return mark;
}

std::optional<Mark> Store::load_any(const std::string& student, const TaskHeading& task) const {
  return load_versioned(mark_file(student, task), mark_from_json);
}

std::vector<Override> Store::load_overrides() const {
  const fs::path file = folder_ / "overrides.json";
  const auto overrides = load_versioned(file, [](const json& saved) {
    std::vector<Override> list;
    for (const json& row : saved.at("overrides")) {
      list.push_back({row.at("student"), row.at("scene"), {}, row.at("comment")});
      if (!row.at("points").is_null()) list.back().points = row.at("points").get<double>();
      if (row.contains("out_of")) list.back().out_of = row.at("out_of").get<double>();
    }
    return std::optional(list);
  });
  std::error_code ignored;
  if (!overrides && fs::exists(file, ignored))
    throw Error({file.string()}, "the saved overrides are damaged; remove this file, and give --overrides again");
  return overrides.value_or(std::vector<Override>());
}

void Store::save_overrides(const std::vector<Override>& overrides) const {
  json list = json::array();
  for (const Override& row : overrides) {
    list.push_back(override_to_json(row));
    list.back()["student"] = row.student;
    list.back()["scene"] = row.scene;
    if (row.out_of) list.back()["out_of"] = *row.out_of;
  }
  save_versioned(folder_ / "overrides.json", {{"overrides", list}});
}

fs::path Store::mark_file(const std::string& student, const TaskHeading& task) const {
  return folder_ / marks_folder_ / student_folder(student) / (safe_file_name(task.name) + ".json");
}

}  // namespace x3drender::grading
