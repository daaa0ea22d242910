// Running a recurrence. If x^n is r modulo its polynomial, then s_(n+i) is the sum of r_j s_(i+j), so a
// far term takes one powering. A run of terms is the expansion of the generating fraction.
#include <fmt/core.h>

#include "core/memory.hpp"
#include "crible/recurrence.hpp"
#include "linear/exact_field.hpp"
#include "linear/rational_recurrence.hpp"

namespace crible {
namespace {

constexpr double kMaxTermBits = 0x1p28;
// Up to this order, stepping the register beats Newton's iteration.
constexpr size_t kSteppedOrder = 32;

template <Field F>
class Register {
 public:
  using Poly = PolyOf<Polynomials<F>>;

  Register(const F& field, const std::vector<Scalar>& polynomial, const Job& job)
      : ring_(field, job.isa()),
        f_(ring_.from(to_elements(field, polynomial))),
        order_(polynomial.size() - 1),
        job_(job) {}

  GeneratingFraction fraction(const Vector<F>& state) const {
    return {{to_scalars(ring_.field(), ring_.coefficients(numerator(state)))},
            {to_scalars(ring_.field(), ring_.coefficients(denominator()))}};
  }

  // `known` are the sequence's first terms, at least as many as the order.
  std::optional<Vector<F>> terms(const std::vector<Scalar>& known, const Integer& first, size_t count) const {
    if (count == 0) return Vector<F>();
    const size_t base = std::min(first, Integer(known.size() - order_)).to_u64();
    const Integer offset = first - base;
    const Vector<F> state = to_elements(ring_.field(), {known.begin() + base, known.begin() + base + order_});
    const std::optional<double> bits = growth(offset + count - 1);
    if (!bits) return std::nullopt;
    if (*bits > kMaxTermBits)
      throw InvalidInput("the term would be past the limit of 2^28 bits; modulo a prime it has no limit");
    // The terms, their text, and the temporaries of a product.
    require_memory(
        static_cast<double>(count + order_) * (2 * element_bytes(ring_.field()) + kScalarBytes + *bits),
        "the list of terms");
    if (order_ == 0) return Vector<F>(count);
    if (offset <= order_ + kSteppedOrder) {
      auto all = run(state, offset.to_u64() + count);
      if (all) all->erase(all->begin(), all->end() - count);
      return all;
    }
    const auto jump = Divisor(ring_, f_).power(monomial(ring_, 1), offset, job_);
    const size_t wanted = std::min(count, order_);
    const auto start = run(state, order_ + wanted - 1);
    if (!jump || !start) return std::nullopt;
    const Poly sums = ring_.mul(ring_.reversed(*jump, order_), ring_.from(*start));
    Vector<F> moved = ring_.coefficients(ring_.slice(sums, order_ - 1, order_ - 1 + wanted));
    moved.resize(wanted);
    return run(std::move(moved), count);
  }

 private:
  Poly denominator() const { return ring_.reversed(f_, order_ + 1); }
  Poly numerator(const Vector<F>& state) const {
    return ring_.slice(ring_.mul(ring_.from(state), denominator()), 0, order_);
  }

  // The first `count` terms from a state.
  std::optional<Vector<F>> run(Vector<F> terms, size_t count) const {
    const F& field = ring_.field();
    if (order_ > kSteppedOrder && count > terms.size() + kSteppedOrder) {
      const Poly series = inverse_series(ring_, denominator(), count);
      if (job_.stopped()) return std::nullopt;
      terms = ring_.coefficients(ring_.slice(ring_.mul(numerator(terms), series), 0, count));
      terms.resize(count);
    }
    const Vector<F> taps = ring_.coefficients(f_);
    while (terms.size() < count) {
      if (job_.stopped()) return std::nullopt;
      typename F::Sum sum{};
      for (size_t j = 0; j < order_; ++j) field.accumulate(sum, taps[j], terms[terms.size() - order_ + j]);
      terms.push_back(field.neg(field.reduce(sum)));
    }
    terms.resize(count);
    return terms;
  }

  // About the bits that the terms have gained by this index. A bound from the roots would refuse the
  // squares, so the powering is watched instead: a doubling of the index adds less than the order to the
  // bits of terms that grow polynomially, and doubles those of the others.
  std::optional<double> growth(const Integer& index) const {
    double bits = 0;
    if constexpr (std::same_as<F, Rationals>) {
      if (order_ == 0 || index < order_) return bits;
      if (const Integer steps = index - order_ + 1; steps <= kSteppedOrder)
        return static_cast<double>(steps.to_u64()) * height(f_);
      const Divisor modulus(ring_, f_);
      const auto slack = static_cast<double>(order_);
      Poly power = monomial(ring_, 0);
      for (size_t i = index.bits(); i-- > 0 && bits <= kMaxTermBits;) {
        if (job_.stopped()) return std::nullopt;
        power = modulus.reduce(shifted(ring_, ring_.mul(power, power), test_bit(index, i)));
        const double before = std::exchange(bits, height(power)), gain = bits - before;
        const Integer reached = index >> i;
        if (reached > 4 * order_ && gain > 1024 + 16 * slack)
          return bits +
                 2 * (gain - slack) * (std::exp2(std::min(log2_of(index) - log2_of(reached), 100.0)) - 1);
      }
    }
    return bits;
  }

  static double height(const std::vector<Rational>& values) {
    size_t bits = 0;
    for (const Rational& a : values) bits = std::max({bits, a.numerator().bits(), a.denominator().bits()});
    return static_cast<double>(bits);
  }

  Polynomials<F> ring_;
  Poly f_;
  size_t order_;
  const Job& job_;
};

}  // namespace

LinearSequence::LinearSequence(ExactField field, const Polynomial& polynomial,
                               const std::vector<Scalar>& first_terms)
    : field_(std::move(field)) {
  visit_field(field_, [&]<class F>(const F& typed) {
    const Polynomials<F> ring(typed, Isa::portable);
    const auto f = monic(ring, ring.from(to_elements(typed, polynomial.coefficients)));
    if (f.empty()) throw InvalidInput("the polynomial of a recurrence cannot be zero");
    const size_t order = ring.length(f) - 1;
    if (first_terms.size() < order) {
      throw InvalidInput(fmt::format("a recurrence of order {0} needs {0} terms to start from, not {1}",
                                     order, first_terms.size()));
    }
    Vector<F> terms = to_elements(typed, first_terms);
    if (terms.size() > order) {
      const Vector<F> errors = ring.coefficients(residual(ring, f, terms));
      const size_t wrong =
          std::ranges::find_if(errors, [](const auto& a) { return !is_zero(a); }) - errors.begin();
      if (!errors.empty())
        throw InvalidInput(
            fmt::format("term {}, counted from 0, does not obey the recurrence", order + wrong));
    }
    polynomial_ = to_scalars(typed, ring.coefficients(f));
    known_ = to_scalars(typed, terms);
  });
}

Outcome<Scalar> LinearSequence::term(const Integer& index, const Context& context) const {
  const auto found = terms(index, 1, context);
  return found.found() ? Outcome<Scalar>(found.value()[0]) : Outcome<Scalar>::gave_up();
}

Outcome<std::vector<Scalar>> LinearSequence::terms(const Integer& first, size_t count,
                                                   const Context& context) const {
  const Job job(context);
  if (first < 0) throw InvalidInput("the index of a term cannot be negative");
  return visit_field(field_, [&]<class F>(const F& typed) {
    return outcome_of(Register<F>(typed, polynomial_, job).terms(known_, first, count),
                      [&](const Vector<F>& values) { return to_scalars(typed, values); });
  });
}

Outcome<GeneratingFraction> LinearSequence::generating_fraction(const Context& context) const {
  const Job job(context);
  if (job.stopped()) return Outcome<GeneratingFraction>::gave_up();
  return visit_field(field_, [&]<class F>(const F& typed) {
    return Register<F>(typed, polynomial_, job)
        .fraction(to_elements(typed, {known_.begin(), known_.begin() + polynomial_.size() - 1}));
  });
}

}  // namespace crible
