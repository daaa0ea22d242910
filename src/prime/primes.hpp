// The primes in order. The first few hundred come from a table made at compile time, so a short
// run never starts primesieve, which supplies the rest.
#pragma once

#include <algorithm>
#include <array>
#include <primesieve/iterator.hpp>

#include "core/types.hpp"

namespace crible {

constexpr u32 kTabledPrimeBound = 4096;

/// The primes below kTabledPrimeBound.
inline constexpr auto kTabledPrimes = [] {
  std::array<u16, 564> primes{};
  std::array<bool, kTabledPrimeBound> composite{};
  for (u32 p = 2, count = 0; p < kTabledPrimeBound; ++p) {
    if (composite[p]) continue;
    primes[count++] = static_cast<u16>(p);
    for (u32 m = p * p; m < kTabledPrimeBound; m += p) composite[m] = true;
  }
  return primes;
}();

class PrimeStream {
 public:
  /// Starts at the least prime >= `from`. Saying roughly where it will end saves sieving.
  explicit PrimeStream(u64 from = 2, u64 likely_end = ~u64{0})
      : index_(std::lower_bound(kTabledPrimes.begin(), kTabledPrimes.end(), from) - kTabledPrimes.begin()),
        sieve_(std::max<u64>(from, kTabledPrimeBound), likely_end) {}

  u64 next() { return index_ < kTabledPrimes.size() ? kTabledPrimes[index_++] : sieve_.next_prime(); }

 private:
  size_t index_;
  primesieve::iterator sieve_;
};

}  // namespace crible
