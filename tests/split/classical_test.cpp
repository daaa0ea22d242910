#include <gtest/gtest.h>

#include "arith/number.hpp"
#include "prime/bpsw.hpp"
#include "prime/primes.hpp"
#include "split/fermat.hpp"
#include "split/rho.hpp"
#include "split/smooth_order.hpp"
#include "split/squfof.hpp"
#include "split/trial.hpp"
#include "support/support.hpp"

namespace crible {
namespace {

const Context kContext;
const Job kJob(kContext);

bool splits(const std::optional<Integer>& d, const Integer& n) {
  return d && *d > 1 && *d < n && divides(*d, n);
}

// A prime p of about that size for which p + offset is `largest` times distinct primes below 1000.
Integer smooth_prime(Random& random, size_t bits, u64 largest, int offset) {
  for (;;) {
    Integer order = 2 * largest;
    while (order.bits() < bits) {
      const u64 q = kTabledPrimes[random.below(168)];
      if (residue(order, q) != 0) order *= q;
    }
    if (is_probable_prime(order - offset)) return order - offset;
  }
}

TEST(Trial, FindsLegendresExponentsOnBothSidesOfTheTree) {
  for (const u64 k : {100, 1700, 1800, 20000}) {
    Integer n;
    mpz_fac_ui(n.mpz(), k);
    n *= 1000003;
    const TrialResult result = trial_divide(n, 2, 1000003, kJob);
    EXPECT_EQ(n, 1000003);
    for (const auto& [p, e] : result.factors) {
      u64 expected = 0;
      for (u64 rest = k / p; rest > 0; rest /= p) expected += rest;
      ASSERT_EQ(e, expected) << p;
    }
  }
}

TEST(Fermat, ReachesAsFarAsItsStepsSay) {
  Random random(1);
  const Integer p = test::random_prime(random, 256), q = next_prime(p + pow(2, 140), kJob).value_or(0);
  const u64 steps = ((p + q) / 2 - isqrt(p * q)).to_u64();
  EXPECT_EQ(fermat(p * q, steps, kJob), p);
  EXPECT_EQ(fermat(p * q, steps / 2, kJob), std::nullopt);
  EXPECT_EQ(fermat(101, 1000, kJob), std::nullopt);
}

TEST(Classical, SplitRandomSemiprimes) {
  Random random(2);
  for (size_t bits = 8; bits <= 36; ++bits) {
    const Integer n = test::random_prime(random, bits) * test::random_prime(random, bits + 1);
    EXPECT_TRUE(splits(squfof(n, kJob), n)) << n;
    EXPECT_TRUE(splits(rho(n, ~u64{0}, 1, kJob), n)) << n;
    EXPECT_TRUE(bits > 28 || splits(lehman(n, kJob), n)) << n;
  }
}

TEST(Squfof, WorksPastOneWord) {
  // 1155 p q is 13^2 short of a square, so its second form is a square one.
  Random random(3);
  for (const size_t bits : {40, 51, 52, 53, 100}) {
    Integer p, q;
    do {
      p = test::random_prime(random, bits);
      q = 1155 * p + 26;
    } while (!is_probable_prime(q));
    const Context brief{.timeout = std::chrono::seconds(2)};
    EXPECT_TRUE(splits(squfof(p * q, Job(brief)), p * q)) << p;
  }
}

TEST(Rho, AKnownFormShortensTheWalk) {
  const u64 form = 1 << 24;
  Integer p = pow(2, 48) + 1;
  while (!is_probable_prime(p)) p += form;
  const Integer n = p * (pow(2, 127) - 1);
  EXPECT_EQ(rho(n, 100000, form, kJob), p);
  EXPECT_EQ(rho(n, 100000, 1, kJob), std::nullopt);
}

TEST(SmoothOrder, EachStageReachesExactlyItsBound) {
  Random random(4);
  for (const u64 largest : {1009, 1511, 30011, 999983, 5000011}) {
    const Integer p = smooth_prime(random, 70, largest, -1), r = smooth_prime(random, 70, largest, 1);
    const Integer q = test::random_prime(random, largest < 2000 ? 47 : 200);
    Integer start = 3;
    while (mpz_jacobi((start * start - 4).mpz(), r.mpz()) != -1) start += 1;
    EXPECT_EQ(pollard_pm1(p * q, 3, {1000, largest}, kJob), p);
    EXPECT_EQ(pollard_pm1(p * q, 3, {1000, largest * 2 / 3}, kJob), std::nullopt);
    EXPECT_EQ(pollard_pm1(p * q, 3, {1000, 0, largest}, kJob), p);
    EXPECT_EQ(williams_pp1(r * q, start, {1000, largest}, kJob), r);
    if (largest > 40000) continue;
    EXPECT_EQ(pollard_pm1(p * q, 3, {largest, 0}, kJob), p);
    EXPECT_EQ(pollard_pm1(p * q, 3, {largest - 1, 0}, kJob), std::nullopt);
  }
}

TEST(SmoothOrder, StepsBackWhenEveryPrimeAppearsAtOnce) {
  Random random(5);
  for (const u64 largest : {1009, 30011}) {
    const Integer n = smooth_prime(random, 60, largest, -1) * smooth_prime(random, 60, largest, -1);
    EXPECT_TRUE(splits(pollard_pm1(n, 3, {2000, 50000}, kJob), n));
  }
  EXPECT_TRUE(splits(pollard_pm1(2047, 2, {100, 0}, kJob), 2047));  // 2 has order 11 modulo both
}

}  // namespace
}  // namespace crible
