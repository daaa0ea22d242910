// Splits numbers of up to 128 bits by ECM, many at once: each SIMD lane has its own number and takes
// the next when it is done. With fewer numbers than lanes, the spare lanes run further curves.
// All calls run on the calling thread, are deterministic, and may be made from many threads at once.
// A few hundred numbers in a call reach full speed.
#pragma once

#include <span>

#include "core/types.hpp"
#include "crible/context.hpp"

namespace crible {

struct SmallSearch {
  /// Prime factors of fewer bits are not expected, so no curves are aimed at them. They are found anyway.
  unsigned from_bits = 0;
  /// Curves are aimed at prime factors of up to this size, or half the size of the number if that is less.
  unsigned to_bits = 64;
  /// Give up after this many times the expected number of curves for that size, which finds a share
  /// 1 - exp(-effort) of such factors. 0 never gives up, and ignores to_bits.
  double effort = 0;
};

/// Sets factors[i] to a proper factor, not always prime, of numbers[i], or to 0 if the search gave up.
/// The numbers should be composite: a prime gives 0, but only after many curves.
/// `isa` is a supported one, not Isa::automatic.
void split_small(std::span<const u64> numbers, std::span<u64> factors, Isa isa,
                 const SmallSearch& search = {});
void split_small(std::span<const u128> numbers, std::span<u128> factors, Isa isa,
                 const SmallSearch& search = {});

/// Sets passed[i] to whether 2^((n-1)/2) = 1 or -1 modulo n = numbers[i], an odd number above 1.
/// Every prime passes, and a few composites do.
void base_two_test(std::span<const u64> numbers, std::span<u8> passed, Isa isa);
void base_two_test(std::span<const u128> numbers, std::span<u8> passed, Isa isa);

/// About how long a large batch takes, for each number of `bits` bits, to find a factor of `factor_bits`.
double small_split_seconds(unsigned bits, unsigned factor_bits, Isa isa);

}  // namespace crible
