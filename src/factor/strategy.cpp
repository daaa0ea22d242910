#include "factor/strategy.hpp"

#include <algorithm>
#include <map>

#include "arith/number.hpp"
#include "qs/siqs.hpp"
#include "split/fermat.hpp"
#include "split/small.hpp"
#include "split/smooth_order.hpp"

namespace crible {
namespace {

// Of the sieve's time. ECM deepens by a digit for each 50% more, so a larger share would spare few
// more numbers the sieve.
constexpr double kEcmShare = 0.07;
constexpr double kFermatShare = 0.002;
// Of the ECM that follows it. p-1 is worth a few curves with larger bounds, and has no lanes.
constexpr double kPm1Share = 0.025;

constexpr double kFermatStepsPerSecond = 4e9;
constexpr double kMostFermatSteps = 1 << 23;
constexpr u64 kLeastPm1Bound = 2000;
constexpr double kDigitsPerLevel = 5;  // of ECM, between two runs of p-1
constexpr double kLastLevel = 65;
constexpr unsigned kFromBits = 11;  // trial division has been here

// The size of factor that the lanes should seek in a number of `bits` bits; 0 means any.
unsigned lane_target(unsigned bits, Isa isa) {
  const double sieve = siqs_seconds(bits);
  if (bits <= 64 || small_split_seconds(bits, (bits + 1) / 2, isa) <= sieve) return 0;
  unsigned target = kFromBits;
  while (2 * target < bits && small_split_seconds(bits, target + 1, isa) <= kEcmShare * sieve) ++target;
  return target;
}

// The depth that ECM reaches from nothing in its share of the sieve's time.
double ecm_target(size_t bits, Isa isa) {
  if (bits > kSiqsMaxBits) return HUGE_VAL;
  const double budget = kEcmShare * siqs_seconds(bits);
  double depth = 0;
  for (const double step : {32.0, 16.0, 8.0, 4.0, 2.0, 1.0, 0.5, 0.25}) {
    if (ecm_seconds(bits, 0, depth + step, isa) <= budget) depth += step;
  }
  return depth;
}

// p-1, before ECM goes on to `depth`. It runs on one thread, so its share shrinks with more.
std::optional<Integer> try_pm1(Piece& piece, double depth, const Job& job) {
  const size_t bits = piece.value.bits();
  const double budget =
      kPm1Share * ecm_seconds(bits, piece.effort.ecm.depth, depth, job.isa()) / job.threads();
  const auto b1 = static_cast<u64>(std::min(budget / pm1_seconds(bits, 1), 1e12));
  if (b1 < std::max(kLeastPm1Bound, 3 * piece.effort.pm1_b1)) return std::nullopt;
  auto divisor = pollard_pm1(piece.value, 3, {b1, smooth_order_b2(b1), piece.effort.form}, job);
  if (!divisor) piece.effort.pm1_b1 = b1;
  return divisor;
}

Split seek_small_factor(Piece& piece, const Job& job) {
  const Integer& n = piece.value;
  const double target = ecm_target(n.bits(), job.isa());
  for (double level = 2 * kDigitsPerLevel; piece.effort.ecm.depth < target && !job.stopped();
       level += kDigitsPerLevel) {
    const double depth = level > kLastLevel ? target : std::min(level, target);
    if (depth <= piece.effort.ecm.depth) continue;
    if (const auto divisor = try_pm1(piece, std::min(depth, level), job)) return split_at(divisor, n, "pm1");
    if (const auto divisor = ecm_to_depth(n, depth, piece.effort.ecm, job))
      return split_at(divisor, n, "ecm");
    if (depth == target) break;
  }
  return {};
}

}  // namespace

std::vector<Split> split_in_lanes(std::span<Piece* const> pieces, const Job& job) {
  std::array<std::optional<unsigned>, kLaneBits + 1> targets;
  std::map<unsigned, std::vector<size_t>> by_target;
  for (size_t i = 0; i < pieces.size(); ++i) {
    const auto bits = static_cast<unsigned>(pieces[i]->value.bits());
    if (!targets[bits]) targets[bits] = lane_target(bits, job.isa());
    const Effort& effort = pieces[i]->effort;
    if (targets[bits] == 0 || (!effort.lanes && effort.ecm.depth == 0))
      by_target[*targets[bits]].push_back(i);
  }
  std::vector<Split> splits(pieces.size());
  for (const auto& [target, members] : by_target) {
    std::vector<u128> numbers, divisors(members.size());
    for (const size_t i : members) numbers.push_back(narrow<u128>(pieces[i]->value));
    split_small(numbers, divisors, job.isa(), {kFromBits, target, target == 0 ? 0.0 : 1.0});
    for (size_t k = 0; k < members.size(); ++k) {
      Piece& piece = *pieces[members[k]];
      if (divisors[k] == 0) {
        piece.effort.lanes = true;
      } else {
        splits[members[k]] = split_at(to_integer(divisors[k]), piece.value, "ecm");
      }
    }
  }
  return splits;
}

Split split_by_strategy(Piece& piece, const Job& job) {
  const Integer& n = piece.value;
  Split split;
  if (n.bits() <= kLaneBits) {
    split = std::move(split_in_lanes(std::array{&piece}, job)[0]);
  } else {
    const double steps =
        kFermatShare * siqs_seconds(std::min(n.bits(), kSiqsMaxBits)) * kFermatStepsPerSecond;
    split = split_at(fermat(n, static_cast<u64>(std::min(steps, kMostFermatSteps)), job), n, "fermat");
    if (split.parts.empty()) split = seek_small_factor(piece, job);
  }
  if (!split.parts.empty() || n.bits() > kSiqsMaxBits || job.stopped()) return split;
  return {siqs(n, job), "siqs"};
}

}  // namespace crible
