// Lenstra's elliptic curve method: one curve in each SIMD lane, and a vector of curves in each work unit.
//
// A search has reached depth t (its "t-level") when it is expected to have found a given prime factor of
// t digits once, so that it misses one with probability 1/e.
#pragma once

#include <optional>

#include "core/job.hpp"
#include "crible/integer.hpp"

namespace crible {

/// What has been done on a number. It holds for the number's divisors too, so hand it on to them.
struct EcmState {
  double depth = 0;
  u64 curves = 0;  ///< also the number of the next curve
};

struct EcmOptions {
  /// Without it the bounds climb the ladder from the state's depth.
  std::optional<u64> b1;
  /// Needs b1. The default balances the stages; at most b1 means no second stage.
  std::optional<u64> b2;
  /// The default is 1 with sigma, and otherwise no limit.
  std::optional<u64> curves;
  /// Suyama's parameter, at least 6, as in GMP-ECM's `-param 0`; further curves take sigma + 1, and so on.
  /// Without b1 the same curves are run again at each step of the ladder.
  std::optional<u64> sigma;
};

constexpr u64 kMaxEcmBound = 1'000'000'000'000'000'000;

/// A proper factor, not always prime, of the composite n; none if the curves ran out or the job stopped.
/// Throws InvalidInput for options out of range.
std::optional<Integer> ecm(const Integer& n, const EcmOptions& options, EcmState& state, const Job& job);

/// Climbs the ladder from the state's depth to `depth`, and stops at the first factor.
std::optional<Integer> ecm_to_depth(const Integer& n, double depth, EcmState& state, const Job& job);

/// About how long one thread takes to climb from one depth to another, on a number of `bits` bits.
double ecm_seconds(size_t bits, double from_depth, double to_depth, Isa isa);

}  // namespace crible
