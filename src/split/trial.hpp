// Trial division. Primes are packed into one-word products, so one pass over n serves several; a
// long n is first reduced down a tree of those products, which makes the cost nearly linear.
#pragma once

#include <vector>

#include "core/job.hpp"
#include "crible/integer.hpp"

namespace crible {

struct PrimePower {
  u64 prime;
  u64 exponent;
};

struct TrialResult {
  std::vector<PrimePower> factors;  ///< ascending
  u64 reached;                      ///< no prime from `from` to just below this divides what is left
};

/// Divides the primes in [from, to) out of n > 0. Ends sooner if n reaches 1 or the job stops.
TrialResult trial_divide(Integer& n, u64 from, u64 to, const Job& job);

}  // namespace crible
