// Perfect powers. Each prime exponent k is first tried modulo a few primes q = 1 mod k, where only
// one residue in k is a k-th power, so a root is hardly ever taken in vain.
#pragma once

#include "core/job.hpp"
#include "crible/integer.hpp"

namespace crible {

struct Power {
  Integer base;
  u64 exponent = 1;
};

/// n > 1 as a power with the largest exponent, or a smaller one if the job stopped on a long n.
/// Knowing that no prime below `least_prime` divides n leaves fewer exponents to try.
Power as_power(Integer n, const Job& job, u64 least_prime = 2);

}  // namespace crible
