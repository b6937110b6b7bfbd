#include "coursework/grade/overrides.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "core/paths.hpp"
#include "core/text.hpp"
#include "coursework/grade/csv.hpp"
#include "coursework/marks/escaping.hpp"
#include "coursework/marks/scores.hpp"
#include "coursework/marks/store.hpp"

namespace x3drender::grading {
namespace {

constexpr size_t kMostOverrideBytes = 16 << 20;

enum Column { kStudent, kScene, kPoints, kComment, kColumnCount };
/// For each column, its place in a row.
using Layout = std::array<std::optional<size_t>, kColumnCount>;

std::optional<Column> column_named(std::string_view heading) {
  constexpr std::array<std::string_view, kColumnCount> kHeadings{
      " student name aluno aluna estudante nome ", " scene cena exemplo ", " points earned pontos nota ",
      " comment comments comentário comentários comentario comentarios comentÁrio comentÁrios "};
  for (size_t i = 0; i < kHeadings.size() && !heading.empty() && heading.find(' ') == std::string_view::npos; ++i) {
    if (kHeadings[i].find(" " + lower_case(heading) + " ") != std::string_view::npos) return static_cast<Column>(i);
  }
  return {};
}

bool is_header(const CsvRow& row) {
  const auto names = [&](Column column) {
    return std::any_of(row.cells.begin(), row.cells.end(), [&](auto& cell) { return column_named(cell) == column; });
  };
  return names(kStudent) && (names(kPoints) || names(kComment));
}

class OverrideReader {
 public:
  OverrideReader(std::string file_name, const Roster& roster, const std::vector<std::string>& other_scenes,
                 const WarningHandler& on_warning)
      : file_name_(std::move(file_name)), roster_(roster), on_warning_(on_warning) {
    for (const TaskHeading& task : roster.tasks) scenes_.push_back(task.name);
    for (const std::string& scene : other_scenes) scenes_.push_back(printable(scene));
  }

  std::vector<Override> read(std::span<const CsvRow> rows) {
    if (!rows.empty() && is_header(rows.front())) {
      read_header(rows.front());
      rows = rows.subspan(1);
    }
    std::vector<Override> overrides;
    std::map<std::pair<std::string, std::string>, int> lines;
    for (const CsvRow& row : rows) {
      Override read = read_row(row);
      if (!read.points && read.comment.empty()) continue;  // a line of a form that was not filled in
      const auto [earlier, is_new] = lines.try_emplace({read.student, read.scene}, row.line);
      if (!is_new) refuse(row, fmt::format("line {} is about the same student and scene; keep one", earlier->second));
      overrides.push_back(std::move(read));
    }
    return overrides;
  }

 private:
  [[noreturn]] void refuse(const CsvRow& row, const std::string& message) const {
    throw Error({file_name_, row.line}, message);
  }
  void warn(const CsvRow& row, const std::string& message) const {
    if (on_warning_) on_warning_({Severity::kWarning, {file_name_, row.line}, message});
  }

  void read_header(const CsvRow& row) {
    layout_ = {};
    width_ = row.cells.size();
    for (size_t i = 0; i < row.cells.size(); ++i) {
      const std::optional<Column> column = column_named(row.cells[i]);
      if (column && layout_[*column]) refuse(row, fmt::format("{} repeats an earlier column", in_quotes(row.cells[i])));
      if (column) layout_[*column] = i;
      // A misspelt 'scene' would turn each row into a student's total.
      if (!column && !row.cells[i].empty()) {
        refuse(row, fmt::format("there is no column {}; the columns are student, scene, points and comment",
                                in_quotes(row.cells[i])));
      }
    }
  }

  /// marks.csv puts an apostrophe before a name that looks like a formula, and it may have been copied from there.
  std::string look_up(const CsvRow& row, const std::string& cell, const std::vector<std::string>& known,
                      std::string_view kind) const {
    if (std::count(known.begin(), known.end(), cell) > 0) return cell;
    const std::string wanted = lower_case(cell.starts_with('\'') ? cell.substr(1) : cell);
    const auto is_it = [&](const std::string& name) { return lower_case(name) == wanted; };
    if (std::count_if(known.begin(), known.end(), is_it) == 1) return *std::find_if(known.begin(), known.end(), is_it);
    refuse(row, fmt::format("there is no {} {}{}", kind, in_quotes(cell), suggestion(cell, known)));
  }

  double read_points(const CsvRow& row, std::string text, std::optional<double> most) const {
    const std::string as_written = in_quotes(text);
    const bool is_share = text.ends_with('%');
    text = trimmed(std::string_view(text).substr(0, text.size() - (is_share ? 1 : 0)));
    std::replace(text.begin(), text.end(), ',', '.');
    double points = -1;
    const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), points);
    if (failure != std::errc() || end != text.data() + text.size() || !(points >= 0 && points <= 1e9))
      refuse(row, fmt::format("the points are {}, and must be a number from 0, such as 1.5 or 1,5, or a percentage",
                              as_written));
    if (is_share && !most) refuse(row, "this scene is not marked this time, so give its points as a number");
    points = to_hundredths(is_share ? points / 100 * *most : points);
    if (most && points > *most)
      warn(row, fmt::format("{} points are more than the {} that this is worth", points, *most));
    return points;
  }

  Override read_row(const CsvRow& row) const {
    if (row.cells.size() > width_) {
      refuse(row, fmt::format("this row has {} cells, and there are {} columns; put a number or comment that holds the "
                              "separator in double quotes",
                              row.cells.size(), width_));
    }
    const auto cell = [&](Column column) {
      return layout_[column] && *layout_[column] < row.cells.size() ? row.cells[*layout_[column]] : "";
    };
    Override read{look_up(row, cell(kStudent), roster_.students, "student"), "", {}, plain_text(cell(kComment))};
    if (!cell(kScene).empty()) read.scene = look_up(row, cell(kScene), scenes_, "scene");
    read.out_of = worth_of(roster_, read.scene);
    const auto is_digit = [](char c) { return c >= '0' && c <= '9'; };
    if (!cell(kPoints).empty() && !read.comment.empty() &&
        std::all_of(read.comment.begin(), read.comment.end(), is_digit))
      refuse(row, fmt::format("the comment is the number {}, so a decimal comma seems to have split the points; put "
                              "them in double quotes",
                              read.comment));
    if (!cell(kPoints).empty()) read.points = read_points(row, cell(kPoints), read.out_of);
    return read;
  }

  std::string file_name_;
  const Roster& roster_;
  const WarningHandler& on_warning_;
  std::vector<std::string> scenes_;
  Layout layout_{0, 1, 2, 3};
  size_t width_ = kColumnCount;
};

}  // namespace

std::vector<Override> read_overrides(const std::filesystem::path& file, const Roster& roster,
                                     const std::vector<std::string>& other_scenes, const WarningHandler& on_warning) {
  std::string bytes = read_start(file, kMostOverrideBytes + 1);
  if (bytes.size() > kMostOverrideBytes) throw LimitError({file.string()}, "a file of overrides may be 16 MiB at most");
  return OverrideReader(file.string(), roster, other_scenes, on_warning)
      .read(parse_csv(std::move(bytes), file.string()));
}

void replace_overrides(const std::filesystem::path& output, const std::vector<Override>& overrides,
                       const WarningHandler& on_warning) {
  const Store store(output);
  const std::vector<Override> earlier = store.load_overrides();
  for (const Override& row : earlier) {
    if (!on_warning ||
        std::any_of(overrides.begin(), overrides.end(), [&](auto& now) { return same_subject(row, now); }))
      continue;
    on_warning(
        {Severity::kWarning,
         {output.string()},
         fmt::format("the file no longer has the override for {} on {}, so it is withdrawn; it had {}the comment '{}'",
                     in_quotes(row.student), row.scene.empty() ? "the total" : in_quotes(row.scene),
                     row.points ? fmt::format("the points {} and ", *row.points) : "", printable(row.comment))});
  }
  if (overrides != earlier) store.save_overrides(overrides);
}

void warn_of_rescaled_overrides(const std::filesystem::path& output, const Roster& roster,
                                const WarningHandler& on_warning) {
  for (const Override& row : Store(output).load_overrides()) {
    const Override now = rescaled(row, roster);
    if (!on_warning || now == row) continue;
    on_warning(
        {Severity::kWarning,
         {output.string()},
         fmt::format("the override for {} on {} was {} of {}, and counts as {} of {} this time", in_quotes(row.student),
                     row.scene.empty() ? "the total" : in_quotes(row.scene), row.points.value_or(0),
                     row.out_of.value_or(0), now.points.value_or(0), now.out_of.value_or(0))});
  }
}

}  // namespace x3drender::grading
