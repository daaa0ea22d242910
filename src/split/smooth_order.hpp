// Pollard's p-1 and Williams's p+1. Both raise a group element to every prime power up to B1, and
// then look for one more prime up to B2. That reaches the identity modulo each prime p of n for
// which the element's order is that smooth, and a gcd reveals p. The order divides p-1 for a
// residue, and p+1 or p-1 for a root of x^2 - Px + 1, as P^2 - 4 is a non-square or a square.
#pragma once

#include <optional>

#include "core/job.hpp"
#include "crible/integer.hpp"

namespace crible {

struct SmoothBounds {
  u64 b1;
  u64 b2;        ///< no second stage unless above b1
  u64 form = 1;  ///< a known divisor of the group's order, which need not be smooth
};

/// Each returns a proper divisor of the odd composite n, or nothing. When all primes of n appear at
/// once they step back to part them, and change the start if its orders are all equal.
std::optional<Integer> pollard_pm1(const Integer& n, const Integer& base, SmoothBounds bounds,
                                   const Job& job);
std::optional<Integer> williams_pp1(const Integer& n, const Integer& p, SmoothBounds bounds, const Job& job);

/// The P for attempt 0, 1, 2, ... of p+1: 2/7 and 6/5, whose groups have orders divisible by 6 and
/// by 4, and then random values.
Integer williams_start(const Integer& n, u64 attempt, const Job& job);

/// The B2 whose second stage takes about as long as the first.
u64 smooth_order_b2(u64 b1);
/// Roughly the time of p-1 on one thread, with that B2.
double pm1_seconds(size_t bits, u64 b1);

}  // namespace crible
