#include "qs/siqs.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "crible/error.hpp"
#include "qs/siever.hpp"
#include "support/support.hpp"

namespace crible {
namespace {

using qs::Parameters;

constexpr u64 kSeed = 1;

Integer semiprime(Random& random, size_t bits) {
  const Integer p = test::random_prime(random, bits / 2);
  for (;;) {
    const Integer q = test::random_prime(random, bits - bits / 2);
    if (p != q) return p * q;
  }
}

void expect_split(const Integer& n, const std::vector<Integer>& parts) {
  Integer product = 1;
  for (const Integer& part : parts) {
    EXPECT_TRUE(part > 1 && part < n) << n;
    product *= part;
  }
  EXPECT_EQ(product, n);
}

// Checks one family's relations with long arithmetic, and returns their fingerprints.
std::set<u64> checked_family(const qs::Plan& plan, Isa isa) {
  const Context context{.seed = kSeed, .isa = isa};
  const Job job(context);
  const std::atomic<bool> enough = false;
  const qs::FactorBase& base = plan.base();
  const qs::Harvest harvest = qs::Siever(plan, job)(7, Interrupt(job, enough));
  const qs::Family family(base, harvest.a_factors);
  std::set<u64> fingerprints;
  for (const qs::Relation& relation : harvest.relations) {
    Integer value = (relation.negative ? -family.a : family.a) << relation.twos;
    for (const u32 place : harvest.places_of(relation)) value *= base.primes[place];
    for (const u32 prime : relation.large) value *= prime;
    const Integer y = family.y(relation.signs, relation.x);
    EXPECT_EQ(y * y - base.kn, value);
    fingerprints.insert(relation.fingerprint);
  }
  return fingerprints;
}

TEST(Siever, RelationsAreTrueAndTheSameOnEveryInstructionSet) {
  Random random(1);
  // Short intervals reach every kind of slice; the longest has primes that overflow 16-bit sums.
  for (const double interval : {0.05, 0.4, 1.0, 2.0}) {
    const qs::FactorBase base(semiprime(random, 140), 5000);
    const qs::Plan plan(base, {5000, interval, 100, 14, 22, 22, 9});
    const std::set<u64> portable = checked_family(plan, Isa::portable);
    EXPECT_GT(portable.size(), 100U);
    for (const Isa isa : test::all_isas()) EXPECT_EQ(checked_family(plan, isa), portable) << to_string(isa);
  }
}

TEST(Siever, FindsNearlyEverySmoothValueForBothShapesOfPolynomial) {
  Random random(2);
  for (u32 m = 1; m <= 2; ++m) {
    std::optional<qs::FactorBase> base;
    while (!base || base->m != m) base.emplace(semiprime(random, 90), 1500);
    const qs::Plan plan(*base, {1500, 0.02, 10, 10, 18, 18, 7});
    const qs::Family family(*base, plan.chooser().choose(Random(kSeed, 7)));
    Integer primorial = 2;
    for (const u32 p : base->primes) primorial *= p;
    size_t smooth = 0;
    const auto half = static_cast<i32>(plan.tables().interval / 2);
    for (u32 signs = 0; signs < family.polynomials(); ++signs) {
      for (i32 x = -half; x < half; ++x) {
        Integer rest = abs(pow(family.y(signs, x), 2) - base->kn);
        for (Integer g = gcd(rest, primorial); g != 1; g = gcd(rest, g)) rest /= g;
        smooth += rest <= plan.bounds().large_prime();
      }
    }
    EXPECT_GT(smooth, 100U);
    EXPECT_GT(checked_family(plan, Isa::automatic).size() * 10, smooth * 8);
  }
}

TEST(Siqs, KnownAnswerOnEveryInstructionSet) {
  for (const Isa isa : test::all_isas()) {
    const Context context{.isa = isa};
    std::vector<Integer> parts = siqs((Integer(1) << 128) + 1, Job(context));
    std::ranges::sort(parts);
    EXPECT_EQ(parts, (std::vector{Integer("59649589127497217"), Integer("5704689200685129054721")}));
  }
}

TEST(Siqs, SplitsEverySize) {
  Random random(3);
  for (size_t bits = 8; bits <= 200; bits += bits < 150 ? 1 : 25) {
    const Context context{.threads = static_cast<unsigned>(1 + bits % 2)};
    for (size_t i = 0; i < (bits < 80 ? 12 : 1); ++i) {
      const Integer n = semiprime(random, bits);
      expect_split(n, siqs(n, Job(context)));
    }
  }
}

TEST(Siqs, SplitsOtherShapes) {
  Random random(4);
  const Context context;
  const auto prime = [&](size_t bits) { return test::random_prime(random, bits); };
  for (size_t bits = 9; bits < 24; ++bits) {
    // Primes of these sizes turn up in the factor base, or as large primes of relations.
    for (const Integer& n :
         {prime(bits) * prime(100), pow(prime(bits), 2) * prime(60), pow(prime(bits + 9), 3) * prime(30)}) {
      expect_split(n, siqs(n, Job(context)));
    }
  }
  EXPECT_EQ(siqs(prime(30) * prime(31) * prime(32) * prime(33), Job(context)).size(), 4U);
}

TEST(Siqs, WorksWithOneTwoAndThreeLargePrimes) {
  Random random(5);
  const Context context;
  unsigned most = 0;
  for (const double cofactor_bits : {20, 36, 52}) {
    const Integer n = semiprime(random, 160);
    const Parameters parameters{800, 1, 100, 14, 20, cofactor_bits, 9};
    const qs::FactorBase base(n, 800);
    EXPECT_EQ(qs::Plan(base, parameters).bounds().most_primes(), ++most);
    expect_split(n, siqs(n, Job(context), parameters));
  }
}

TEST(Siqs, RecoversFromHopelessParameters) {
  Random random(6);
  const Context context;
  for (const size_t bits : {40, 70, 110}) {
    const Integer n = semiprime(random, bits);
    expect_split(n, siqs(n, Job(context), {32, 0.01, 3, 0, 8, 8, 30}));
  }
}

TEST(Siqs, StopsReportsAndRefuses) {
  Random random(7);
  for (const size_t bits : {size_t{260}, kSiqsMaxBits}) {
    std::stop_source source;
    std::string stage;
    const auto stop_at_once = [&](const Progress& progress) {
      stage = progress.stage;
      source.request_stop();
    };
    const Context context{.threads = 1,
                          .timeout = std::chrono::seconds(1),
                          .stop = source.get_token(),
                          .on_progress = stop_at_once};
    const Integer n = semiprime(random, bits);
    EXPECT_EQ(siqs(n, Job(context)), std::vector{n});
    EXPECT_EQ(stage, "siqs");
    EXPECT_THROW(siqs(semiprime(random, kSiqsMaxBits + 2), Job(context)), InvalidInput);
  }
}

}  // namespace
}  // namespace crible
