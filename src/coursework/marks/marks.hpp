// The results of marking, as plain data. Nothing in them depends on the time or the machine, so a class marked in
// shards gives the same reports as one marked whole.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "coursework/language/texts.hpp"
#include "x3drender/compare.hpp"

namespace x3drender::grading {

using language::Phrase;
using Wording = std::vector<Phrase>;

enum class Verdict {
  kPass,
  kWrongPicture,
  kWrongMatrices,
  kWrongSize,
  kMissingPicture,
  kMissingMatrices,
  kCorruptPicture,
  kCrash,
  kImportError,
  kTimeout,
  kOutOfMemory,
  kTooMuchOutput,
  kTooManyProcesses,
  kCannotStart,
};

struct VerdictDescription {
  std::string_view name;  // in the reports, and in the keys of its texts
};

const VerdictDescription& describe(Verdict verdict);
std::optional<Verdict> verdict_named(std::string_view name);
/// Whether there was an answer to judge.
constexpr bool was_judged(Verdict verdict) { return verdict <= Verdict::kWrongSize; }

/// Whether it only says that something required is missing.
inline bool is_lack(const Mistake& mistake) {
  return mistake.name == "no-antialiasing" || mistake.name == "no-mipmaps";
}

struct Figures {
  uint64_t differing_pixels = 0;
  uint64_t wrong_pixels = 0;
  std::optional<double> psnr;  // none for equal pictures
  double ssim = 0;
};

struct ShownPicture {
  Wording caption;
  int width = 0, height = 0;
  std::string base64_png;

  bool is_expected() const { return caption.at(0).key.starts_with("caption.expected"); }
  bool is_actual() const { return caption.at(0).key == "caption.actual"; }
};

/// One student's result for one task. All text is valid UTF-8.
struct Mark {
  std::string task_fingerprint;
  std::string submission_fingerprint;
  Verdict verdict = Verdict::kCannotStart;
  double score = 0;     // 0 to 1
  std::string message;  // in English
  std::vector<Mistake> mistakes;
  std::optional<Figures> figures;
  std::string log;
  std::vector<ShownPicture> pictures;
  Wording wording;             // of the message; empty in a mark of the first release
  bool explained = false;      // nothing is wrong but the mistakes that are named
  bool earlier_rules = false;  // given by the first release, and kept
  bool had_likeness = false;   // a mistake was dropped from the reports, for a failing stage's sake; not saved

  /// Adds to the message.
  void say(const Phrase& phrase);
  std::string message_in(Language language) const;
};

struct TaskHeading {
  std::string name;
  std::string section;
  std::string fingerprint;  // of all that a verdict depends on, apart from the submission
  double points = 1;
  bool partial_credit = true;
  std::vector<std::string> probes{};  // the names of those that try what this task needs

  /// To two decimal places.
  double earned(const Mark& mark) const;
  bool operator==(const TaskHeading&) const = default;
};

/// Who is marked on what. Every shard has the same one.
struct Roster {
  std::string title;
  std::vector<TaskHeading> tasks;
  std::vector<std::string> students;
  std::vector<TaskHeading> probes{};        // in the order of the stages; each one's section is its stage
  std::map<std::string, double> weights{};  // what a section is worth in all
  Language language = Language::kEnglish;

  bool operator==(const Roster&) const = default;
};

/// The teacher's word on one result, or, if `scene` is empty, on a student's total.
struct Override {
  std::string student, scene;
  std::optional<double> points;
  std::string comment;
  std::optional<double> out_of{};  // what the result was worth when the points were given
  bool operator==(const Override&) const = default;
};

struct StudentMarks {
  std::string student;
  std::vector<Mark> marks;        // one for each of the roster's tasks
  std::vector<Mark> probe_marks;  // and of its probes
  std::vector<Override> overrides;

  /// Null if there is none.
  const Override* override_of(std::string_view scene) const;
  size_t passes() const;
};

double to_hundredths(double points);

}  // namespace x3drender::grading
