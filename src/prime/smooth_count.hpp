// Exact counts of primes and of smooth numbers.
#pragma once

#include <optional>

#include "core/job.hpp"
#include "crible/integer.hpp"

namespace crible {

/// The primes up to x, counted by primecount, which cannot be interrupted. Needs x < 2^63.
Integer count_primes(const Integer& x);

/// The integers in 1..x with no prime factor above y; nothing if the job stopped. InvalidInput
/// unless x <= 10^14, or y >= x, or y <= 2, or y <= 100 and x < 2^128.
std::optional<Integer> count_smooth(const Integer& x, const Integer& y, const Job& job);

}  // namespace crible
