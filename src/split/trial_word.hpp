// Trial division of single words, without dividing. Multiplying by 1/p modulo 2^w maps the
// multiples of an odd p onto their quotients, which are the values up to (2^w - 1)/p; so one low
// product and one comparison test p, and a vector tests eight primes on a 32-bit number.
#pragma once

#include "core/types.hpp"
#include "simd/dispatch.hpp"

namespace crible {

/// Primes are written from `*end` on, ascending and with repeats; there must be room for 64.
struct TrialWordKernels {
  /// Removes from n > 0 its primes below kWordTrialBound. Returns what is left: 1, or a number of
  /// kWordTrialBound^2 or more, which may be prime.
  u64 (*strip)(u64 n, u64** end);
};
CRIBLE_KERNEL_TABLE(TrialWordKernels, trial_word_kernels)

/// Words of more than 32 bits are tested one prime at a time, and only up to here.
constexpr u64 kWordTrialBound = 1024;

}  // namespace crible
