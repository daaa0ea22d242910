// Division of polynomials. Reversed, a quotient is a power series, and Newton's iteration inverts a
// series in a few products; short quotients and short divisors are left to the schoolbook.
#pragma once

#include <optional>

#include "core/job.hpp"
#include "poly/polynomials.hpp"

namespace crible {

/// 1 / a modulo x^length, for a nonzero constant term.
template <class Ring>
PolyOf<Ring> inverse_series(const Ring& ring, const PolyOf<Ring>& a, size_t length) {
  if (length <= 1) return ring.slice(ring.from({ring.field().inv(ring.coefficient(a, 0))}), 0, length);
  const size_t half = (length + 1) / 2;
  PolyOf<Ring> inverse = inverse_series(ring, a, half);
  const auto error = ring.slice(ring.mul(ring.slice(a, 0, length), inverse), half, length);
  const auto correction = ring.slice(ring.mul(error, inverse), 0, length - half);
  ring.add_shifted(inverse, correction, ring.field().neg(ring.field().one()), half);
  return inverse;
}

template <class Ring>
struct Division {
  PolyOf<Ring> quotient, remainder;
};

template <class Ring>
Division<Ring> divide_schoolbook(const Ring& ring, PolyOf<Ring> a, const PolyOf<Ring>& b) {
  const auto& field = ring.field();
  const size_t length = ring.length(b);
  if (ring.length(a) < length) return {{}, std::move(a)};
  const auto inverse = field.inv(leading(ring, b));
  Vector<typename Ring::Scalars> quotient(ring.length(a) - length + 1);
  while (ring.length(a) >= length) {
    const size_t shift = ring.length(a) - length;
    quotient[shift] = field.mul(leading(ring, a), inverse);
    ring.add_shifted(a, b, field.neg(quotient[shift]), shift);
  }
  return {ring.from(std::move(quotient)), std::move(a)};
}

/// A nonzero divisor, prepared for quotients of up to `reach` coefficients. Longer ones work too.
template <class Ring>
class Divisor {
 public:
  using Poly = PolyOf<Ring>;
  /// Below this length of quotient or divisor, the schoolbook is faster.
  static constexpr size_t kNewtonFrom = 32;

  Divisor(const Ring& ring, Poly divisor) : Divisor(ring, divisor, ring.length(divisor)) {}
  Divisor(const Ring& ring, Poly divisor, size_t reach)
      : ring_(ring), divisor_(std::move(divisor)), reach_(reach) {
    const size_t length = ring.length(divisor_);
    if (std::min(length, reach) >= kNewtonFrom)
      inverse_ = inverse_series(ring, ring.reversed(divisor_, length), reach);
  }

  const Ring& ring() const { return ring_; }
  const Poly& polynomial() const { return divisor_; }

  Division<Ring> divide(Poly a) const {
    if (inverse_.empty()) return divide_schoolbook(ring_, std::move(a), divisor_);
    const auto& field = ring_.field();
    const size_t length = ring_.length(divisor_);
    Poly quotient;
    while (ring_.length(a) >= length) {
      const size_t count = std::min(ring_.length(a) - length + 1, reach_),
                   shift = ring_.length(a) - length + 1 - count;
      const Poly top = ring_.reversed(ring_.slice(a, ring_.length(a) - count), count);
      const Poly part =
          ring_.reversed(ring_.slice(ring_.mul(top, ring_.slice(inverse_, 0, count)), 0, count), count);
      ring_.add_shifted(a, ring_.mul(part, divisor_), field.neg(field.one()), shift);
      ring_.add_shifted(quotient, part, field.one(), shift);
    }
    return {std::move(quotient), std::move(a)};
  }
  Poly reduce(Poly a) const { return divide(std::move(a)).remainder; }
  Poly mul(const Poly& a, const Poly& b) const { return reduce(ring_.mul(a, b)); }

  /// base^exponent modulo the divisor, for an exponent of 0 or more. Nothing if the job stops.
  std::optional<Poly> power(const Poly& base, const Integer& exponent, const Job& job) const {
    Poly result = reduce(monomial(ring_, 0));
    for (size_t i = exponent.bits(); i-- > 0;) {
      if (job.stopped()) return std::nullopt;
      result = mul(result, result);
      if (test_bit(exponent, i)) result = mul(result, base);
    }
    return result;
  }

 private:
  Ring ring_;
  Poly divisor_, inverse_;
  size_t reach_;
};

/// The product of two nonempty lists of residues modulo a divisor, as one product in its ring.
template <class Ring>
std::vector<PolyOf<Ring>> kronecker_product(const Divisor<Ring>& modulus, std::span<const PolyOf<Ring>> a,
                                            std::span<const PolyOf<Ring>> b) {
  const Ring& ring = modulus.ring();
  const size_t stride = 2 * ring.length(modulus.polynomial()) - 3;
  const auto spread = [&](std::span<const PolyOf<Ring>> values) {
    PolyOf<Ring> all;
    for (size_t i = values.size(); i-- > 0;) {
      if (!values[i].empty()) ring.add_shifted(all, values[i], ring.field().one(), i * stride);
    }
    return all;
  };
  const PolyOf<Ring> all = ring.mul(spread(a), spread(b));
  std::vector<PolyOf<Ring>> product(a.size() + b.size() - 1);
  for (size_t i = 0; i < product.size(); ++i)
    product[i] = modulus.reduce(ring.slice(all, i * stride, (i + 1) * stride));
  return product;
}

/// By a nonzero b.
template <class Ring>
Division<Ring> divide(const Ring& ring, PolyOf<Ring> a, const PolyOf<Ring>& b) {
  const size_t length = ring.length(b);
  if (ring.length(a) < length + Divisor<Ring>::kNewtonFrom) return divide_schoolbook(ring, std::move(a), b);
  const size_t reach = ring.length(a) - length + 1;
  return Divisor(ring, b, reach).divide(std::move(a));
}

}  // namespace crible
