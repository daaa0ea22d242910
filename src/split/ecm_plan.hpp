// What every curve with the same bounds has in common: the chain of doublings and additions for
// stage 1, and the list of baby-step and giant-step pairs for stage 2.
#pragma once

#include <vector>

#include "core/types.hpp"
#include "crible/integer.hpp"

namespace crible {

/// A multiplier in signed sliding windows, from the top.
struct Chain {
  struct Step {
    u32 doublings;
    i32 digit;  ///< odd: the multiple to add after them; 0 for none
  };
  size_t table_size = 1;  ///< the digits are below twice this in magnitude
  i32 first = 1;
  std::vector<Step> steps;

  /// For k >= 1, with the table size that costs least, up to `max_table`.
  explicit Chain(const Integer& k, size_t max_table = 1024);
};

/// What stage 1 multiplies by when its bound rises from `from` to `to`. From 0 to B1 that is
/// 12 * lcm(1, ..., B1): the curves' torsion makes higher powers of 2 and 3 likely.
Integer stage_one_multiplier(u64 from, u64 to);

/// A point and its negative share y, so y(g * step * Q) - y(j * Q) vanishes modulo p if the order of Q
/// divides either of g * step - j and g * step + j. One product tests two primes when both are prime.
struct PairPlan {
  u64 step = 6;
  u64 first_giant = 0;
  std::vector<u32> babies;  ///< ascending, and prime to step
  std::vector<u32> ends;    ///< for each giant step, where its part of `pairs` ends
  std::vector<u16> pairs;   ///< indices into `babies`

  /// Covers the primes in (from, to], apart from 2 and 3.
  PairPlan(u64 from, u64 to);
};

/// The numbers below `limit` that are prime to `step`.
std::vector<u32> baby_steps(u64 step, u64 limit);

}  // namespace crible
