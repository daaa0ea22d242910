#include <gtest/gtest.h>

#include "arith/number.hpp"
#include "prime/bpsw.hpp"
#include "prime/perfect_power.hpp"
#include "prime/primes.hpp"
#include "support/support.hpp"

namespace crible {
namespace {

const Context kContext;

TEST(Bpsw, AgreesWithTheSieve) {
  PrimeStream primes;
  for (u64 n = 0, p = primes.next(); n < 1000000; ++n) {
    ASSERT_EQ(is_prime(n), n == p) << n;
    if (n == p) p = primes.next();
  }
  EXPECT_EQ(PrimeStream(4093).next(), 4093U);
  EXPECT_EQ(PrimeStream(4094).next(), 4099U);
  EXPECT_EQ(PrimeStream(4099).next(), 4099U);
}

TEST(Bpsw, EachHalfHasItsKnownPseudoprimes) {
  std::vector<u64> base2, lucas;
  for (u64 n = 3; n < 20000; n += 2) {
    if (is_strong_probable_prime_base2(n) != is_prime(n)) base2.push_back(n);
    if (is_strong_lucas_probable_prime(n) != is_prime(n)) lucas.push_back(n);
  }
  EXPECT_EQ(base2, (std::vector<u64>{2047, 3277, 4033, 4681, 8321, 15841}));
  EXPECT_EQ(lucas, (std::vector<u64>{5459, 5777, 10877, 16109, 18971}));
}

TEST(Bpsw, RejectsStrongPseudoprimesOfEverySize) {
  for (const Integer& n : {Integer(1093 * 1093), Integer(3511 * 3511), Integer(3825123056546413051),
                           Integer("3317044064679887385961981"), pow(2, 128) + 1, pow(2, 257) - 1}) {
    EXPECT_TRUE(is_strong_probable_prime_base2(n)) << n;
    EXPECT_FALSE(is_probable_prime(n)) << n;
  }
  EXPECT_FALSE(is_probable_prime(-7));
}

TEST(Bpsw, AgreesWithGmpAroundEveryWordBoundary) {
  for (const u64 bits : {32, 63, 64, 65, 127, 128, 129, 192, 521}) {
    for (Integer n = pow(2, bits) - 700; n < pow(2, bits) + 700; n += 1) {
      ASSERT_EQ(is_probable_prime(n), mpz_probab_prime_p(n.mpz(), 20) != 0) << n;
    }
  }
}

TEST(Bpsw, StopsOnLongNumbers) {
  const Context expired{.timeout = std::chrono::milliseconds(20)};
  EXPECT_EQ(is_probable_prime(pow(2, 756839) - 1, Job(expired)), std::nullopt);
  EXPECT_EQ(next_prime(pow(10, 50000), Job(expired)), std::nullopt);
}

TEST(NextPrime, IsStrictAndSkipsNothing) {
  const Job job(kContext);
  Random random(2);
  for (size_t bits = 2; bits < 400; bits += 3) {
    const Integer p = test::random_prime(random, bits);
    Integer q;
    mpz_nextprime(q.mpz(), p.mpz());
    EXPECT_EQ(next_prime(p, job), q);
    EXPECT_EQ(previous_prime(q, job), p);
  }
  EXPECT_EQ(next_prime(-5, job), 2);
}

TEST(PerfectPower, FindsTheLargestExponent) {
  const Job job(kContext);
  Random random(3);
  for (int i = 0; i < 300; ++i) {
    const Integer base = test::random_prime(random, 2 + random.below(90)) * (i % 2 ? 1 : 12 * 12 * 12 * 2);
    const u64 exponent = 1 + random.below(40);
    if (mpz_perfect_power_p(base.mpz())) continue;
    const Power power = as_power(pow(base, exponent), job);
    EXPECT_EQ(power.base, base);
    EXPECT_EQ(power.exponent, exponent);
  }
  EXPECT_EQ(as_power(pow(2, 61), job).exponent, 61U);
  EXPECT_EQ(as_power(pow(4099, 101), job, 4096).exponent, 101U);
}

}  // namespace
}  // namespace crible
