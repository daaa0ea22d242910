// Modular arithmetic on single words, for set-up code. Hot loops use Montgomery forms or lanes.
#pragma once

#include <bit>
#include <utility>

#include "core/types.hpp"

namespace crible {

inline u64 mul_mod(u64 a, u64 b, u64 n) {
  return ((a | b) >> 32) == 0 ? a * b % n : static_cast<u64>(u128{a} * b % n);
}

inline u64 pow_mod(u64 base, u64 exponent, u64 n) {
  u64 result = 1 % n;
  for (; exponent != 0; exponent >>= 1) {
    if (exponent & 1) result = mul_mod(result, base, n);
    base = mul_mod(base, base, n);
  }
  return result;
}

/// The inverse of a modulo n > 1, or 0 if there is none.
inline u64 inverse_mod(u64 a, u64 n) {
  u64 r0 = n, r1 = a % n, t0 = 0, t1 = 1;  // the cofactors alternate in sign
  bool negative = true;
  while (r1 != 0) {
    t0 = std::exchange(t1, t0 + r0 / r1 * t1);
    r0 = std::exchange(r1, r0 % r1);
    negative = !negative;
  }
  if (r0 != 1) return 0;
  return negative ? n - t0 : t0;
}

/// The inverse of an odd a modulo 2^64, by Newton's iteration from five correct bits.
constexpr u64 inverse_mod_word(u64 a) {
  u64 x = (3 * a) ^ 2;
  for (int i = 0; i < 4; ++i) x *= 2 - a * x;
  return x;
}

/// The Jacobi symbol (a/n) for odd n.
inline int jacobi(u64 a, u64 n) {
  u64 flips = 0;  // the sign is in bit 1
  for (a %= n; a != 0; a %= n) {
    const int twos = std::countr_zero(a);
    a >>= twos;
    flips ^= ((twos << 1) & (n ^ (n >> 1))) ^ (a & n);
    std::swap(a, n);
  }
  return n == 1 ? 1 - static_cast<int>(flips & 2) : 0;
}

}  // namespace crible
