// What the sieve's vector kernels work on.
//
// Each polynomial gets one interval that fits the level 1 cache. So short an interval keeps the values
// small, and it is affordable because changing polynomial is nearly free:
//   - Medium primes (below the interval's length) hold 16-bit roots and are sieved directly.
//   - Large primes hit at most once a root. Their roots are computed for a batch of polynomials at a
//     time without leaving the registers, and the hits are compressed into one bucket per polynomial.
#pragma once

#include "core/types.hpp"
#include "simd/dispatch.hpp"

namespace crible {
namespace qs {

constexpr size_t kMaxFactors = 20;   // of A
constexpr size_t kMaxMedium = 6560;  // more than the primes below 2^16
constexpr size_t kBatchSigns = 3;    // the signs that vary within a batch
constexpr size_t kBatch = size_t{1} << kBatchSigns;
/// Candidates face this many unsieved primes first, and only the hopeful ones face the rest.
constexpr size_t kEarlyPrimes = 64;
constexpr size_t kLine = 64;  // the interval is a multiple of this, and is followed by a spare line
/// A large prime's root, and a bucket entry, is a position shifted left by this many bits, above the
/// low bits of the prime's place.
constexpr u32 kTagBits = 8;

/// Medium primes up to `end` that all hit `hits` or `hits + 1` times a root.
struct Stride {
  u32 end, hits;
};

/// Large primes up to `end` with one logarithm. Where hits are rare, `merged` roots (1, 2 or 4) share
/// one lane: only the least is kept, and the few hits that collide are lost.
struct Slice {
  u32 end, merged, log;
};

/// Fixed for a number, and shared by the threads. Arrays are indexed by place in the factor base.
struct Tables {
  u32 interval;
  u32 early, first_sieved, medium, count;
  const u32* primes;
  const u32* square_roots;
  const u16* primes16;
  const u16* inverses;  ///< modulo 2^16
  const u16* limits;    ///< the largest quotient of a position by the prime
  const u16* spans;     ///< hits * prime
  const u16* weights;   ///< logarithms of the unsieved primes in quarters of the sieve's unit, then 0
  const u32* shifted;   ///< prime << kTagBits
  const Stride* strides;
  const Slice* slices;
  u32 slice_count;
  const u8* thresholds;  ///< each line's starting value: a candidate reaches 128
  u32 slack;             ///< what the unsieved primes and a candidate's excess must add up to
  u32 early_slack;       ///< and what the early ones must
  u32 weight_of_two;
};

/// One thread's state.
struct Workspace {
  u8* sieve;
  u8* logs;     ///< of medium primes; 0 for those of A, whose roots mean nothing
  u16* scores;  ///< of the candidates
  u16* roots[2];
  u16* lasts[2];  ///< the hit that may not happen, or a place in the spare line
  u16* steps16[kMaxFactors];
  u32* root;  ///< tagged; for the first polynomial of the batch
  u32* gap;   ///< the other root is this much lower, modulo the prime
  u32* steps[kMaxFactors];
  u32* buckets[kBatch];
  u32* marks[kBatch];  ///< the bucket's length after each slice
};

struct FamilyData {
  u32 count, m, plus_a;
  u32 primes[kMaxFactors], gammas[kMaxFactors];
};

/// y = slope * position + offset, and y^2 - kn, modulo 2^16: enough to count the twos in a value.
struct LowWords {
  u64 slope, offset, kn;
  u32 fixed_twos;  ///< those of m^2
};

}  // namespace qs

struct QsRootKernels {
  /// Sets the roots for all signs positive, and the step that each sign subtracts from them.
  void (*start_family)(const qs::Tables&, const qs::FamilyData&, const qs::Workspace&);
};
CRIBLE_KERNEL_TABLE(QsRootKernels, qs_root_kernels)

struct QsSieveKernels {
  /// Flips a sign for the medium primes.
  void (*step_medium)(const qs::Tables&, const qs::Workspace&, u32 sign, bool to_negative);
  /// Flips a sign from kBatchSigns up (none if it is 0) for the large primes, and fills the buckets.
  void (*fill_buckets)(const qs::Tables&, const qs::Workspace&, u32 sign, bool to_negative);
  void (*sieve)(const qs::Tables&, const qs::Workspace&, u32 bucket);
  /// Writes the positions that look smooth once the unsieved primes are counted. Returns how many.
  /// There must be room for interval + kLine of them.
  size_t (*scan)(const qs::Tables&, const qs::Workspace&, const qs::LowWords&, u16* positions);
  /// Writes the places of the primes that hit `position`, except those of A. Returns how many.
  size_t (*divisors)(const qs::Tables&, const qs::Workspace&, u32 bucket, u32 position, u32* places);
};
CRIBLE_KERNEL_TABLE(QsSieveKernels, qs_sieve_kernels)

}  // namespace crible
