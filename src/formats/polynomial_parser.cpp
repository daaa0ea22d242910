#include "formats/polynomial_parser.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/expression.hpp"
#include "formats/matrix_reader.hpp"
#include "linear/exact_field.hpp"

namespace crible {
namespace {

// From the loosest binding to the tightest: sums, products with or without their sign, signs, powers.
class Parser {
 public:
  Parser(std::string_view text, const ExactField& field, const Job& job, PolynomialStack& stack,
         bool constant)
      : text_(text), in_(text), field_(field), job_(job), stack_(stack), constant_(constant) {}

  Polynomial parse() {
    sum();
    if (!in_.at_end()) in_.expected("an operator");
    return {stack_.finish(), variable_.empty() ? "x" : std::string(variable_)};
  }

 private:
  // Gives a place to the failure of an operation.
  template <class Operation>
  void at(size_t offset, Operation operation) {
    try {
      operation();
    } catch (const InvalidInput& error) {
      in_.fail(offset, error.what());
    }
  }

  void sum() {
    for (product();;) {
      const size_t sign = in_.position();
      const bool subtract = in_.accept("-");
      if (!subtract && !in_.accept("+")) return;
      product();
      at(sign, [&] { stack_.add(subtract); });
    }
  }

  void product() {
    for (signed_power();;) {
      const size_t sign = in_.position();
      Scanner ahead = in_;
      const bool divide = in_.accept("//") || in_.accept("/");
      if (!divide && !in_.accept("*") && !ahead.accept("(") && ahead.name().empty()) return;
      signed_power();
      at(sign, [&] {
        if (divide) stack_.invert();
        stack_.multiply();
      });
    }
  }

  // Every recursion passes through here.
  void signed_power() {
    const size_t start = in_.position();
    if (depth_++ > kMaxExpressionDepth)
      in_.fail(start, fmt::format("nested too deeply: the limit is {} levels", kMaxExpressionDepth));
    if (in_.accept("-")) {
      stack_.push(-1);
      signed_power();
      at(start, [&] { stack_.multiply(); });
    } else if (in_.accept("+")) {
      signed_power();
    } else {
      atom();
      if (const size_t sign = in_.position(); accept_power()) {
        const Integer power = exponent();
        at(sign, [&] { stack_.raise(power); });
      }
    }
    --depth_;
  }

  bool accept_power() { return in_.accept("^") || in_.accept("**"); }

  void atom() {
    const size_t start = in_.position();
    if (in_.accept("(")) {
      sum();
      if (!in_.accept(")")) in_.expected("')'");
    } else if (in_.at_digit()) {
      number(start);
    } else {
      named(start);
    }
  }

  // A negative power of ten is left out of the integer expression, which would refuse a fraction.
  void number(size_t start) {
    const Numeral numeral = in_.numeral(Grouping::none);
    const bool marked = skip_marks();
    if (marked || numeral.base != 10 || numeral.exponent > 0) return stack_.push(integer_from(start));
    if (numeral.exponent < -static_cast<i64>(kMaxExpressionBits * 3 / 10))
      in_.fail(start, "the value is past the limit of 2^28 bits");
    at(start, [&] { stack_.push(Rational(Integer(numeral.digits), pow(10, -numeral.exponent))); });
  }

  void named(size_t start) {
    const std::string_view name = in_.name();
    if (name.empty()) in_.expected(constant_ ? "a number" : "a number or a variable");
    const bool called = Scanner(in_).accept("(");
    if (called && name == "Mod") return residue_class();
    if (called && find_function(name) != nullptr) {
      skip_parentheses();
      skip_marks();
      return stack_.push(integer_from(start));
    }
    if (name == "t" && std::holds_alternative<ExtensionField>(field_.data().field))
      return stack_.push(Scalar::in_t({0, 1}));
    if (constant_) {
      in_.fail(start, name == "t" ? "t is an element of an extension field only; name one, as in --field 2^8"
                                  : fmt::format("'{}' is not a number", printable(name, 40)));
    }
    if (!variable_.empty() && name != variable_) {
      in_.fail(start, fmt::format("a polynomial may have one variable, but this has {} and {}",
                                  printable(variable_, 40), printable(name, 40)));
    }
    variable_ = name;
    stack_.push(1, 1);
  }

  // PARI/GP's Mod(a, p).
  void residue_class() {
    in_.accept("(");
    sum();
    if (!in_.accept(",")) in_.expected("','");
    const size_t start = in_.position();
    const size_t end = skip_to_closing();
    const Integer modulus = integer_between(start, end);
    if (modulus == 0 || modulus != field_.characteristic())
      in_.fail(start, "this modulus is not the field's characteristic; give it with --mod");
  }

  Integer exponent() {
    const size_t start = in_.position();
    do {
      while (in_.accept("-") || in_.accept("+")) {
      }
      if (in_.at_digit()) {
        in_.numeral(Grouping::none);
      } else {
        in_.name();
        if (!Scanner(in_).accept("(")) in_.fail(start, "expected an integer as the exponent");
        skip_parentheses();
      }
      skip_marks();
    } while (accept_power());
    return integer_from(start);
  }

  bool skip_marks() {
    bool marked = false;
    while (in_.accept("!") || in_.accept("#")) marked = true;
    return marked;
  }

  void skip_parentheses() {
    in_.accept("(");
    skip_to_closing();
  }

  // Goes past the parenthesis that closes the current one, and gives its offset.
  size_t skip_to_closing() {
    for (size_t depth = 1;;) {
      const size_t offset = in_.position();
      if (in_.at_end()) in_.expected("')'");
      depth += (text_[offset] == '(') - (text_[offset] == ')');
      in_.accept(text_.substr(offset, 1));
      if (depth == 0) return offset;
    }
  }

  Integer integer_from(size_t start) { return integer_between(start, in_.position()); }

  Integer integer_between(size_t start, size_t end) {
    try {
      auto result = Expression(std::string(text_.substr(start, end - start)), Grouping::none).evaluate(job_);
      if (!result) throw EvaluationStopped{};
      return std::move(result->value);
    } catch (const TextError& error) {
      in_.fail(start + (error.line() == 1 ? error.column() - 1 : 0), error.cause());
    }
  }

  std::string_view text_;
  Scanner in_;
  const ExactField& field_;
  const Job& job_;
  PolynomialStack& stack_;
  bool constant_;
  std::string_view variable_;
  size_t depth_ = 0;
};

bool is_digits(std::string_view text) {
  return !text.empty() && std::ranges::all_of(text, [](char c) { return c >= '0' && c <= '9'; });
}

}  // namespace

// Long integers and plain fractions, which fill whole files, need no stack.
Scalar ScalarParser::parse(std::string_view text) {
  const size_t slash = text.find('/');
  const std::string_view top = text.substr(0, slash);
  if (is_digits(top.substr(top.starts_with('-')))) {
    if (slash == text.npos) return Integer(top);
    if (const std::string_view bottom = text.substr(slash + 1); is_digits(bottom)) {
      try {
        return field_.reduce(Rational(Integer(top), Integer(bottom)));
      } catch (const InvalidInput& error) {
        throw TextError(text, slash, error.what());
      }
    }
  }
  if (!stack_) stack_ = PolynomialStack::over(field_, job_);
  Polynomial value = Parser(text, field_, job_, *stack_, true).parse();
  return value.coefficients.empty() ? Scalar() : std::move(value.coefficients[0]);
}

Scalar parse_scalar(std::string_view text, const ExactField& field) {
  return field.reduce(ScalarParser(field).parse(text));
}

Outcome<Polynomial> parse_polynomial(std::string_view text, const ExactField& field, const Context& context) {
  const Job job(context);
  if (Scanner(text).accept("[")) {
    Polynomial f{read_vector(source_of(text), field, nullptr)};
    while (!f.coefficients.empty() && f.coefficients.back() == Scalar()) f.coefficients.pop_back();
    return f;
  }
  try {
    return Parser(text, field, job, *PolynomialStack::over(field, job), false).parse();
  } catch (const EvaluationStopped&) {
    return Outcome<Polynomial>::gave_up();
  }
}

}  // namespace crible
