// Euclid's algorithm on polynomials, by halves: the first half of the quotients depends only on the
// top halves of the inputs, so two recursive calls and a few products replace a quadratic loop.
#pragma once

#include <array>
#include <utility>

#include "poly/division.hpp"

namespace crible {

/// A run of Euclid's steps: (a, b) becomes (m[0] a + m[1] b, m[2] a + m[3] b).
template <class Ring>
struct EuclidSteps {
  using Poly = PolyOf<Ring>;
  std::array<Poly, 4> m;

  explicit EuclidSteps(const Ring& ring) : m{monomial(ring, 0), {}, {}, monomial(ring, 0)} {}

  void apply(const Ring& ring, Poly& a, Poly& b) const {
    Poly first = ring.add(ring.mul(m[0], a), ring.mul(m[1], b));
    b = ring.add(ring.mul(m[2], a), ring.mul(m[3], b));
    a = std::move(first);
  }
  void append(const Ring& ring, const EuclidSteps& later) {
    later.apply(ring, m[0], m[2]);
    later.apply(ring, m[1], m[3]);
  }
  /// Takes one more step on a and a nonzero b.
  void step(const Ring& ring, Poly& a, Poly& b) {
    auto [quotient, remainder] = divide(ring, std::move(a), b);
    a = std::exchange(b, std::move(remainder));
    for (const size_t i : {0, 1}) {
      m[i] = ring.sub(std::move(m[i]), ring.mul(quotient, m[i + 2]));
      std::swap(m[i], m[i + 2]);
    }
  }
};

/// Below this many coefficients to remove, plain steps are faster.
constexpr size_t kHalfGcdFrom = 48;

/// Takes Euclid's steps on a and the shorter b, in place, until b has at most `length` coefficients.
/// If `job` is given and stops, it ends early, with steps that mean nothing.
template <class Ring>
EuclidSteps<Ring> half_gcd(const Ring& ring, PolyOf<Ring>& a, PolyOf<Ring>& b, size_t length,
                           const Job* job = nullptr) {
  EuclidSteps<Ring> steps(ring);
  if (ring.length(b) <= length) return steps;
  // Quotients of total degree k are fixed by the top 2k + 1 coefficients.
  const size_t drop = ring.length(a) - length;
  if (length > drop) {
    const size_t low = length - drop;
    auto top_a = ring.slice(a, low), top_b = ring.slice(b, low);
    steps = half_gcd(ring, top_a, top_b, drop, job);
    if (job != nullptr && job->stopped()) return steps;
    a = ring.slice(a, 0, low);
    b = ring.slice(b, 0, low);
    steps.apply(ring, a, b);
    ring.add_shifted(a, top_a, ring.field().one(), low);
    ring.add_shifted(b, top_b, ring.field().one(), low);
    return steps;
  }
  if (drop < kHalfGcdFrom) {
    while (ring.length(b) > length) steps.step(ring, a, b);
    return steps;
  }
  steps = half_gcd(ring, a, b, length + drop / 2, job);
  if (ring.length(b) <= length || (job != nullptr && job->stopped())) return steps;
  steps.step(ring, a, b);
  const EuclidSteps<Ring> rest = half_gcd(ring, a, b, length, job);
  if (job == nullptr || !job->stopped()) steps.append(ring, rest);
  return steps;
}

/// Monic, or zero.
template <class Ring>
PolyOf<Ring> polynomial_gcd(const Ring& ring, PolyOf<Ring> a, PolyOf<Ring> b) {
  while (!b.empty()) {
    a = std::exchange(b, divide(ring, std::move(a), b).remainder);
    if (ring.length(b) > 4 * kHalfGcdFrom) half_gcd(ring, a, b, ring.length(a) / 2);
  }
  return monic(ring, a);
}

/// Monic, for nonzero a and b.
template <class Ring>
PolyOf<Ring> polynomial_lcm(const Ring& ring, const PolyOf<Ring>& a, const PolyOf<Ring>& b) {
  return monic(ring, ring.mul(a, divide(ring, b, polynomial_gcd(ring, a, b)).quotient));
}

/// The inverse of a modulo a longer polynomial, or zero if there is none.
template <class Ring>
PolyOf<Ring> inverse_modulo(const Ring& ring, PolyOf<Ring> a, PolyOf<Ring> modulus) {
  const EuclidSteps<Ring> steps = half_gcd(ring, modulus, a, 0);
  return ring.length(modulus) == 1 ? ring.scaled(steps.m[1], ring.field().inv(leading(ring, modulus)))
                                   : PolyOf<Ring>();
}

}  // namespace crible
