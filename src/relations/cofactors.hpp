// What is left of a sieved value after its factor-base primes: none, one, two or three large primes,
// or something useless. Sieves queue their cofactors, so that testing and splitting run across lanes.
#pragma once

#include <span>
#include <vector>

#include "crible/context.hpp"
#include "relations/large_primes.hpp"

namespace crible {

/// The sizes that a product of large primes can have, for a factor base up to `largest_prime`.
class CofactorBounds {
 public:
  CofactorBounds(u32 largest_prime, double large_bits, double cofactor_bits);

  bool admits(u128 c) const {
    return c <= one_ || (c >= least_two_ && c <= two_) || (c >= least_three_ && c <= three_);
  }
  u32 least_prime() const { return least_one_; }
  u32 large_prime() const { return one_; }
  u64 two_primes() const { return two_; }
  u128 largest() const { return most_primes() == 3 ? three_ : most_primes() == 2 ? two_ : one_; }
  unsigned most_primes() const { return three_ > least_three_ ? 3 : two_ > least_two_ ? 2 : 1; }

 private:
  u32 least_one_, one_;
  u64 least_two_, two_;
  u128 least_three_, three_;
};

constexpr LargePrimes kNotSmooth = {};

/// The large primes of each odd cofactor, or kNotSmooth. A few smooth ones may be given up.
std::vector<LargePrimes> split_cofactors(std::span<const u128> cofactors, const CofactorBounds& bounds,
                                         Isa isa);

}  // namespace crible
