// Answering a stream of integers: from the arguments, files or standard input, in constant memory,
// in order, and in parallel. Whatever has arrived is answered before waiting for more.
//
// Each input takes the quickest of four routes: long runs of plain words go in bulk; other short
// numbers go in groups; middling ones get a thread each; and long ones get all threads in turn.
#pragma once

#include <functional>
#include <span>

#include "command.hpp"
#include "formats/expression.hpp"

namespace crible::cli {

struct Answer {
  Exit exit = Exit::answered;
  std::string output;   ///< with its line feed
  std::string message;  ///< for standard error, where the place of the input is put before it
};

/// The functions own what they use, and may be called from several threads at once.
struct IntegerTask {
  /// One input, whose value in decimal is `label`. May throw InvalidInput.
  std::function<Answer(const ExpressionValue&, const std::string& label, const Context&)> one;
  /// For an input on which `one` could not be stopped in time.
  std::function<Answer(const std::string& label)> abandoned;
  /// Inputs of at most this many bits get one thread each.
  size_t one_thread_bits = 0;

  /// Optional: many inputs of at most 128 bits. It must be quick and cannot fail.
  std::function<std::vector<Answer>(std::span<const Integer>, const Context&)> group;
  /// Optional: likewise for words. It writes to the start of a buffer, which it may grow, and
  /// returns the length.
  std::function<size_t(std::span<const u64>, std::string& buffer, const Context&)> words;
};

/// The option that answer_integers reads.
inline Option file_option() {
  return {"-f,--file", "FILE", "Read the inputs from a file; - is standard input"};
}

Exit answer_integers(const Invocation& invocation, const IntegerTask& task);

}  // namespace crible::cli
