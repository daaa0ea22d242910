// The second stage of p-1 and p+1, on the traces V_k = x^k + x^-k of the first stage's result.
//
// V_m - V_j vanishes modulo p when x^(m-j) or x^(m+j) is 1. Each prime is written as m +- j, with m
// a multiple of a smooth D and j a small unit modulo D, so it costs one product, and none if its
// mirror image about m has already paid.
#pragma once

#include <functional>
#include <vector>

#include "core/job.hpp"
#include "crible/integer.hpp"

namespace crible {

struct Stage2Find {
  Integer divisor = 1;
  /// If the divisor is n itself: numbers whose product is a multiple of the order of x.
  std::vector<u64> steps;
};

/// Looks for a prime of n modulo which the order of x is a prime in (b1, b2]. `trace` is V_1.
Stage2Find trace_stage2(const Integer& n, const Integer& trace, u64 b1, u64 b2, const Job& job,
                        const std::function<void(u64 reached)>& on_progress);

}  // namespace crible
