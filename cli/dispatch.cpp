// The only file that sees CLI11, which is slow to compile.
#include <fmt/core.h>

#include <CLI/CLI.hpp>

#include "command.hpp"
#include "crible/error.hpp"
#include "formats/scanner.hpp"
#include "process.hpp"

namespace crible::cli {
namespace {

// Put before a value that CLI11 would take for something else: -12 for an option, [1,2] for a list.
constexpr char kLiteral = '\x01';

std::vector<Option> common_options() {
  return {{"-t,--threads", "N", "Threads to use (default: every core)"},
          {"--seed", "S", "With -t 1, the same seed repeats a run exactly"},
          {"--timeout", "TIME", "Time limit for each input, such as 90s, 5m or 2h"},
          {"--json", "", "Print one JSON object a line"},
          {"--isa", "NAME", "auto, avx512, avx2 or portable (also CRIBLE_ISA)"},
          {"-q,--quiet", "", "Show no progress"},
          {"-v,--verbose", "", "Show each stage, and what found each factor"}};
}

// Long options start with two dashes and a letter. Short ones are -f, -t4 or -qv, but not -t^2+1.
bool is_option(std::string_view argument) {
  const auto is_letter = [](char c) { return std::isalpha(static_cast<unsigned char>(c)) != 0; };
  if (argument.starts_with("--")) return argument.size() > 2 && is_letter(argument[2]);
  if (argument.size() < 2 || argument[0] != '-') return false;
  const size_t rest = argument.find_first_not_of("qvh", 1);
  if (rest == argument.npos || argument.substr(rest) == "f") return true;
  return argument[rest] == 't' && argument.find_first_not_of("0123456789", rest + 1) == argument.npos;
}

// In reverse, as CLI11 takes them.
std::vector<std::string> protect_values(const std::vector<std::string>& arguments) {
  std::vector<std::string> result;
  bool only_values = false;
  for (const std::string& argument : arguments) {
    if (!only_values && argument == "--") {
      only_values = true;
    } else if (!only_values && is_option(argument)) {
      const size_t equals = argument.find('=');
      result.push_back(equals == argument.npos ? argument
                                               : std::string(argument).insert(equals + 1, 1, kLiteral));
    } else {
      const bool may_be_command = !argument.empty() && std::isalpha(static_cast<unsigned char>(argument[0]));
      result.push_back(may_be_command ? argument : kLiteral + argument);
    }
  }
  return {result.rbegin(), result.rend()};
}

// Options may stand on either side of the command's name; CLI11 wants them after it.
std::vector<std::string> command_first(const std::vector<Command>& commands,
                                       std::vector<std::string> arguments) {
  const auto is_named = [](const std::string& name, const Command& command) { return name == command.name; };
  const auto name =
      std::find_first_of(arguments.begin(), arguments.end(), commands.begin(), commands.end(), is_named);
  if (name != arguments.end() && is_option(arguments[0])) std::rotate(arguments.begin(), name, name + 1);
  return arguments;
}

std::string unprotected(const std::string& value) {
  return value.substr(value.starts_with(kLiteral) ? 1 : 0);
}

void declare(CLI::App& app, const std::vector<Option>& options) {
  for (const Option& option : options) {
    if (option.value.empty()) {
      app.add_flag(option.names, option.help)->disable_flag_override();
    } else {
      app.add_option(option.names)->description(option.help)->type_name(option.value)->take_all();
    }
  }
}

void collect(const CLI::App& app, Invocation& invocation) {
  for (const CLI::Option* option : app.get_options()) {
    for (const std::string& value : option->results()) {
      auto& list = option->get_positional() ? invocation.values : invocation.options[option->get_name()];
      list.push_back(unprotected(value));
    }
  }
}

}  // namespace

Exit dispatch(const std::vector<Command>& commands, const std::vector<std::string>& arguments) {
  CLI::App app("Computational number theory. Try: crible factor 2^128+1", "crible");
  app.set_version_flag("--version", "crible " CRIBLE_VERSION);
  app.require_subcommand(0, 1)->allow_extras();
  declare(app, common_options());
  std::string names;
  for (const Command& command : commands) {
    names += (names.empty() ? "" : ", ") + command.name;
    CLI::App& sub = *app.add_subcommand(command.name, command.help);
    // A command that is not named needs no options, which keeps start-up short.
    if (std::find(arguments.begin(), arguments.end(), command.name) == arguments.end()) continue;
    if (!command.values.empty())
      sub.add_option(command.values)->expected(0, -1)->allow_extra_args()->take_all();
    declare(sub, command.options);
    declare(sub, common_options());
    sub.footer(command.examples);
  }

  try {
    app.parse(protect_values(command_first(commands, arguments)));
  } catch (const CLI::CallForHelp&) {
    print(app.help());
    return Exit::answered;
  } catch (const CLI::CallForVersion& version) {
    print(fmt::format("{}\n", version.what()));
    return Exit::answered;
  } catch (const CLI::ParseError& error) {
    throw InvalidInput(fmt::format("{}; see --help", error.what()));
  }

  const auto chosen = app.get_subcommands();
  if (const auto extras = app.remaining(true); !extras.empty()) {
    const std::string extra = printable(unprotected(extras[0].substr(0, extras[0].find('='))), 40);
    if (is_option(extras[0])) throw InvalidInput(fmt::format("unknown option {}; see --help", extra));
    if (!chosen.empty()) throw InvalidInput(fmt::format("unexpected argument '{}'; see --help", extra));
    throw InvalidInput(fmt::format("unknown command '{}'; the commands are {}", extra, names));
  }
  if (chosen.empty()) throw InvalidInput(fmt::format("name a command: {}; see --help", names));

  Invocation invocation;
  collect(*chosen[0], invocation);
  invocation.context = context_of(invocation);
  const auto is_chosen = [&](const Command& command) { return command.name == chosen[0]->get_name(); };
  return std::find_if(commands.begin(), commands.end(), is_chosen)->run(invocation);
}

}  // namespace crible::cli
