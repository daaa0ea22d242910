// The multiplier k and the odd primes modulo which kn is a square.
#pragma once

#include <vector>

#include "core/types.hpp"
#include "crible/integer.hpp"

namespace crible::qs {

/// Kernels take primes in groups of this many, so the factor base holds a multiple of it.
constexpr size_t kPrimeGroup = 32;
/// Primes stay below 2^23, which leaves the kernels eight spare bits in a signed 32-bit lane.
constexpr size_t kMaxPrimes = 270'000;

struct FactorBase {
  /// `rank` 0 takes the best multiplier, 1 the next, and so on.
  FactorBase(const Integer& number, size_t size, size_t rank = 0);

  Integer n, kn;
  u32 multiplier = 1;
  /// The polynomials are ((mAx + B)^2 - kn) / (m^2 A). When kn is 1 modulo 4, m is 2: values halve.
  u32 m = 1;
  std::vector<u32> primes;
  std::vector<u32> roots;  ///< of kn; 0 for the primes of k
  /// A proper divisor of n that turned up among the primes, or 0. If set, the rest is incomplete.
  u32 divisor = 0;
};

}  // namespace crible::qs
