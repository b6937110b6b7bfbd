#include "coursework/grade/grading_run.hpp"

#include <atomic>
#include <set>
#include <thread>

#include "core/text.hpp"
#include "core/workers.hpp"
#include "coursework/marks/store.hpp"

namespace x3drender::grading {
namespace {

/// Plain threads, since a job mostly waits for a program, and there may be more jobs than cores.
void run_jobs(size_t count, int threads, const std::function<void(size_t)>& job) {
  std::atomic<size_t> next = 0;
  std::exception_ptr failure;
  std::mutex mutex;
  const auto work = [&] {
    try {
      for (size_t i = next++; i < count; i = next++) job(i);
    } catch (...) {
      next = count;
      const std::lock_guard lock(mutex);
      if (!failure) failure = std::current_exception();
    }
  };
  {
    std::vector<std::jthread> others;
    for (size_t i = 1; i < std::min<size_t>(count, threads > 0 ? threads : Workers().size()); ++i)
      others.emplace_back(work);
    work();
  }
  if (failure) std::rethrow_exception(failure);
}

/// These may say more about the marking machine than about the submission, and it may be otherwise by now.
bool is_worth_retrying(Verdict verdict) {
  return verdict == Verdict::kImportError || verdict == Verdict::kCannotStart || verdict == Verdict::kTimeout;
}

class GradingRun {
 public:
  explicit GradingRun(const GradingPlan& plan)
      : plan_(plan),
        options_(plan.options),
        students_(plan.submissions.size()),
        waiting_(task_count(), students_.size()) {}

  /// Goes task by task, so that only a few tasks' diagnosis pictures are in memory at once.
  std::optional<size_t> run() {
    run_jobs(students_.size(), options_.jobs,
             [&](size_t i) { students_[i].fingerprint = plan_.submissions[i].fingerprint(); });
    run_jobs(total(), options_.jobs, [&](size_t i) { mark_one(i / students_.size(), i % students_.size()); });
    if (done_ < total()) return {};
    if (options_.on_warning) warn();
    return reused_;
  }

 private:
  struct Student {
    std::string fingerprint;
    std::mutex mutex;
    std::optional<Mipmapping> mipmapping;  // once it has been tried
  };

  size_t task_count() const { return plan_.examiners.size() + plan_.probes.of_stages().size(); }
  size_t total() const { return task_count() * students_.size(); }

  /// Nothing if the marking was cancelled.
  std::optional<Mipmapping> mipmapping_of(size_t index) {
    Student& student = students_[index];
    const std::lock_guard lock(student.mutex);
    if (student.mipmapping) return student.mipmapping;
    const std::optional<Answer> answer =
        plan_.collector.collect(plan_.submissions[index], *plan_.probes.of_mipmaps(), {});
    if (answer) student.mipmapping = mipmapping_in(*answer);
    return student.mipmapping;
  }

  /// Nothing if the marking was cancelled.
  std::optional<Mark> examine(const Examiner& examiner, size_t student) {
    const Collector& collector = plan_.collector;
    const Submission& submission = plan_.submissions[student];
    const bool tried = examiner.needs_mipmaps() && collector.is_program(submission);
    const std::optional<Mipmapping> mipmapping = tried ? mipmapping_of(student) : Mipmapping::kUnknown;
    if (!mipmapping) return {};
    if (!collector.gives_moments(submission, examiner)) {
      const std::optional<Answer> answer = collector.collect(submission, examiner, {});
      return answer ? std::optional(examiner.judge_still(*answer, *mipmapping)) : std::nullopt;
    }
    std::vector<Answer> answers;
    for (const double moment : examiner.moments()) {
      std::optional<Answer> answer = collector.collect(submission, examiner, moment);
      if (!answer) return {};
      if (answers.emplace_back(std::move(*answer)).failure) break;
    }
    return examiner.judge_moments(answers, *mipmapping);
  }

  bool still_holds(const Mark& mark, const Examiner& examiner, size_t student) const {
    const auto has_same_submission = [&](Release release) {
      return mark.submission_fingerprint == plan_.collector.fingerprint(plan_.submissions[student],
                                                                        students_[student].fingerprint, examiner.task(),
                                                                        release);
    };
    return !options_.force && !is_worth_retrying(mark.verdict) &&
           ((mark.task_fingerprint == examiner.heading().fingerprint && has_same_submission(Release::kThis)) ||
            (mark.earlier_rules && has_same_submission(Release::kFirst) && examiner.is_first_release_task_of(mark)));
  }

  void mark_one(size_t task, size_t student) {
    if (options_.cancelled && options_.cancelled()) return;
    const bool is_probe = task >= plan_.examiners.size();
    Examiner& examiner = is_probe ? plan_.probes.of_stages()[task - plan_.examiners.size()] : plan_.examiners[task];
    const TaskHeading& heading = examiner.heading();
    const Submission& submission = plan_.submissions[student];
    const Store store = is_probe ? Store(plan_.output).of_probes() : Store(plan_.output);

    std::optional<Mark> mark = store.load_any(submission.student, heading);
    const bool reused = mark && still_holds(*mark, examiner, student);
    if (!reused && is_probe && !plan_.collector.is_program(submission)) {
      mark = Mark{.verdict = Verdict::kMissingPicture};
      mark->say({"result.no-program"});
    } else if (!reused) {
      mark = examine(examiner, student);
    }
    if (!mark) return;
    if (mark->task_fingerprint != heading.fingerprint) {  // it is new, or the first release's
      mark->task_fingerprint = heading.fingerprint;
      mark->submission_fingerprint =
          plan_.collector.fingerprint(submission, students_[student].fingerprint, examiner.task());
      store.save(submission.student, heading, *mark);
    }

    const std::lock_guard lock(mutex_);
    if (--waiting_[task] == 0) examiner.rest();
    ++done_;
    if (!is_probe) note(*mark, heading, reused);
    if (!options_.on_progress) return;
    options_.on_progress({done_, total(), submission.student, (is_probe ? "probe " : "") + heading.name,
                          std::string(describe(mark->verdict).name), reused});
  }

  void note(const Mark& mark, const TaskHeading& task, bool reused) {
    reused_ += reused ? 1 : 0;
    by_earlier_rules_ += mark.earlier_rules ? 1 : 0;
    if (mark.verdict == Verdict::kImportError) import_errors_.insert(mark.message);
    if (std::count(mark.wording.begin(), mark.wording.end(), Phrase{"result.still"}) > 0) stills_.insert(task.name);
  }

  void warn() const {
    const auto say = [&](const std::string& message) { options_.on_warning({Severity::kWarning, {}, message}); };
    if (by_earlier_rules_ > 0) {
      say(fmt::format(
          "{} of the marks were given by an earlier x3drender and are kept as they were; --force marks them "
          "by today's rules, which judge animation and give other partial credit",
          by_earlier_rules_));
    }
    if (!import_errors_.empty()) {
      say(fmt::format(
          "some runs lacked a library: install it or change --python, and the same command tries them again. {}",
          printable(*import_errors_.begin())));
    }
    for (const Examiner& examiner : plan_.examiners) {
      if (!stills_.contains(examiner.heading().name)) continue;
      say(fmt::format(
          "some submissions give only stills, so animation is not marked in {} of the scenes; that takes a fork, "
          "{{time}} in --run, or pictures named like {}@{}.png and {}@{}.png",
          stills_.size(), examiner.heading().name, examiner.moments().front(), examiner.heading().name,
          examiner.moments().back()));
      break;
    }
  }

  const GradingPlan& plan_;
  const GradeOptions& options_;
  std::vector<Student> students_;
  std::mutex mutex_;
  std::vector<size_t> waiting_;  // for each task, how many students are not yet marked
  size_t done_ = 0, reused_ = 0, by_earlier_rules_ = 0;
  std::set<std::string> import_errors_, stills_;
};

}  // namespace

std::optional<size_t> run_grading(const GradingPlan& plan) { return GradingRun(plan).run(); }

}  // namespace x3drender::grading
