// One vocabulary for u64, u128 and Integer, so that an algorithm is written once for all three.
#pragma once

#include <bit>
#include <cmath>
#include <concepts>
#include <optional>

#include "core/types.hpp"
#include "crible/integer.hpp"

namespace crible {

template <class T>
concept Word = std::same_as<T, u64> || std::same_as<T, u128>;

inline Integer to_integer(u64 n) { return n; }
inline Integer to_integer(const Integer& n) { return n; }
inline Integer to_integer(u128 n) {
  Integer result;
  mp_ptr limbs = mpz_limbs_write(result.mpz(), 2);
  limbs[0] = static_cast<u64>(n);
  limbs[1] = static_cast<u64>(n >> 64);
  mpz_limbs_finish(result.mpz(), 2);
  return result;
}

/// A word type takes the low bits of |n|.
template <class Number>
Number narrow(const Integer& n) {
  if constexpr (Word<Number>) {
    return static_cast<Number>(u128{mpz_getlimbn(n.mpz(), 1)} << 64 | mpz_getlimbn(n.mpz(), 0));
  } else {
    return n;
  }
}

inline size_t bit_length(u64 n) { return std::bit_width(n); }
inline size_t bit_length(const Integer& n) { return n.bits(); }
inline size_t bit_length(u128 n) {
  return n >> 64 ? 64 + bit_length(static_cast<u64>(n >> 64)) : bit_length(static_cast<u64>(n));
}

/// For n other than 0.
inline size_t trailing_zeros(u64 n) { return std::countr_zero(n); }
inline size_t trailing_zeros(const Integer& n) { return mpz_scan1(n.mpz(), 0); }
inline size_t trailing_zeros(u128 n) {
  const auto low = static_cast<u64>(n);
  return low != 0 ? trailing_zeros(low) : 64 + trailing_zeros(static_cast<u64>(n >> 64));
}

inline bool test_bit(Word auto n, size_t index) { return (n >> index) & 1; }
inline bool test_bit(const Integer& n, size_t index) { return mpz_tstbit(n.mpz(), index); }

/// In [0, m).
inline u64 residue(Word auto n, u64 m) { return static_cast<u64>(n % m); }
inline u64 residue(const Integer& n, u64 m) { return mpz_fdiv_ui(n.mpz(), m); }

/// In [0, |m|), for m other than 0.
inline Integer modulo(Integer n, const Integer& m) {
  mpz_mod(n.mpz(), n.mpz(), m.mpz());
  return n;
}

inline bool divides(const Integer& d, const Integer& n) { return mpz_divisible_p(n.mpz(), d.mpz()); }

/// log2 |n|, for n other than 0.
inline double log2_of(const Integer& n) {
  long exponent = 0;
  const double mantissa = mpz_get_d_2exp(&exponent, n.mpz());
  return static_cast<double>(exponent) + std::log2(std::fabs(mantissa));
}

/// The k-th root, rounded toward zero.
inline Integer iroot(Integer n, u64 k) {
  mpz_root(n.mpz(), n.mpz(), k);
  return n;
}

inline u64 isqrt(u64 n) {
  auto root = static_cast<u64>(std::sqrt(static_cast<double>(n)));  // too large by one at most
  return root - (u128{root} * root > n);
}
inline u128 isqrt(u128 n) {
  if (n >> 64 == 0) return isqrt(static_cast<u64>(n));
  u128 root = static_cast<u128>(std::sqrt(static_cast<double>(n)));
  root = (root + n / root) / 2;  // a Newton step never falls short
  while (root >> 64 != 0 || root * root > n) --root;
  return root;
}
inline Integer isqrt(Integer n) {
  mpz_sqrt(n.mpz(), n.mpz());
  return n;
}

/// The square root, if n is a square.
template <Word Number>
std::optional<Number> exact_sqrt(Number n) {
  constexpr u64 kSquaresMod64 = 0x0202021202030213;
  if (!test_bit(kSquaresMod64, n & 63)) return std::nullopt;
  const Number root = isqrt(n);
  return root * root == n ? std::optional(root) : std::nullopt;
}
inline std::optional<Integer> exact_sqrt(const Integer& n) {
  return mpz_perfect_square_p(n.mpz()) ? std::optional(isqrt(n)) : std::nullopt;
}

}  // namespace crible
