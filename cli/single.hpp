// Commands that answer one input, over a field: the options that name the field, polynomials and files
// as arguments, the time limit, and the line that says why there is no answer.
#pragma once

#include "batch.hpp"
#include "crible/field.hpp"
#include "formats/matrix_reader.hpp"

namespace crible::cli {

/// The running command. Its time limit covers the reading and all the steps together.
class Work {
 public:
  explicit Work(const Invocation& invocation) : in(invocation), clock_(invocation.context) {}

  /// For the next call: with the time that is left.
  Context context() const;
  /// From --mod, --field and --modulus; Q without them. A modulus that it picks is named on standard error.
  ExactField field() const;
  /// The value of an option: an expression, a list, or @FILE.
  Polynomial polynomial(const std::string& option, const ExactField& field) const;

  /// Calls one of the readers of matrix_reader.hpp on a file, whose name is put in any message.
  template <class Result>
  Result read(Result (*reader)(TextReader::Source, const ExactField&, const TitleListener&),
              const std::string& path, const ExactField& field) const {
    std::optional<Result> result;
    with_file(path, [&](const TextReader::Source& source, const TitleListener& on_title) {
      result.emplace(reader(source, field, on_title));
    });
    return std::move(result).value();  // NOLINT(bugprone-unchecked-optional-access): set, or it threw
  }

  /// An answer's JSON line: the input's name, the field, these members, and the time.
  std::string json_line(const std::string& input, const ExactField& field, const std::string& members) const;

  const Invocation& in;

 private:
  void with_file(const std::string& path,
                 const std::function<void(const TextReader::Source&, const TitleListener&)>& body) const;

  Job clock_;
};

/// Thrown by `value`, and caught by answer_once.
struct GaveUp {};

template <class T>
T value(Outcome<T> outcome) {
  if (outcome.verdict() == Verdict::gave_up) throw GaveUp{};
  return std::move(outcome).value();
}

/// A command's own options, followed by those that Work::field reads.
std::vector<Option> with_field_options(std::vector<Option> options);

/// Runs `body` under the time limit and prints its answer. `input` names the input in a JSON error.
Exit answer_once(const Invocation& invocation, const std::string& input, Answer (*body)(const Work&));

}  // namespace crible::cli
