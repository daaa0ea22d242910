// Regenerates the tables of ECM bounds, and measures how often a curve succeeds.
//
//   ecm_tune small                        the rows of src/split/small_levels.hpp
//   ecm_tune ladder                       the rows of src/split/ecm_ladder.hpp
//   ecm_tune chance DIGITS B1 B2 CURVES   finds per curve, on random primes near 10^(DIGITS - 1/2)
#include <fmt/core.h>

#include <cmath>
#include <string>

#include "arith/number.hpp"
#include "core/random.hpp"
#include "split/ecm_batch.hpp"
#include "split/ecm_chance.hpp"
#include "split/ecm_cost.hpp"
#include "split/ecm_ladder.hpp"
#include "split/small_levels.hpp"

namespace {

using namespace crible;

struct Bounds {
  u64 b1, b2;
};

u64 two_digits(double x) {
  const double unit = std::pow(10, std::max(0.0, std::floor(std::log10(x)) - 1));
  return static_cast<u64>(std::round(x / unit) * unit);
}

/// The bounds with the fewest products for each expected find.
Bounds best_bounds(double digits, auto stage_two_products) {
  Bounds best{};
  double least = HUGE_VAL;
  for (int i = 0; i < 440; ++i) {
    for (int j = 0; j < 180; ++j) {
      const u64 b1 = two_digits(10 * std::pow(1.05, i)),
                b2 = two_digits(static_cast<double>(b1) * 5 * std::pow(1.05, j));
      // A curve that finds the cofactor as well is usually wasted.
      const double chance = ecm_chance(b1, b2, digits);
      const double cost =
          (stage_one_products(b1) + stage_two_products(b1, b2)) / (chance * (1 - 0.6 * chance));
      if (cost < least) least = cost, best = {b1, b2};
    }
  }
  return best;
}

/// Runs each curve modulo a prime of its own, between e^-0.35 and e^0.35 times 10^(digits - 1/2).
u64 count_finds(double digits, Bounds bounds, u64 curves) {
  Random random(1);
  LaneRing ring(best_isa(), static_cast<size_t>(digits * std::log2(10) + 2), LaneRing::kBatchVectors);
  Pacer pacer;
  EdwardsCurves lanes(ring, pacer);
  const Chain chain(stage_one_multiplier(0, bounds.b1));
  const PairPlan pairs(bounds.b1, bounds.b2);
  LaneArray product = ring.array(1);
  std::vector<Integer> primes(ring.lanes());
  std::vector<u64> members(ring.lanes());
  u64 finds = 0;
  for (u64 done = 0; done < curves; done += ring.lanes()) {
    for (size_t lane = 0; lane < ring.lanes(); ++lane) {
      mpz_set_d(primes[lane].mpz(),
                std::pow(10, digits - 0.5) * std::exp(0.7e-9 * random.below(1'000'000'000) - 0.35));
      mpz_nextprime(primes[lane].mpz(), primes[lane].mpz());
      ring.set_modulus(lane, words_of(primes[lane]));
      members[lane] = 1 + random.below(digits < 15 ? 16 : 1 << 28);
    }
    lanes.start_family(members);
    lanes.multiply(chain);
    lanes.multiply_pairs(product[0], pairs);
    for (size_t lane = 0; lane < ring.lanes() && done + lane < curves; ++lane) {
      finds += divides(primes[lane], ring.read(product[0], lane)) ? 1 : 0;
    }
  }
  return finds;
}

void tune_small() {
  constexpr double kSetUpAndGcd = 250;
  for (const SmallLevel& level : kSmallLevels) {
    const double digits = (level.bits - 0.5) * std::log10(2) + 0.5;
    // Only a step back comes to the first level, and wants the lowest bounds.
    const Bounds bounds =
        &level == kSmallLevels.data()
            ? Bounds{level.b1, level.b2}
            : best_bounds(digits, [](double b1, double b2) { return pair_products(b1, b2) + kSetUpAndGcd; });
    const u64 curves = level.bits <= 48 ? 20000 : 8000;
    fmt::print("    {{{}, {}, {}, {:.1f}}},\n", level.bits, bounds.b1, bounds.b2,
               static_cast<double>(curves) / static_cast<double>(count_finds(digits, bounds, curves)));
  }
}

void tune_ladder() {
  std::vector<EcmRung> rungs;
  for (const double digits :
       {8, 11, 13, 15, 17, 19, 21, 23, 25, 27, 29, 31, 33, 35, 38, 41, 44, 47, 50, 55, 60, 65}) {
    const auto [b1, b2] = best_bounds(
        digits, [](u64 from, u64 to) { return choose_stage_two(from, to, 400, Isa::avx2).products; });
    double missing = 1;
    for (const EcmRung& rung : rungs)
      missing -= static_cast<double>(rung.curves) * ecm_chance(rung.b1, rung.b2, digits);
    rungs.push_back(
        {digits, b1, b2,
         8 * static_cast<u64>(std::max(1.0, std::round(missing / ecm_chance(b1, b2, digits) / 8)))});
    fmt::print("    {{{}, {}, {}, {}}},\n", digits, b1, b2, rungs.back().curves);
  }
}

}  // namespace

int main(int argc, char** argv) {
  const std::string mode = argc > 1 ? argv[1] : "";
  if (mode == "small") {
    tune_small();
  } else if (mode == "ladder") {
    tune_ladder();
  } else if (mode == "chance" && argc == 6) {
    const double digits = std::atof(argv[2]), b1 = std::atof(argv[3]), b2 = std::atof(argv[4]),
                 curves = std::atof(argv[5]);
    const auto finds = static_cast<double>(
        count_finds(digits, {static_cast<u64>(b1), static_cast<u64>(b2)}, static_cast<u64>(curves)));
    fmt::print("{} finds: one in {:.1f} +- {:.1f} curves; the model says {:.1f}\n", finds, curves / finds,
               curves / finds / std::sqrt(finds), 1 / ecm_chance(b1, b2, digits));
  } else {
    fmt::print(stderr, "usage: ecm_tune small | ladder | chance DIGITS B1 B2 CURVES\n");
    return 2;
  }
}
