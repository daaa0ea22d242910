// What a command is: a description of its options, and a function. To add one, write its file, and
// name it here and in the list in main.cpp.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/types.hpp"
#include "crible/context.hpp"
#include "crible/integer.hpp"

namespace crible::cli {

/// In a batch the highest wins.
enum class Exit { answered = 0, no = 1, bad_input = 2, gave_up = 3, machine_failed = 4 };

struct Option {
  std::string names;  ///< such as "-f,--file"; the last is its key
  std::string value;  ///< what the help calls its value; empty for a flag
  std::string help;
};

/// A command line, parsed. The getters throw InvalidInput, naming the option.
struct Invocation {
  std::vector<std::string> values;
  std::map<std::string, std::vector<std::string>> options;
  /// From --threads, --seed, --timeout and --isa, with Ctrl-C as its stop token.
  Context context;

  bool has(const std::string& option) const { return options.contains(option); }
  /// An option that is repeated counts with its last value.
  std::optional<std::string> text(const std::string& option) const;
  std::optional<Integer> integer(const std::string& option) const;
  std::optional<u64> word(const std::string& option) const;
  /// The comma-separated values of all its occurrences.
  std::vector<Integer> integers(const std::string& option) const;
  /// The index of its value among `names`.
  std::optional<size_t> choice(const std::string& option, const std::vector<std::string_view>& names) const;
};

struct Command {
  std::string name;
  std::string help;
  std::string values;  ///< what the help calls its arguments; empty if it takes none
  std::vector<Option> options;
  Exit (*run)(const Invocation&);
  std::string examples;
};

Command factor_command();
Command matrix_command();
Command recurrence_command();
Command info_command();

/// Parses the command line and runs the command, or prints the help. Bad usage is InvalidInput.
Exit dispatch(const std::vector<Command>& commands, const std::vector<std::string>& arguments);

/// Reads the options of every command into a context.
Context context_of(const Invocation& invocation);

}  // namespace crible::cli
