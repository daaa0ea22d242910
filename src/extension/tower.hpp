// A larger field over any finite field F, for algorithms that need more random values than F has.
// F sits in it as the constant polynomials, whatever F is, so values pass back and forth as they are.
#pragma once

#include <memory>

#include "poly/irreducible.hpp"

namespace crible {

template <Field F>
class Tower {
 public:
  using Ring = Polynomials<F>;
  using Element = PolyOf<Ring>;
  using Sum = Element;

  Tower(const Ring& ring, const Element& modulus)
      : modulus_(std::make_shared<const Divisor<Ring>>(ring, modulus)) {}

  /// Of a degree that gives at least 2^bits elements, by a random modulus. Nothing if the job stops.
  static std::optional<Tower> above(const F& base, double bits, Random& random, const Job& job) {
    const Ring ring(base, job.isa());
    const auto degree = static_cast<size_t>(std::ceil(bits / log2_of(base.size())));
    for (;;) {
      const Element modulus =
          ring.add(monomial(ring, degree), ring.from(random_vector(base, degree, random)));
      const std::optional<bool> irreducible = is_irreducible(ring, modulus, job);
      if (!irreducible) return std::nullopt;
      if (*irreducible) return Tower(ring, modulus);
    }
  }

  const Ring& ring() const { return modulus_->ring(); }
  const Divisor<Ring>& modulus() const { return *modulus_; }
  size_t degree() const { return ring().length(modulus_->polynomial()) - 1; }
  Element one() const { return monomial(ring(), 0); }
  Element add(const Element& a, const Element& b) const { return ring().add(a, b); }
  Element sub(const Element& a, const Element& b) const { return ring().sub(a, b); }
  Element neg(const Element& a) const { return sub({}, a); }
  Element mul(const Element& a, const Element& b) const { return modulus_->mul(a, b); }
  Element inv(const Element& a) const { return inverse_modulo(ring(), a, modulus_->polynomial()); }
  void accumulate(Sum& sum, const Element& a, const Element& b) const {
    if (ring().length(a) == 1) return ring().add_shifted(sum, b, ring().coefficient(a, 0), 0);
    sum = ring().add(std::move(sum), ring().mul(a, b));
  }
  Element reduce(const Sum& sum) const { return modulus_->reduce(sum); }
  Element from_integer(const Integer& n) const { return ring().from({ring().field().from_integer(n)}); }
  Element random(Random& random) const {
    return ring().from(random_vector(ring().field(), degree(), random));
  }
  Integer characteristic() const { return ring().field().characteristic(); }
  Integer size() const { return pow(ring().field().size(), degree()); }

 private:
  std::shared_ptr<const Divisor<Ring>> modulus_;
};

template <Field F>
class Multiplier<Tower<F>> {
 public:
  explicit Multiplier(Isa /*isa*/) {}
  Vector<Tower<F>> operator()(const Tower<F>& field, Coefficients<Tower<F>> a,
                              Coefficients<Tower<F>> b) const {
    return kronecker_product(field.modulus(), a, b);
  }
};

}  // namespace crible
