// The shortest recurrence over Q, from its images modulo primes. The result is proven, not just probable.
//
// The polynomial is checked against all the terms, so the order is at most its degree L. With 2L terms it
// is also at least L, since the Hankel determinant of size L is not zero modulo a prime.
//
// The profile, and the order when there are fewer terms, depend on which discrepancies vanish. A prime can
// only make one vanish wrongly, so the profile that rises first is the best; and a discrepancy that
// vanishes modulo primes whose product passes Hadamard's bound on its minor is zero.
#pragma once

#include "poly/recurrence.hpp"

namespace crible {

/// The profile is proven only if `with_profile`. Nothing if the job stops.
std::optional<Recurrence<Polynomials<Rationals>>> rational_recurrence(const std::vector<Rational>& terms,
                                                                      bool with_profile, const Job& job);

/// What is left of the terms when the recurrence of a nonzero f is applied: sum f_j s_(i+j) as the
/// coefficient of x^i, for each i that the terms reach.
template <class Ring>
PolyOf<Ring> residual(const Ring& ring, const PolyOf<Ring>& f, const Vector<typename Ring::Scalars>& terms) {
  const size_t length = ring.length(f);
  return ring.slice(ring.mul(ring.reversed(f, length), ring.from(terms)), length - 1, terms.size());
}

}  // namespace crible
