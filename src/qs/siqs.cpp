// Sieve until the relations hold enough cycles, solve, and start afresh with roomier parameters if
// the polynomials run out or no dependency splits the number.
#include "qs/siqs.hpp"

#include <algorithm>
#include <cmath>

#include "crible/error.hpp"
#include "qs/collection.hpp"
#include "relations/filter.hpp"

namespace crible {
namespace {

using namespace qs;

// A sieve has run dry when this many families in a row bring nothing new.
constexpr size_t kBarrenFamilies = 48;
// How often to sieve a little more when every dependency was trivial.
constexpr int kSolveAttempts = 3;
// Some primes occur in no cycle, so there is an excess before the cycles outnumber the primes.
constexpr double kFirstTarget = 0.97;

class Attempt {
 public:
  Attempt(const FactorBase& base, const Parameters& parameters, const Job& job)
      : plan_(base, parameters), job_(job), collection_(base), began_(job.seconds()) {}

  // Just n if this attempt fails.
  std::vector<Integer> run() {
    const FactorBase& base = plan_.base();
    target_ = static_cast<size_t>(kFirstTarget * static_cast<double>(base.primes.size())) + kWantedExcess;
    for (int failures = 0; failures < kSolveAttempts && collect();) {
      auto [parts, missing] = collection_.solve(job_);
      if (parts.size() > 1) return std::move(parts);
      failures += missing == 0;
      target_ = collection_.cycles() + std::max<size_t>(missing + missing / 4, kWantedExcess) + target_ / 256;
    }
    return {base.n};
  }

 private:
  bool collect() {
    size_t barren = 0;
    const auto consume = [&](u64 /*unit*/, Harvest harvest) {
      barren = collection_.add(std::move(harvest)) == 0 ? barren + 1 : 0;
      if (job_.wants_progress()) report();
      return collection_.cycles() < target_ && barren < kBarrenFamilies;
    };
    next_unit_ = run_units(
        job_, {.begin = next_unit_}, [&] { return Siever(plan_, job_); }, consume);
    return collection_.cycles() >= target_ && !job_.stopped();
  }

  // Full relations grow in step with the time and end as a known share of the cycles. They give the
  // estimate at first; the cycles, which grow as a power of the time, take over towards the end.
  void report() const {
    constexpr std::array<double, 3> kFullShare = {0.45, 0.24, 0.12};
    const double full_share = kFullShare[plan_.bounds().most_primes() - 1];
    const auto target = static_cast<double>(target_);
    const double cycles = std::min(1.0, static_cast<double>(collection_.cycles()) / target);
    const double by_full =
        std::min(1.0, static_cast<double>(collection_.full_relations()) / target / full_share);
    const double done = std::lerp(by_full, std::pow(cycles, std::sqrt(full_share)), cycles);
    Progress progress{"siqs",
                      fmt::format("{}/{} relations, from {} with large primes", collection_.cycles(), target_,
                                  collection_.relations() - collection_.full_relations()),
                      done};
    if (collection_.full_relations() >= 8)
      progress.seconds_left = (job_.seconds() - began_) * (1 - done) / done;
    job_.report(progress);
  }

  Plan plan_;
  const Job& job_;
  Collection collection_;
  double began_;
  size_t target_ = 0;
  u64 next_unit_ = 0;
};

}  // namespace

std::vector<Integer> siqs(const Integer& n, const Job& job) {
  return siqs(n, job, parameters_for(std::min(n.bits(), kSiqsMaxBits)));
}

std::vector<Integer> siqs(const Integer& n, const Job& job, Parameters parameters) {
  if (n.bits() > kSiqsMaxBits) {
    throw InvalidInput(fmt::format("the quadratic sieve's limit is {} bits, and this number has {}",
                                   kSiqsMaxBits, n.bits()));
  }
  for (size_t attempt = 0; !job.stopped(); ++attempt) {
    const FactorBase base(n, static_cast<size_t>(parameters.primes), attempt);
    if (base.divisor != 0) return {base.divisor, n / base.divisor};
    const Job seeded = job.reseeded(attempt);
    std::vector<Integer> parts = Attempt(base, parameters, seeded).run();
    if (parts.size() > 1) return parts;
    parameters.primes = std::min<double>(1.5 * parameters.primes + kPrimeGroup, kMaxPrimes);
    parameters.interval *= 2;
    parameters.slack_bits += 1;
  }
  return {n};
}

}  // namespace crible
