// crible recurrence
#include "crible/recurrence.hpp"

#include <fmt/format.h>

#include "formats/entry_cursor.hpp"
#include "formats/printing.hpp"
#include "process.hpp"
#include "single.hpp"

namespace crible::cli {
namespace {

constexpr const char* kArguments = "arguments";

// The file that holds the terms, unless the arguments do.
std::optional<std::string> path_of(const Invocation& in) {
  if (in.has("--file")) return in.text("--file");
  if (in.values.empty() || (in.values.size() == 1 && in.values[0] == "-")) return "-";
  return std::nullopt;
}

// Beside other arguments, one that is an integer expression is one term, so 1,000 is a thousand.
// Any other argument is a list.
std::vector<Scalar> argument_terms(const Work& work, const ExactField& field) {
  const std::vector<std::string>& arguments = work.in.values;
  const Context context = work.context();
  const Job job(context);
  std::vector<Scalar> terms;
  for (size_t i = 0; i < arguments.size(); ++i) {
    try {
      if (auto number = arguments.size() > 1 ? Expression(arguments[i]).evaluate(job) : std::nullopt) {
        terms.emplace_back(std::move(number->value));
        continue;
      }
    } catch (const TextError&) {  // the list's reader has the last word
    }
    if (job.stopped()) throw GaveUp{};
    try {
      for (Scalar& term : read_list(source_of(arguments[i]), field, nullptr))
        terms.push_back(std::move(term));
    } catch (const PlacedError& error) {
      throw InvalidInput(fmt::format("argument {} '{}', column {}: {}", i + 1, printable(arguments[i], 40),
                                     error.place().column, error.cause()));
    }
  }
  return terms;
}

void check_usage(const Invocation& in) {
  if (in.has("--file") && !in.values.empty()) throw InvalidInput("give the terms or --file, not both");
  const auto exclude = [&](const char* option, std::initializer_list<const char*> others) {
    for (const char* other : others) {
      if (in.has(option) && in.has(other))
        throw InvalidInput(fmt::format("{} does not go with {}", other, option));
    }
  };
  exclude("--vectors", {"--polynomial", "--profile", "--series", "--next", "--term"});
  exclude("--polynomial", {"--profile"});
  if (in.has("--vectors") && !path_of(in))
    throw InvalidInput("--vectors reads a matrix from --file or standard input");
  if (in.has("--polynomial") && !in.has("--series") && !in.has("--next") && !in.has("--term"))
    throw InvalidInput("--polynomial needs --next, --term or --series");
}

// Results in the order they are added: a line each, or the members of a JSON object.
class Report {
 public:
  explicit Report(const Work& work) : work_(work), json_(work.in.has("--json")) {}

  ListStyle style() const { return json_ ? ListStyle::json : ListStyle::fplll; }
  void text(std::string_view key, const std::string& value) { add(key, '"', value, '"'); }
  void list(std::string_view key, const std::string& values) { add(key, '[', values, ']'); }

  // As text, the polynomial is printed only if nothing else is asked for.
  void recurrence(const ShortestRecurrence& found, size_t terms, bool alone) {
    const size_t order = found.polynomial.coefficients.size() - 1;
    if (json_) text_ += fmt::format(R"("terms":{},"order":{},"unique":{})", terms, order, found.unique);
    if (json_ || alone) text("polynomial", found.polynomial.to_string());
    if (!found.unique) {
      note_ = fmt::format(
          "too few terms to fix the answer: other recurrences of order {} fit these {}; give {} or more",
          order, terms, 2 * order);
    }
  }

  Answer finish(const ExactField& field) && {
    if (json_) text_ = work_.json_line(path_of(work_.in).value_or(kArguments), field, text_);
    return {Exit::answered, std::move(text_), std::move(note_)};
  }

 private:
  void add(std::string_view key, char open, const std::string& value, char close) {
    text_ += json_ ? fmt::format(R"({}"{}":{}{}{})", text_.empty() ? "" : ",", key, open, value, close)
                   : value + '\n';
  }

  const Work& work_;
  bool json_;
  std::string text_, note_;
};

Answer answer(const Work& work) {
  const Invocation& in = work.in;
  check_usage(in);
  const std::optional<u64> next = in.word("--next");
  const std::optional<Integer> index = in.integer("--term");
  if (index && *index < 0) throw InvalidInput("--term: the index cannot be negative");
  const ExactField field = work.field();
  const std::optional<std::string> path = path_of(in);
  Report report(work);
  if (path && in.has("--vectors")) {
    const auto rows = work.read<Matrix>(read_matrix, *path, field);
    report.recurrence(value(find_recurrence(rows, work.context())), rows.rows(), true);
    return std::move(report).finish(field);
  }

  const std::vector<Scalar> terms = path ? work.read(read_list, *path, field) : argument_terms(work, field);
  const size_t given = terms.size();
  const bool runs = in.has("--series") || next || index, profile = in.has("--profile");
  Polynomial f;
  if (in.has("--polynomial")) {
    f = work.polynomial("--polynomial", field);
  } else {
    ShortestRecurrence found = value(find_recurrence(field, terms, {.profile = profile}, work.context()));
    report.recurrence(found, given, !runs && !profile);
    if (profile)
      report.list("profile", fmt::format("{}", fmt::join(found.profile, in.has("--json") ? "," : " ")));
    f = std::move(found.polynomial);
  }
  if (runs) {
    const LinearSequence sequence(field, f, terms);
    if (in.has("--series"))
      report.text("series", value(sequence.generating_fraction(work.context())).to_string());
    if (next)
      report.list("next", entries_text(value(sequence.terms(given, *next, work.context())), report.style()));
    if (index) report.text("term", value(sequence.term(*index, work.context())).to_string());
  }
  return std::move(report).finish(field);
}

Exit run(const Invocation& in) { return answer_once(in, path_of(in).value_or(kArguments), answer); }

}  // namespace

Command recurrence_command() {
  return {
      "recurrence",
      "Find or run the linear recurrence of terms, from the arguments or else from standard input",
      "TERM",
      with_field_options({{"-f,--file", "FILE", "Read the terms from a file; - is standard input"},
                          {"--profile", "", "Print the linear complexity after each term"},
                          {"--series", "", "Print the generating fraction"},
                          {"--next", "K", "Print the next K terms"},
                          {"--term", "N", "Print term N, counted from 0"},
                          {"--polynomial", "F", "Run this recurrence from the terms, as a shift register"},
                          {"--vectors", "", "The terms are vectors: the rows of a matrix"}}),
      run,
      "Examples:\n  crible recurrence 0 1 1 2 3 5 8\n"
      "  crible recurrence 0 1 1 2 3 5 --mod 10^9+7 --term 10^18\n"
      "  crible recurrence 1 0 0 0 --mod 2 --polynomial 'x^4+x+1' --next 15"};
}

}  // namespace crible::cli
