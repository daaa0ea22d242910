#include "qs/plan.hpp"

#include <algorithm>
#include <cmath>

#include "arith/word.hpp"
#include "simd/cache.hpp"

namespace crible::qs {
namespace {

// Leaves room below 2^16 for the spare line and for the last group of medium primes.
constexpr u32 kMaxInterval = 61440;
// Rounded logarithms and prime powers hide about this much of a smooth value.
constexpr double kMarginBits = 2;
// What the unsieved primes after the early ones may still supply.
constexpr double kLateBits = 18, kLateBitsAnOctave = 4;
// Roots share a lane from these multiples of the interval on. Merging n roots of primes p loses
// (n - 1) interval / 2p of their hits.
constexpr u32 kMergeTwoFrom = 12, kMergeFourFrom = 40;
// A longer slice leaves more primes to try for each bucket entry that matters.
constexpr u32 kLongestSlice = 1024;

Tables outline(const FactorBase& base, const Parameters& parameters) {
  const double wanted = parameters.interval * static_cast<double>(l1_data_bytes());
  const auto interval =
      static_cast<u32>(std::clamp<double>(wanted, 4 * kLine, kMaxInterval) / kLine) * u32{kLine};
  // The primes of the multiplier have one root, and must be among the medium ones.
  const size_t below = std::ranges::upper_bound(base.primes, interval) - base.primes.begin();
  const size_t medium = std::min((below + kPrimeGroup - 1) / kPrimeGroup * kPrimeGroup, base.primes.size());
  return {.interval = interval,
          .medium = static_cast<u32>(medium),
          .count = static_cast<u32>(base.primes.size()),
          .primes = base.primes.data(),
          .square_roots = base.roots.data()};
}

}  // namespace

Plan::Plan(const FactorBase& base, const Parameters& parameters)
    : base_(base),
      tables_(outline(base, parameters)),
      chooser_(base, tables_.medium, tables_.interval, parameters.a_prime_bits),
      bounds_(base.primes.back(), parameters.large_bits, parameters.cofactor_bits) {
  set_thresholds(parameters);
  describe_medium_primes(parameters.unsieved);
  describe_large_primes();
}

// With the ideal A, a value is peak * (2 (x / M)^2 - 1) on [-M, M].
void Plan::set_thresholds(const Parameters& parameters) {
  const double half = tables_.interval / 2.0;
  const double peak_bits = chooser_.log2_target() + 2 * std::log2(half) - 1;
  const double allowance = std::log2(static_cast<double>(bounds_.largest())) + kMarginBits;
  const double needed = std::max(peak_bits - allowance - parameters.slack_bits, 1.0);
  // A byte must hold what is needed below 128, and the rest of the value above it.
  scale_ = std::min({2.0, 127 / needed, 120 / std::max(peak_bits - needed + 4, 1.0)});
  for (u32 x = kLine / 2; x < tables_.interval; x += kLine) {
    const double t = x / half - 1;
    const double dip = std::log2(std::max(std::abs(2 * t * t - 1), 1 / 32.0));
    thresholds_.push_back(static_cast<u8>(128 - std::lround(std::max(needed + dip, 0.0) * scale_)));
  }
  tables_.thresholds = thresholds_.data();
  tables_.slack = static_cast<u32>(4 * scale_ * std::max(peak_bits - allowance - needed, 0.0));
  tables_.weight_of_two = static_cast<u32>(std::lround(4 * scale_));
}

void Plan::describe_medium_primes(double unsieved) {
  for (u32 i = 0; i < tables_.medium; ++i) {
    const u32 p = base_.primes[i], hits = tables_.interval / p;
    const double log = std::log2(p) * scale_;
    primes16_.push_back(static_cast<u16>(p));
    inverses_.push_back(static_cast<u16>(inverse_mod_word(p)));
    limits_.push_back(static_cast<u16>((tables_.interval - 1) / p));
    spans_.push_back(static_cast<u16>(hits * p));
    logs_.push_back(static_cast<u8>(std::max(1L, std::lround(log))));
    // The weight includes the expected higher powers.
    weights_.push_back(static_cast<u16>(p < unsieved ? std::lround(4 * log * p / (p - 1)) : 0));
    if (p < unsieved) {
      tables_.first_sieved = i + 1;
    } else if (strides_.empty() || strides_.back().hits != hits) {
      strides_.push_back({i + 1, hits});
    } else {
      strides_.back().end = i + 1;
    }
  }
  tables_.early = std::min<u32>(tables_.first_sieved, kEarlyPrimes);
  const double late_bits =
      tables_.early == tables_.first_sieved
          ? 0
          : kLateBits + kLateBitsAnOctave * std::log2(unsieved / base_.primes[tables_.early]);
  tables_.early_slack = static_cast<u32>(std::max(0.0, tables_.slack - 4 * scale_ * late_bits));
  tables_.primes16 = primes16_.data();
  tables_.inverses = inverses_.data();
  tables_.limits = limits_.data();
  tables_.spans = spans_.data();
  tables_.weights = weights_.data();
  tables_.strides = strides_.data();
}

void Plan::describe_large_primes() {
  for (const u32 p : base_.primes) shifted_.push_back(p << kTagBits);
  u32 begin = tables_.medium;
  for (u32 at = tables_.medium; at < tables_.count; at += kPrimeGroup) {
    const u32 p = base_.primes[at], ratio = p / tables_.interval;
    const Slice next{.end = at + u32{kPrimeGroup},
                     .merged = ratio >= kMergeFourFrom  ? 4U
                               : ratio >= kMergeTwoFrom ? 2U
                                                        : 1U,
                     .log = static_cast<u32>(std::lround(std::log2(p) * scale_))};
    if (!slices_.empty() && slices_.back().merged == next.merged && slices_.back().log == next.log &&
        next.end - begin <= kLongestSlice) {
      slices_.back() = next;
    } else {
      slices_.push_back(next);
      begin = at;
    }
  }
  tables_.shifted = shifted_.data();
  tables_.slices = slices_.data();
  tables_.slice_count = static_cast<u32>(slices_.size());
}

}  // namespace crible::qs
