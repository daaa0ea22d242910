#include "formats/expression.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "arith/number.hpp"
#include "crible/parse.hpp"

namespace crible {
namespace {

constexpr size_t kQuickBits = 2048;
constexpr size_t kMaxBinomials = 16;

Integer value_of(const Numeral& numeral, const Evaluation& env) {
  std::string_view digits = numeral.digits;
  digits.remove_prefix(std::min(digits.find_first_not_of('0'), digits.size()));
  if (digits.empty()) return 0;
  const auto zeros = static_cast<i64>(digits.size() - 1 - digits.find_last_not_of('0'));
  if (numeral.exponent < -zeros) throw InvalidInput("not an integer");
  env.reserve(static_cast<double>(static_cast<i64>(digits.size()) - 1 + numeral.exponent) *
              std::log2(numeral.base));
  Integer value;
  mpz_set_str(value.mpz(), numeral.digits.c_str(), numeral.base);
  if (numeral.exponent > 0) value *= pow(10, numeral.exponent);
  if (numeral.exponent < 0) value /= pow(10, -numeral.exponent);
  return value;
}

// The values of an evaluation, each with a k such that it is known to be a k-th power. For 1, which
// is every power, k is 0.
struct Stack {
  std::vector<Integer> values;
  std::vector<u64> powers;

  void replace(size_t count, Integer value, u64 power) {
    values.resize(values.size() - count);
    powers.resize(values.size());
    powers.push_back(value.bits() == 1 ? 0 : value == 0 ? 1 : power);
    values.push_back(std::move(value));
  }
};

// The power that the result of an operator on the top two values is known to be.
u64 follow_powers(std::string_view sign, const Stack& stack, std::vector<Binomial>& binomials) {
  const Integer &a = stack.values.end()[-2], &b = stack.values.back();
  const u64 left = stack.powers.end()[-2], common = std::gcd(left, stack.powers.back());
  if (sign == "^") return b.fits_u64() ? left * b.to_u64() : 1;
  if (sign == "*" || sign == "/") return common;
  if ((sign == "+" || sign == "-") && common > 1 && binomials.size() < kMaxBinomials) {
    binomials.push_back(
        {iroot(abs(a), common), iroot(abs(b), common), common, (sign == "+") == (a.sign() == b.sign())});
  }
  return 1;
}

}  // namespace

// From the loosest binding to the tightest: shifts, sums, products, signs, powers, postfix marks.
class Expression::Parser {
 public:
  Parser(std::string_view text, Grouping grouping, std::vector<Step>& steps)
      : in_(text), grouping_(grouping), steps_(steps) {}

  void parse() {
    if (in_.at_end()) in_.fail(0, "expected an integer, found nothing");
    shifts();
    if (const size_t at = in_.position(); in_.accept(")"))
      in_.fail(at, "this ')' has no opening parenthesis");
    if (!in_.at_end()) in_.expected("an operator");
  }

 private:
  void emit(size_t at, std::string_view name, size_t arguments) {
    steps_.push_back({at, find_function(name), arguments, {}});
  }

  void chain(std::initializer_list<std::string_view> signs, void (Parser::*operand)()) {
    for ((this->*operand)();;) {
      const size_t at = in_.position();
      const auto* sign = std::find_if(signs.begin(), signs.end(), [&](auto s) { return in_.accept(s); });
      if (sign == signs.end()) return;
      (this->*operand)();
      emit(at, *sign, 2);
    }
  }

  void shifts() { chain({"<<", ">>"}, &Parser::sum); }
  void sum() { chain({"+", "-"}, &Parser::product); }
  void product() { chain({"*", "/", "%"}, &Parser::signed_power); }

  // Every recursion passes through here.
  void signed_power() {
    const size_t at = in_.position();
    if (depth_++ > kMaxExpressionDepth) {
      in_.fail(at, fmt::format("nested too deeply: the limit is {} levels", kMaxExpressionDepth));
    }
    if (in_.accept("-")) {
      steps_.push_back({at, nullptr, 0, {"0"}});
      signed_power();
      emit(at, "-", 2);
    } else if (in_.accept("+")) {
      signed_power();
    } else {
      marked();
      if (const size_t sign = in_.position(); in_.accept("^") || in_.accept("**")) {
        signed_power();
        emit(sign, "^", 2);
      }
    }
    --depth_;
  }

  void marked() {
    for (atom();;) {
      const size_t at = in_.position();
      if (in_.accept("!!!")) in_.fail(at, "'!!!' is ambiguous; use parentheses");
      const char* mark = in_.accept("!!") ? "!!" : in_.accept("!") ? "!" : in_.accept("#") ? "#" : nullptr;
      if (mark == nullptr) return;
      emit(at, mark, 1);
    }
  }

  void atom() {
    const size_t at = in_.position();
    if (in_.at_digit()) {
      steps_.push_back({at, nullptr, 0, in_.numeral(brackets_ == 0 ? grouping_ : Grouping::none)});
    } else if (in_.accept("(")) {
      bracketed(false);
    } else {
      call(at);
    }
  }

  // After an opening parenthesis. Returns the number of values.
  size_t bracketed(bool list) {
    ++brackets_;
    size_t count = 1;
    for (shifts(); list && in_.accept(","); ++count) shifts();
    if (!in_.accept(")")) in_.expected(list ? "',' or ')'" : "')'");
    --brackets_;
    return count;
  }

  void call(size_t at) {
    const std::string_view name = in_.name();
    if (name.empty()) in_.expected("an integer");
    const Function* function = find_function(name);
    const bool called = in_.accept("(");
    if (function == nullptr) {
      in_.fail(at, called ? fmt::format("unknown function '{}'; the functions are {}", printable(name, 40),
                                        function_names())
                          : fmt::format("'{}' is not an integer", printable(name, 40)));
    }
    if (!called) in_.expected("'('");
    const size_t count = bracketed(true), least = function->least_arguments;
    if (count < least || count > function->most_arguments) {
      in_.fail(at, fmt::format("{} takes {}{} argument{}, not {}", name,
                               function->most_arguments > least ? "at least " : "", least,
                               least > 1 ? "s" : "", count));
    }
    emit(at, name, count);
  }

  Scanner in_;
  Grouping grouping_;
  std::vector<Step>& steps_;
  size_t depth_ = 0;
  size_t brackets_ = 0;
};

Expression::Expression(std::string text, Grouping grouping) : text_(std::move(text)) {
  Parser(text_, grouping, steps_).parse();
}

std::optional<ExpressionValue> Expression::evaluate(const Job& job, size_t max_bits) const {
  const Evaluation env{job, max_bits};
  ExpressionValue result;
  Stack stack;
  for (const Step& step : steps_) {
    if (max_bits > kQuickBits && job.stopped()) return std::nullopt;
    try {
      Integer value = step.function ? step.function->apply(Arguments(stack.values).last(step.arguments), env)
                                    : value_of(step.numeral, env);
      env.check(value);
      const u64 power = step.arguments == 2 ? follow_powers(step.function->name, stack, result.binomials) : 1;
      stack.replace(step.arguments, std::move(value), power);
    } catch (const InvalidInput& error) {
      throw TextError(text_, step.offset, error.what());
    } catch (const EvaluationStopped&) {
      return std::nullopt;
    }
  }
  result.value = std::move(stack.values[0]);
  return result;
}

std::optional<ExpressionValue> Expression::evaluate_if_quick(const Job& job) const {
  const auto is_slow = [](const Step& step) { return step.function != nullptr && step.function->slow; };
  if (steps_.size() > 64 || std::any_of(steps_.begin(), steps_.end(), is_slow)) return std::nullopt;
  try {
    return evaluate(job, kQuickBits);
  } catch (const TextError&) {
    return std::nullopt;
  }
}

Integer parse_integer(std::string_view expression) {
  const Context context;
  return Expression(std::string(expression)).evaluate(Job(context)).value().value;
}

}  // namespace crible
