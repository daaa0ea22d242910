#pragma once

#include "core/types.hpp"

namespace crible::qs {

struct Parameters {
  double primes;         ///< the size of the factor base
  double interval;       ///< values sieved for each polynomial, as a share of the level 1 cache
  double unsieved;       ///< primes below this are tested on candidates instead of being sieved
  double slack_bits;     ///< how much those primes may supply
  double large_bits;     ///< log2 of the bound on large primes
  double cofactor_bits;  ///< log2 of the bound on their product; it decides between one, two and three
  double a_prime_bits;   ///< log2 of the typical prime in the leading coefficient
};

/// Interpolated from the tuned table.
Parameters parameters_for(size_t bits);

}  // namespace crible::qs
