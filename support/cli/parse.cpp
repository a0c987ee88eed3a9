// SPDX-License-Identifier: MIT
#include "support/cli/parse.hpp"

#include <fmt/format.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <cstdio>
#include <map>
#include <utility>

namespace seg286::cli {
namespace {

void accept_value(const Option& option, const std::string& value) {
  const auto& choices = option.choices;
  if (!choices.empty() && std::find(choices.begin(), choices.end(), value) == choices.end()) {
    throw UsageError(fmt::format("{}: '{}' is not one of {}", option.name, value, fmt::join(choices, ", ")));
  }
  try {
    option.accept(value);
  } catch (const UsageError& error) {
    throw UsageError(fmt::format("{}: {}", option.name, error.what()));
  }
}

void add_option(CLI::App& app, const Option& option) {
  if (option.value_name.empty()) {
    app.add_flag_callback(option.name, [&option] { option.accept(""); }, option.help);
    return;
  }
  app.add_option(option.name, CLI::callback_t{}, option.help)
      ->type_name(option.value_name)
      ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
}

// In the order of the command line, where CLI11's callbacks would go option by option.
void accept_values(const CLI::App& app, const Options& options) {
  std::map<const CLI::Option*, std::size_t> uses;
  for (const CLI::Option* used : app.parse_order()) {
    for (const Option& option : options.all()) {
      if (!option.value_name.empty() && used->check_name(option.name))
        accept_value(option, used->results().at(uses[used]++));
    }
  }
}

// CLI11 would split an operand like "[a,b]", so operands are taken from the words that it leaves over.
std::vector<std::string> operands_of(const std::vector<std::string>& left_over, bool operand_ends_options) {
  std::vector<std::string> operands;
  bool options_ended = false;
  for (const auto& word : left_over) {
    if (!options_ended && word == "--") {
      options_ended = true;
    } else if (!options_ended && word.size() > 1 && word[0] == '-') {
      throw UsageError(fmt::format("unknown option {}", word));
    } else {
      operands.push_back(word);
      options_ended = options_ended || operand_ends_options;
    }
  }
  return operands;
}

// Breaks `text` at spaces so that it fits a terminal when it starts in column `indent`.
std::string wrap(const std::string& text, size_t indent) {
  constexpr size_t kWidth = 100;
  std::string wrapped;
  size_t column = indent;
  for (const auto& word : CLI::detail::split(text, ' ')) {
    if (column > indent) {
      const bool fits = column + 1 + word.size() <= kWidth;
      wrapped += fits ? " " : "\n" + std::string(indent, ' ');
      column = fits ? column + 1 : indent;
    }
    wrapped += word;
    column += word.size();
  }
  return wrapped;
}

void print_help(const std::string& title, const Description& description, const Options& options) {
  constexpr size_t kHelpColumn = 30;
  fmt::print("{}\n\n", description.summary);
  const char* lead = "Usage:";
  for (const auto& form : description.usage) fmt::print("{:6} {} {}\n", std::exchange(lead, ""), title, form);
  fmt::print("\nOptions:\n");
  for (const auto& option : options.all()) {
    auto help = option.help;
    if (!option.choices.empty()) help += fmt::format(" [{}]", fmt::join(option.choices, ", "));
    fmt::print("  {:{}} {}\n", option.name + " " + option.value_name, kHelpColumn - 3,
               wrap(help, kHelpColumn));
  }
  fmt::print("  {:{}} Show this help\n", "-h, --help", kHelpColumn - 3);
  if (!description.details.empty()) fmt::print("\n");
  for (const auto& line : CLI::detail::split(description.details, '\n')) {
    fmt::print("{}\n", line.rfind(' ', 0) == 0 ? line : wrap(line, 0));
  }
}

int parse_and_run(const std::string& title, Command& command, const std::vector<std::string>& arguments) {
  const Description description = command.describe();
  Options options;
  command.declare(options);

  CLI::App app(description.summary, title);
  app.allow_extras()->prefix_command(description.operand_ends_options);
  for (const auto& option : options.all()) add_option(app, option);
  try {
    app.parse(std::vector<std::string>(arguments.rbegin(), arguments.rend()));
  } catch (const CLI::CallForHelp&) {
    print_help(title, description, options);
    return 0;
  } catch (const CLI::ParseError& error) {
    throw UsageError(error.what());
  }
  accept_values(app, options);
  return command.run(operands_of(app.remaining(), description.operand_ends_options));
}

}  // namespace

int execute(const std::string& title, Command& command, const std::vector<std::string>& arguments) {
  try {
    return parse_and_run(title, command, arguments);
  } catch (const UsageError& error) {
    std::fputs(fmt::format("{0}: {1}\nTry '{0} --help'.\n", title, error.what()).c_str(), stderr);
  } catch (const std::exception& error) {
    std::fputs(fmt::format("{}: {}\n", title, error.what()).c_str(), stderr);
  }
  return kUsageStatus;
}

}  // namespace seg286::cli

// The SystemC library refers to this, but commands start simulations themselves.
extern "C" [[gnu::weak]] int sc_main(int /*argc*/, char* /*argv*/[]) { return seg286::cli::kUsageStatus; }
