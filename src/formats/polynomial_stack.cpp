#include "formats/polynomial_stack.hpp"

#include "core/memory.hpp"
#include "formats/expression.hpp"
#include "linear/exact_field.hpp"

namespace crible {
namespace {

// A bound on the bits of a power's coefficients, for each unit of the exponent.
double height(const std::vector<Rational>& coefficients) {
  const Cleared cleared = clear_denominators(coefficients);
  Integer norm;
  for (const Integer& value : cleared.numerators) norm += abs(value);
  return log2_of(std::max(norm, cleared.denominator));
}

template <Field F>
class Stack final : public PolynomialStack {
 public:
  Stack(const F& field, const Job& job) : ring_(field, job.isa()), job_(job) {}

  void push(const Scalar& value, size_t degree) override {
    values_.push_back({ring_.from({to_element(ring_.field(), value)}), degree});
  }

  void add(bool subtract) override {
    const F& field = ring_.field();
    const Value b = pop();
    spread(values_.back());
    reserve(length(b), 0);
    if (!b.poly.empty())
      ring_.add_shifted(values_.back().poly, b.poly, subtract ? field.neg(field.one()) : field.one(),
                        b.shift);
  }

  void multiply() override {
    const Value b = pop();
    Value& a = values_.back();
    if (a.poly.empty() || b.poly.empty()) {
      a = {};
      return;
    }
    reserve(length(a) + length(b) - 1, 0);
    reserve(static_cast<double>(ring_.length(a.poly) + ring_.length(b.poly) - 1), bits(a) + bits(b));
    a = {product(a.poly, b.poly), a.shift + b.shift};
  }

  void invert() override {
    Value& a = values_.back();
    if (a.poly.empty()) {
      throw InvalidInput(kRational ? "division by zero"
                                   : "the denominator is zero in this field, and has no inverse");
    }
    if (length(a) > 1) throw InvalidInput("not a polynomial: the variable is in a denominator");
    a.poly = ring_.from({ring_.field().inv(ring_.coefficient(a.poly, 0))});
  }

  void raise(const Integer& exponent) override {
    if (exponent < 0) invert();
    const Integer count = abs(exponent);
    const Value base = pop();
    const double times = count.bits() > 100 ? 0x1p100 : mpz_get_d(count.mpz());
    Value result{monomial(ring_, 0), 0};
    if (!base.poly.empty()) {
      reserve((length(base) - 1) * times + 1, 0);
      reserve(static_cast<double>(ring_.length(base.poly) - 1) * times + 1, bits(base) * times);
      if (base.shift != 0) result.shift = base.shift * count.to_u64();
    }
    for (size_t i = base.poly == result.poly ? 0 : count.bits(); i-- > 0;) {
      result.poly = product(result.poly, result.poly);
      if (test_bit(count, i)) result.poly = product(result.poly, base.poly);
    }
    values_.push_back(std::move(result));
  }

  std::vector<Scalar> finish() override {
    Value a = pop();
    values_.clear();
    spread(a);
    return to_scalars(ring_.field(), ring_.coefficients(a.poly));
  }

 private:
  using Poly = PolyOf<Polynomials<F>>;
  static constexpr bool kRational = std::same_as<F, Rationals>;

  // x^shift poly. A monomial stays short, so a sum of them takes linear time.
  struct Value {
    Poly poly;
    size_t shift = 0;
  };

  Value pop() {
    Value top = std::move(values_.back());
    values_.pop_back();
    return top;
  }

  void spread(Value& a) const {
    if (a.shift != 0 && !a.poly.empty()) a.poly = shifted(ring_, a.poly, a.shift);
    a.shift = 0;
  }

  double length(const Value& a) const {
    return a.poly.empty() ? 0 : static_cast<double>(ring_.length(a.poly) + a.shift);
  }

  static double bits(const Value& a) {
    if constexpr (kRational) return height(a.poly);
    return 0;
  }

  void reserve(double coefficients, double bits_each) const {
    if (coefficients > kMaxPolynomialDegree + 1) throw InvalidInput("the degree is past the limit of 10^8");
    if (bits_each > kMaxExpressionBits) throw InvalidInput("the value is past the limit of 2^28 bits");
    // Products need several copies. Asking the system costs more than a small operation does.
    const double bytes = coefficients * (element_bytes_ + sizeof(Scalar) + bits_each);
    if (bytes > 1e8) require_memory(bytes, "the polynomial");
  }

  Poly product(const Poly& a, const Poly& b) const {
    if (job_.stopped()) throw EvaluationStopped{};
    if (ring_.length(a) == 1) return ring_.scaled(b, ring_.coefficient(a, 0));
    return ring_.length(b) == 1 ? ring_.scaled(a, ring_.coefficient(b, 0)) : ring_.mul(a, b);
  }

  Polynomials<F> ring_;
  const Job& job_;
  double element_bytes_ = element_bytes(ring_.field());
  std::vector<Value> values_;
};

}  // namespace

std::unique_ptr<PolynomialStack> PolynomialStack::over(const ExactField& field, const Job& job) {
  return visit_field(field, [&]<class F>(const F& typed) -> std::unique_ptr<PolynomialStack> {
    return std::make_unique<Stack<F>>(typed, job);
  });
}

}  // namespace crible
