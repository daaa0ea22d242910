// crible factor
#include <fmt/format.h>

#include "batch.hpp"
#include "factor/factoring.hpp"
#include "factor/methods.hpp"
#include "factor/strategy.hpp"
#include "factor/words.hpp"
#include "formats/decimal.hpp"

namespace crible::cli {
namespace {

struct Style {
  bool json;
  bool exponents;
  bool verbose;
};

// A factor in decimal, which is slow to compute for a long one.
std::string digits_of(const Factor& f, const Factorization& result, const std::string& label) {
  return f.value == result.n ? label : f.value.to_string();
}

std::string text_line(const Factorization& result, const std::string& label, bool exponents) {
  std::string line = label + (result.n < 0 ? ": -1" : ":");
  for (const Factor& f : result.factors) {
    const std::string digits = digits_of(f, result, label),
                      term = f.is_prime() ? " " + digits : " [" + digits + "]";
    for (u64 i = exponents ? 1 : f.exponent; i > 0; --i) line += term;
    if (exponents && f.exponent > 1) line += fmt::format("^{}", f.exponent);
  }
  return line += '\n';
}

std::string json_line(const Factorization& result, const std::string& label, double seconds) {
  std::vector<std::string> factors;
  factors.reserve(result.factors.size());
  for (const Factor& f : result.factors) {
    factors.push_back(fmt::format(R"({{"p":"{}","e":{},"status":"{}","method":"{}"}})",
                                  digits_of(f, result, label), f.exponent, to_string(f.status), f.method));
  }
  return fmt::format("{{\"n\":\"{}\",\"complete\":{},\"factors\":[{}],\"seconds\":{:.6f}}}\n", label,
                     result.complete(), fmt::join(factors, ","), seconds);
}

Answer answer_of(const Factorization& result, const std::string& label, double seconds, Style style) {
  Answer answer{result.complete() ? Exit::answered : Exit::gave_up,
                style.json ? json_line(result, label, seconds) : text_line(result, label, style.exponents)};
  if (style.verbose) {
    answer.message = fmt::format("{:.3f} s", seconds);
    for (const Factor& f : result.factors) {
      answer.message += fmt::format("; {} bits, {}, by {}", f.value.bits(), to_string(f.status), f.method);
    }
  }
  return answer;
}

size_t write_words(std::span<const u64> numbers, std::string& buffer, const Context& context,
                   bool exponents) {
  thread_local WordFactoring factoring;
  factoring.run(numbers, Job(context));
  // The factors of a word have at most 20 digits among them, and one more for each.
  const size_t room = 44 * numbers.size() + 2 * factoring.total() + kDecimalRoom;
  if (buffer.size() < room) buffer.resize(room);
  char* out = buffer.data();
  for (size_t i = 0; i < numbers.size(); ++i) {
    out = write_decimal(out, numbers[i]);
    *out++ = ':';
    const auto primes = factoring.primes(i);
    for (auto p = primes.begin(); p != primes.end();) {
      *out++ = ' ';
      out = write_decimal(out, *p);
      const auto first = p++;
      while (exponents && p != primes.end() && *p == *first) ++p;
      if (p - first == 1) continue;
      *out++ = '^';
      out = write_decimal(out, p - first);
    }
    *out++ = '\n';
  }
  return out - buffer.data();
}

FactorOptions options_of(const Invocation& in) {
  const auto method = in.choice("--method", {kFactorMethodNames.begin(), kFactorMethodNames.end()});
  FactorOptions options{.method = static_cast<FactorMethod>(method.value_or(0)),
                        .b1 = in.word("--b1"),
                        .b2 = in.word("--b2"),
                        .curves = in.word("--curves"),
                        .base = in.integer("--base"),
                        .sigma = in.word("--sigma"),
                        .form = in.word("--form"),
                        .known = in.integers("--known"),
                        .first = in.has("--first")};
  validate(options);
  return options;
}

Exit run(const Invocation& in) {
  const FactorOptions options = options_of(in);
  const Style style{in.has("--json"), in.has("--exponents"), in.has("--verbose")};
  IntegerTask task{.one_thread_bits = kOneThreadBits};
  task.one = [=](const ExpressionValue& n, const std::string& label, const Context& context) {
    const Job clock(context);
    const Factorization result = factor_with_hints(n.value, n.binomials, options, context);
    return answer_of(result, label, clock.seconds(), style);
  };
  task.abandoned = [=](const std::string& label) {
    const bool negative = label.starts_with('-');
    const std::string_view digits = std::string_view(label).substr(negative);
    constexpr auto kJson = R"({{"n":"{}","complete":false,"factors":[{{"p":"{}","e":1,"status":"unknown",)"
                           R"("method":"input"}}],"seconds":null}})"
                           "\n";
    return Answer{Exit::gave_up, style.json
                                     ? fmt::format(kJson, label, digits)
                                     : fmt::format("{}:{} [{}]\n", label, negative ? " -1" : "", digits)};
  };
  if (options.method != FactorMethod::automatic || !options.known.empty()) return answer_integers(in, task);

  task.group = [=](std::span<const Integer> numbers, const Context& context) {
    const Job clock(context);
    const std::vector<Factorization> results = factor_all(numbers, options, context);
    const double seconds = clock.seconds() / static_cast<double>(numbers.size());
    std::vector<Answer> answers;
    answers.reserve(results.size());
    for (const Factorization& result : results)
      answers.push_back(answer_of(result, result.n.to_string(), seconds, style));
    return answers;
  };
  if (!style.json && !style.verbose && !options.first) {
    task.words = [=](std::span<const u64> numbers, std::string& buffer, const Context& context) {
      return write_words(numbers, buffer, context, style.exponents);
    };
  }
  return answer_integers(in, task);
}

}  // namespace

Command factor_command() {
  return {"factor",
          "Factor integers, from the arguments or else from standard input",
          "N",
          {file_option(),
           {"--exponents", "", "Print 2^2 3 in place of 2 2 3"},
           {"--known", "A,B", "Start from these divisors"},
           {"--first", "", "Stop at the first factor"},
           {"--method", "M", fmt::format("Use only this: {}", fmt::join(kFactorMethodNames, ", "))},
           {"--b1", "B", "pm1, pp1, ecm: first-stage bound; trial: last divisor"},
           {"--b2", "B", "pm1, pp1, ecm: second-stage bound"},
           {"--curves", "C", "ecm: number of curves; pp1: number of starting values"},
           {"--base", "A", "pm1, pp1: starting value"},
           {"--sigma", "S", "ecm: Suyama's parameter of the first curve"},
           {"--form", "M", "rho, pm1: the prime factors are 1 modulo M"}},
          run,
          "Examples:\n  crible factor 12 2^128+1 '100!+1' --timeout 10s\n  seq 2 1000 | crible factor "
          "--exponents\n"
          "  crible factor 2^256+1 --method ecm --b1 11e3 --curves 200"};
}

}  // namespace crible::cli
