#include <fmt/core.h>
#include <unistd.h>

#include <atomic>
#include <csignal>

#include "cli/commands.hpp"
#include "cli/option_groups.hpp"
#include "cli/values.hpp"
#include "core/text.hpp"
#include "coursework/process/scratch_folder.hpp"
#include "x3drender/grade.hpp"

namespace x3drender::cli {
namespace {

std::atomic<int> stop_signal = 0;

/// Lets the marking stop its programs and tidy up first. A second signal is not caught.
void catch_stop_signals() {
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
    struct sigaction action {};
    sigaction(number, nullptr, &action);
    if (action.sa_handler == SIG_IGN) continue;  // as under nohup
    action.sa_handler = [](int caught) { stop_signal = caught; };
    action.sa_flags = SA_RESETHAND | SA_RESTART;
    sigaction(number, &action, nullptr);
  }
}

void add_assignment_options(Parser& parser, AssignmentOptions& options) {
  parser.group("Assignment (these replace its own settings)");
  parser.option("--section", "TITLE|N", "mark only this section, by title or counted from 1; repeatable",
                [&](const std::string& v) { options.sections.push_back(v); });
  parser.option("--only", "NAME,...", "mark only these scenes", [&](const std::string& v) {
    for (const std::string& name : comma_separated(v)) options.scenes.push_back(name);
  });
  parser.option("--references", "DIR", "the right pictures, named after the scenes; by default they are drawn",
                [&](const std::string& v) { options.references = v; });
  parser.option("--accept-fov", "MODE,...", "the field-of-view conventions that count as right, as in smaller,diagonal",
                [&](const std::string& v) {
                  for (const std::string& name : comma_separated(v))
                    options.accepted_fov.push_back(value_named<FovMode>(name));
                });
  add_size_options(parser, options.width, options.height, "the assignment's, else 800", "the assignment's, else 600");
  parser.flag("--course", options.course, "draw the references with the course's conventions");
  parser.option("--timeout", "SECONDS", "of processor time, for each picture that a program draws; default 60",
                [&](const std::string& v) { options.timeout_seconds = parse_positive(v); });
  add_require_option(parser, options.require);
  parser.option("--weight", "SECTION=POINTS", "what a section is worth in all, by title or number; repeatable",
                [&](const std::string& v) {
                  const size_t sign = v.rfind('=');
                  if (sign == std::string::npos) throw UsageError("expected SECTION=POINTS, as in 2=30");
                  options.weights.push_back({v.substr(0, sign), parse_number(v.substr(sign + 1))});
                });
}

void add_program_options(Parser& parser, ProgramOptions& options) {
  parser.group("Programs");
  parser.text(
      "--run", "TEMPLATE", options.run,
      "run each submission with this command, filling in {submission} {scene} {output} {width} {height} {time}");
  parser.text("--python", "PROGRAM", options.python, "runs forks of the course's skeleton; default python3");
  parser.flag("--sandbox", options.sandbox, "confine programs with bubblewrap: no network, and one folder to write in");
  parser.option("--max-memory", "MIB", "for each run; default 2048",
                [&](const std::string& v) { options.memory_bytes = parse_integer(v, 1) << 20; });
  parser.option("--max-output", "MIB", "that each run may print, and may write; default 64",
                [&](const std::string& v) { options.output_bytes = parse_integer(v, 1) << 20; });
}

struct GradeRequest {
  std::string first, output, autograder;
  std::vector<std::string> rest;
  bool merge = false, quiet = false;
  std::optional<double> fail_under;
  GradeOptions options;
};

void add_grade_options(Parser& parser, GradeRequest& request) {
  GradeOptions& options = request.options;
  parser.positional(
      "ASSIGNMENT", request.first,
      "a clone of the course or its exemplos.json, our JSON, or a folder of scenes; a fork alone marks itself");
  parser.positionals("SUBMISSION", request.rest,
                     "for each student, a folder of pictures, a fork of the skeleton, or a program");
  parser.text("-o,--output", "DIR", request.output, "the folder for the reports and the saved marks");
  parser.option("-j,--jobs", "N", "how many to mark at once; default one for each core",
                [&](const std::string& v) { options.jobs = static_cast<int>(parse_integer(v, 1, 256)); });
  parser.flag("--force", options.force, "mark again even what has not changed");
  add_shard_option(parser, options.shard, "students");
  parser.flag("--merge", request.merge, "the arguments are the output folders of shards; join them into one report");
  parser.text("--gradescope", "FILE.zip", request.autograder, "mark nothing, and pack the assignment as an autograder");
  parser.flag("-q,--quiet", request.quiet, "no progress and no notes");
  parser.group("Feedback");
  parser.flag("--probes", options.probes, "also run small built-in scenes, to find each program's first broken stage");
  parser.option("--overrides", "FILE", "your own points and comments, in CSV: student, scene, points, comment",
                [&](const std::string& v) { options.reports.overrides = v; });
  parser.choice<Language>("--lang", options.reports.language, "the language of reports and advice; default en");
  parser.option("--fail-under", "PERCENT", "exit with 1 if a student earns less", [&](const std::string& v) {
    request.fail_under = parse_number(v.ends_with('%') ? v.substr(0, v.size() - 1) : v);
    if (*request.fail_under < 0 || *request.fail_under > 100) throw UsageError("expected a percentage from 0 to 100");
  });
  add_assignment_options(parser, options.assignment);
  add_program_options(parser, options.programs);
}

/// A fork has its own copy of the course's examples, so it can be both the assignment and the submission.
void check_grade_usage(GradeRequest& request) {
  const GradeOptions& options = request.options;
  std::error_code ignored;
  const bool checks_itself =
      request.rest.empty() && !request.merge && !request.first.empty() &&
      std::filesystem::exists(std::filesystem::path(request.first) / "docs/exemplos.json", ignored);
  if (checks_itself) request.rest = {request.first};
  if (request.first.empty() || (request.rest.empty() && !request.merge)) {
    throw UsageError(request.merge ? "--merge needs the shards' output folders"
                                   : "grade needs an assignment, then at least one submission; or a fork of the course "
                                     "that has docs/exemplos.json");
  }
  if (request.output.empty() && !checks_itself && !request.fail_under)
    throw UsageError("grade needs a folder for its reports; name one with -o");
  if (request.merge && options.shard.count > 1) throw UsageError("--merge joins all the shards; leave out --shard");
  if (request.merge && !(options.assignment.scenes.empty() && options.assignment.sections.empty())) {
    throw UsageError("--merge takes the scenes that the shards marked; leave out --only and --section");
  }
  if (request.merge && !(options.assignment.weights.empty() && options.assignment.require.empty()))
    throw UsageError("--merge takes the shards' own weights and requirements; leave out --weight and --require");
}

int pack_for_gradescope(const GradeRequest& request) {
  const GradeOptions& options = request.options;
  if (request.first.empty() || !request.rest.empty() || request.merge || !request.output.empty())
    throw UsageError("--gradescope takes an assignment, and neither submissions nor -o");
  if (options.programs.sandbox || !options.reports.overrides.empty() || request.fail_under || options.shard.count > 1)
    throw UsageError("--sandbox, --overrides, --fail-under and --shard have no place in an autograder");
  pack_autograder(request.first, "/proc/self/exe", request.autograder, options);
  print_result(fmt::format("autograder: {}\n", printable(request.autograder)));
  return kDone;
}

/// A bar on a terminal, and a line for each new mark in a log.
std::optional<ClassTotals> grade_with_progress(const std::vector<std::filesystem::path>& inputs,
                                               const std::filesystem::path& output, GradeOptions options, bool quiet) {
  std::optional<ProgressBar> bar;
  const bool in_lines = !quiet && isatty(STDERR_FILENO) == 0;
  options.on_progress = [&](const GradeProgress& step) {
    if (!bar) bar.emplace(step.total, "marks", !quiet);
    bar->show(step.done);
    if (!in_lines || step.reused) return;
    print_message(fmt::format("[{}/{}] {} {}: {}", step.done, step.total, step.student, step.scene, step.verdict));
  };
  options.cancelled = [] { return stop_signal != 0; };
  catch_stop_signals();
  return grade(inputs.front(), {inputs.begin() + 1, inputs.end()}, output, options);
}

std::string totals_text(const ClassTotals& totals, const std::filesystem::path& output) {
  size_t widest = 0;
  for (const StudentTotal& student : totals.students) widest = std::max(widest, student.name.size());
  std::string text = totals.students.size() == 1 ? totals.students.front().table + "\n" : "";
  for (const StudentTotal& student : totals.students) {
    text += fmt::format("{:<{}}  {:6.2f} of {}  ({} of {} right)\n", student.name, widest, student.earned,
                        totals.points, student.passes, totals.scenes);
  }
  if (totals.reused > 0) text += fmt::format("marks kept from an earlier run: {}\n", totals.reused);
  if (output.empty()) return text + "for a page with the pictures, add -o FOLDER\n";
  return text + fmt::format("report: {}\n", printable((output / "index.html").string()));
}

/// Says who is, if anyone.
bool anyone_under(const ClassTotals& totals, double percent) {
  bool found = false;
  for (const StudentTotal& student : totals.students) {
    if (100 * student.earned >= percent * totals.points - 1e-6) continue;
    print_message(fmt::format("x3drender: {} earns {} of {}, which is under {}%", student.name, student.earned,
                              totals.points, percent));
    found = true;
  }
  return found;
}

/// Nothing if it was interrupted. Without an output folder, the reports go when it returns.
std::optional<ClassTotals> mark_or_merge(const GradeRequest& request) {
  std::optional<grading::ScratchFolder> scratch;
  const std::filesystem::path output =
      request.output.empty() ? scratch.emplace().path() : std::filesystem::path(request.output);
  std::vector<std::filesystem::path> inputs{request.first};
  inputs.insert(inputs.end(), request.rest.begin(), request.rest.end());
  if (request.merge) return merge_marks(inputs, output, request.options.reports, request.options.on_warning);
  return grade_with_progress(inputs, output, request.options, request.quiet);
}

}  // namespace

int grade_command(const Arguments& arguments) {
  Parser parser(
      "grade", "Marks a class, and tells each student what went wrong. Run it again to resume.",
      {"x3drender grade Renderizador forks/* -o marks --section 2 --accept-fov smaller,diagonal --sandbox --probes",
       "x3drender grade my-fork --probes --fail-under 80",
       "x3drender grade scenes/ class/* -o marks --run '{submission}/draw {scene} {output} {width} {height}'",
       "x3drender grade --merge marks-1 marks-2 -o marks"});
  GradeRequest request;
  add_grade_options(parser, request);
  if (!parser.parse(arguments)) return kDone;
  Reporter reporter{};
  reporter.quiet = request.quiet;
  request.options.on_warning = [&](const Diagnostic& warning) { reporter.report({&warning, 1}); };
  if (!request.autograder.empty()) return pack_for_gradescope(request);
  check_grade_usage(request);

  const std::optional<ClassTotals> totals = mark_or_merge(request);
  if (!totals) {
    print_message(request.output.empty()
                      ? "x3drender: interrupted"
                      : "x3drender: interrupted; the marks so far are saved, and the same command resumes");
    std::raise(stop_signal);
    return kRefused;
  }
  print_result(totals_text(*totals, request.output));
  return request.fail_under && anyone_under(*totals, *request.fail_under) ? kDifference : kDone;
}

}  // namespace x3drender::cli
