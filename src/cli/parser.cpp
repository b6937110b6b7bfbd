#include "cli/parser.hpp"

#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "cli/console.hpp"
#include "core/text.hpp"

namespace x3drender::cli {
namespace {

constexpr size_t kHelpColumn = 32;
constexpr size_t kHelpWidth = 110;

/// CLI11 indents the lines of a description, but does not break them.
std::string wrapped(std::string text) {
  for (size_t start = 0; text.size() - start > kHelpWidth - kHelpColumn;) {
    const size_t gap = text.rfind(' ', start + kHelpWidth - kHelpColumn);
    if (gap == std::string::npos || gap < start) break;
    text[gap] = '\n';
    start = gap + 1;
  }
  return text;
}

/// The course's -h is the height, and everyone else's is help.
void read_bare_h_as_help(Arguments& arguments, bool has_height) {
  for (size_t i = 0; i < arguments.size() && arguments[i] != "--"; ++i) {
    if (arguments[i] != "-h") continue;
    const std::string next = i + 1 < arguments.size() ? arguments[i + 1] : "";
    const size_t digit = next.find_first_not_of("+-");
    const bool number_follows = digit != std::string::npos && next[digit] >= '0' && next[digit] <= '9';
    if (!has_height || !number_follows) arguments[i] = "--help";
  }
}

/// Whether `word` is one of the comma-separated `names`, with or without "=value".
bool is_among_names(std::string_view word, std::string_view names) {
  word = word.substr(0, word.find('='));
  for (size_t start = 0; start < names.size();) {
    const size_t end = std::min(names.find(',', start), names.size());
    if (names.substr(start, end - start) == word) return true;
    start = end + 1;
  }
  return false;
}

}  // namespace

struct Parser::State {
  /// An option that CLI11 has not been told of yet.
  struct Declaration {
    std::string names, help, group, value_name;
    std::function<void()> take_flag;
    std::function<void(const std::string&)> take_value;
    bool is_ordered = false;
  };
  struct Action {
    const CLI::Option* option;
    std::function<void(const std::string&)> take;
    bool is_ordered = false;
    size_t taken = 0;  // of the option's values

    void take_next();
  };

  bool declares(std::string_view word) const;
  void add_options_for(const Arguments& arguments);
  void refuse_extras() const;

  CLI::App app;
  std::string group = "Options";
  std::vector<Declaration> declarations;
  std::vector<Action> actions;
};

void Parser::State::Action::take_next() {
  try {
    take(option->results().at(taken++));
  } catch (const UsageError& error) {
    throw UsageError(fmt::format("{}: {}", option->get_name(), error.diagnostic().message));
  }
}

bool Parser::State::declares(std::string_view word) const {
  return std::any_of(declarations.begin(), declarations.end(),
                     [&](const Declaration& declared) { return is_among_names(word, declared.names); });
}

/// CLI11 compares each new option with all the others, so it gets only those that are used. Any other word with a dash
/// may need them all: for help, for a suggestion, or as short options run together.
void Parser::State::add_options_for(const Arguments& arguments) {
  const bool needs_all = std::any_of(arguments.begin(), arguments.end(),
                                     [&](const std::string& word) { return word.starts_with('-') && !declares(word); });
  for (Declaration& declared : declarations) {
    const auto names_it = [&](const std::string& word) { return is_among_names(word, declared.names); };
    if (!needs_all && std::none_of(arguments.begin(), arguments.end(), names_it)) continue;
    if (declared.take_flag) {
      app.add_flag_callback(declared.names, std::move(declared.take_flag), wrapped(declared.help))
          ->group(declared.group);
      continue;
    }
    CLI::Option* option = app.add_option(declared.names, CLI::callback_t(), wrapped(declared.help));
    option->option_text(declared.value_name)->type_name(declared.value_name)->take_all()->group(declared.group);
    actions.push_back({option, std::move(declared.take_value), declared.is_ordered});
  }
}

void Parser::State::refuse_extras() const {
  std::vector<std::string> extras = app.remaining();
  std::erase(extras, "--");
  if (extras.empty()) return;
  // A mistyped option's value is left over too, so the option is the one to blame.
  const auto option =
      std::find_if(extras.begin(), extras.end(), [](const std::string& w) { return w.size() > 1 && w[0] == '-'; });
  if (option == extras.end()) {
    throw UsageError(
        fmt::format("{} is one argument too many; see {} --help", in_quotes(extras.front()), app.get_name()));
  }
  std::vector<std::string> names;
  for (const CLI::Option* known : app.get_options()) {
    for (const std::string& name : known->get_lnames()) names.push_back("--" + name);
  }
  const std::string word = option->substr(0, option->find('='));
  const std::string advice = word.size() > 2 ? suggestion(word, names) : "";
  throw UsageError(fmt::format("there is no option {}{}", in_quotes(word),
                               advice.empty() ? fmt::format("; see {} --help", app.get_name()) : advice));
}

Parser::Parser(const std::string& command, const std::string& summary, const std::vector<std::string>& examples)
    : state_(std::make_unique<State>()) {
  std::string footer = examples.size() == 1 ? "Example:" : "Examples:";
  for (const std::string& example : examples) footer += "\n  " + example;
  CLI::App& app = state_->app;
  app.name("x3drender " + command)->description(summary + "\n")->footer(footer)->allow_extras();
  app.set_help_flag("--help", "print this help");
  app.get_formatter()->column_width(kHelpColumn);
}

Parser::~Parser() = default;

void Parser::group(const std::string& title) { state_->group = title; }

void Parser::flag(const std::string& names, bool& target, const std::string& help) {
  flag(names, help, [&target] { target = true; });
}

void Parser::flag(const std::string& names, const std::string& help, std::function<void()> take) {
  state_->declarations.push_back({names, help, state_->group, "", std::move(take)});
}

void Parser::option(const std::string& names, const std::string& value_name, const std::string& help,
                    std::function<void(const std::string&)> take) {
  state_->declarations.push_back({names, help, state_->group, value_name, nullptr, std::move(take)});
}

void Parser::ordered_option(const std::string& names, const std::string& value_name, const std::string& help,
                            std::function<void(const std::string&)> take) {
  option(names, value_name, help, std::move(take));
  state_->declarations.back().is_ordered = true;
}

void Parser::text(const std::string& names, const std::string& value_name, std::string& target,
                  const std::string& help) {
  option(names, value_name, help, [&target](const std::string& value) {
    if (value.empty()) throw UsageError("the value is empty");
    if (value.starts_with("--")) throw UsageError(fmt::format("it needs a value before {}", in_quotes(value)));
    target = value;
  });
}

void Parser::choice(const std::string& names, std::span<const std::string_view> values, const std::string& help,
                    std::function<void(size_t)> take) {
  std::string list;
  for (const std::string_view value : values) list += fmt::format("{}{}", list.empty() ? "" : ", ", value);
  option(names, "NAME", fmt::format("{}: {}", help, list),
         [values, take = std::move(take)](const std::string& word) { take(index_of_name(word, values)); });
}

void Parser::positional(const std::string& name, std::string& target, const std::string& help) {
  const CLI::Option* option = state_->app.add_option(name, CLI::callback_t(), wrapped(help));
  state_->actions.push_back({option, [&target](const std::string& word) { target = word; }});
}

void Parser::positionals(const std::string& name, std::vector<std::string>& target, const std::string& help) {
  CLI::Option* option = state_->app.add_option(name, CLI::callback_t(), wrapped(help));
  option->expected(1, CLI::detail::expected_max_vector_size)->allow_extra_args()->take_all()->option_text("...");
  state_->actions.push_back({option, [&target](const std::string& word) { target.push_back(word); }});
}

bool Parser::parse(Arguments arguments) {
  CLI::App& app = state_->app;
  read_bare_h_as_help(arguments, state_->declares("-h"));
  state_->add_options_for(arguments);
  std::reverse(arguments.begin(), arguments.end());  // as CLI11 wants them
  try {
    app.parse(arguments);
  } catch (const CLI::CallForHelp&) {
    print_result(app.help());
    return false;
  } catch (const CLI::ParseError& error) {
    throw UsageError(fmt::format("{}; see {} --help", error.what(), app.get_name()));
  }
  state_->refuse_extras();
  for (State::Action& action : state_->actions) {
    while (!action.is_ordered && action.taken < action.option->count()) action.take_next();
  }
  for (const CLI::Option* given : app.parse_order()) {
    for (State::Action& action : state_->actions) {
      if (action.option == given && action.taken < given->count()) action.take_next();
    }
  }
  return true;
}

}  // namespace x3drender::cli
