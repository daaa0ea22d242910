// Rabin's test: f of degree n over F_q is irreducible exactly if it divides x^(q^n) - x and is prime
// to x^(q^(n/r)) - x for each prime r that divides n.
#pragma once

#include "poly/gcd.hpp"
#include "prime/bpsw.hpp"

namespace crible {

/// Nothing if the job stops.
template <class Ring>
std::optional<bool> is_irreducible(const Ring& ring, const PolyOf<Ring>& f, const Job& job) {
  if (ring.length(f) <= 2) return ring.length(f) == 2;
  const size_t degree = ring.length(f) - 1;
  // Most reducible polynomials have a small factor, and a few early gcds find it.
  const size_t early = std::min(degree / 2, 2 * bit_length(u64{degree}));
  const Divisor modulus(ring, f);
  const auto x = monomial(ring, 1);
  std::optional<PolyOf<Ring>> power = x;
  for (size_t i = 1; i <= degree; ++i) {
    power = modulus.power(*power, ring.field().size(), job);
    if (!power) return std::nullopt;
    const bool must_be_prime_to_f = i <= early || (degree % i == 0 && is_prime(degree / i));
    if (must_be_prime_to_f && ring.length(polynomial_gcd(ring, f, ring.sub(*power, x))) != 1) return false;
  }
  return *power == x;
}

/// The first monic irreducible polynomial of a degree over a prime field with a nonzero constant term,
/// ordered by largest coefficient and then by the coefficients from the top. Nothing if the job stops.
template <class Ring>
std::optional<PolyOf<Ring>> first_irreducible(const Ring& ring, size_t degree, const Job& job) {
  for (u64 height = 1;; ++height) {
    std::vector<u64> digits(degree + 1);
    while (digits[degree] == 0) {
      if (digits[0] != 0 && std::ranges::max(digits) == height) {
        Vector<typename Ring::Scalars> coefficients;
        for (const u64 digit : digits) coefficients.push_back(ring.field().from_integer(digit));
        coefficients.back() = ring.field().one();
        auto f = ring.from(std::move(coefficients));
        const std::optional<bool> irreducible = is_irreducible(ring, f, job);
        if (!irreducible) return std::nullopt;
        if (*irreducible) return f;
      }
      for (size_t i = 0; ++digits[i] > height; ++i) digits[i] = 0;
    }
  }
}

}  // namespace crible
