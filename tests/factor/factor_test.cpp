#include <gtest/gtest.h>

#include <crible/crible.hpp>
#include <map>

#include "arith/number.hpp"
#include "factor/algebraic.hpp"
#include "factor/words.hpp"
#include "support/support.hpp"

namespace crible {
namespace {

using Primes = std::vector<std::pair<Integer, u64>>;
using M = FactorMethod;
const Context kContext{.threads = 1};
const Job kJob(kContext);

std::string text(const Factorization& result) {
  std::string line;
  for (const Factor& f : result.factors)
    line += fmt::format("{}{}^{} ", f.is_prime() ? "" : "?", f.value, f.exponent);
  return line;
}

// A number of about `bits` bits, built from primes that may repeat.
std::pair<Integer, Primes> built(Random& random, size_t bits) {
  std::map<Integer, u64> primes;
  Integer n = 1;
  while (n.bits() < bits) {
    const Integer p = test::random_prime(random, 2 + random.below(bits - n.bits()));
    const u64 e = p.bits() < 30 && random.below(4) == 0 ? 2 + random.below(2) : 1;
    primes[p] += e;
    n *= pow(p, e);
  }
  return {n, {primes.begin(), primes.end()}};
}

TEST(Factor, EveryMethodAloneFactorsEverySmallNumber) {
  for (const M method :
       {M::trial, M::fermat, M::lehman, M::squfof, M::rho, M::pm1, M::pp1, M::ecm, M::siqs}) {
    for (int n = -3; n < (method < M::ecm ? 4000 : 300); ++n) {
      const Factorization result = factor(n, {.method = method}, {.timeout = std::chrono::seconds(5)});
      ASSERT_EQ(text(result), text(factor(n))) << to_string(method) << ' ' << n;
    }
  }
}

TEST(Factor, RecoversThePrimesAloneAndInBatches) {
  for (const Isa isa : test::all_isas()) {
    Random random(1);
    std::vector<Integer> numbers;
    std::vector<Primes> expected;
    for (size_t bits = 2; bits <= (isa == best_isa() ? 190 : 134); bits += 2) {
      auto [n, primes] = built(random, bits);
      EXPECT_EQ(factor(n, Context{.isa = isa}).primes(), primes) << n;
      numbers.push_back(-n);
      expected.push_back(primes);
    }
    const auto results = factor_all(numbers, {}, {.threads = 2, .isa = isa});
    for (size_t i = 0; i < numbers.size(); ++i) EXPECT_EQ(results[i].primes(), expected[i]) << numbers[i];
  }
}

TEST(Words, AgreeWithPari) {
  Random random(2);
  std::vector<u64> numbers = {2, u64{1} << 63, 1031ULL * 1031 * 1031 * 1031 * 1031 * 1031, 3931 * 3943,
                              3943 * 3943};
  for (u64 i = 0; i < 100; ++i) numbers.insert(numbers.end(), {~i, (u64{1} << 32) - 50 + i});
  for (int i = 0; i < 1500; ++i) numbers.push_back((random.next() >> random.below(60)) | 2);
  std::string script;
  for (const u64 n : numbers)
    script += fmt::format("f=factor({});for(i=1,#f~,for(j=1,f[i,2],print1(f[i,1],\" \")));print()\n", n);
  const auto expected = test::gp(script);
  for (const Isa isa : test::all_isas()) {
    const Context context{.isa = isa};
    WordFactoring factoring;
    factoring.run(numbers, Job(context));
    for (size_t i = 0; i < numbers.size(); ++i) {
      std::string line;
      for (const u64 p : factoring.primes(i)) line += fmt::format("{} ", p);
      ASSERT_EQ(line, expected.at(i));
    }
  }
}

TEST(Factor, UsesKnownDivisorsAndStopsAtTheFirst) {
  const Integer p = pow(2, 521) - 1, q = pow(2, 607) - 1, r = pow(2, 1279) - 1;
  EXPECT_EQ(factor(p * p * q * r, {.known = {p * q, -q * r, 1}}).primes(), (Primes{{p, 2}, {q, 1}, {r, 1}}));
  EXPECT_THROW(factor(15, {.known = {7}}), InvalidInput);
  EXPECT_EQ(text(factor(9 * 5 * 7, {.first = true})), "3^2 ?35^1 ");
  EXPECT_THROW(factor(15, {.method = M::rho, .b1 = 5}), InvalidInput);
}

TEST(Factor, GivingUpKeepsWhatIsKnownAndClaimsNoMore) {
  const Context brief{.timeout = std::chrono::milliseconds(100)};
  Random random(3);
  const Integer hard = test::random_prime(random, 300) * test::random_prime(random, 300);
  EXPECT_EQ(text(factor(45 * hard, brief)), fmt::format("3^2 5^1 ?{}^1 ", hard));
  EXPECT_EQ(factor(pow(2, 216091) - 1, brief).factors.at(0).status, Primality::unknown);
  EXPECT_EQ(text(factor(7 * 11 * 13, {.method = M::trial, .b1 = 7})), "7^1 ?143^1 ");
}

TEST(Algebraic, RecognisesBinomialsFromTheirValue) {
  for (const char* expression :
       {"2^400+1", "7^91-1", "97^50+89^50", "12^80-11^80", "101^90+2^90", "123456789^11-2^11"}) {
    const Integer n = parse_integer(expression);
    const Binomial x = recognise_binomial(n, kJob).value_or(Binomial{1, 1, 1, true});
    EXPECT_EQ(pow(x.a, x.exponent) + (x.plus ? 1 : -1) * pow(x.b, x.exponent), n) << expression;
    EXPECT_FALSE(recognise_binomial(n + 4, kJob));
  }
  EXPECT_EQ(recognise_multiple((pow(10, 91) - 1) / 9, kJob).value_or(Binomial{}).exponent, 91U);
}

TEST(Algebraic, SplitsEveryAurifeuillianInEqualHalves) {
  const u64 cases[][3] = {{2, 1, 2},   {3, 1, 3},  {5, 1, 5},   {6, 1, 6},   {7, 1, 7},
                          {10, 1, 10}, {12, 1, 3}, {13, 1, 13}, {14, 1, 14}, {15, 1, 15},
                          {21, 1, 21}, {3, 2, 6},  {9, 5, 5},   {6, 5, 30}};
  for (const auto& [a, b, s] : cases) {
    for (const u64 e : {s * 37, s * 45}) {
      const bool plus = s % 4 != 1;
      const Integer n = pow(a, e) + (plus ? 1 : -1) * pow(b, e);
      const auto parts = split_algebraically(n, {a, b, e, plus}, kJob);
      ASSERT_GE(parts.size(), 2U);
      EXPECT_EQ(parts.end()[-2].form, parts.back().form) << a << ' ' << b << ' ' << e;
      EXPECT_NEAR(log2_of(parts.end()[-2].value), log2_of(parts.back().value), 20);
    }
  }
}

TEST(Factor, AlgebraReachesWhatNoSieveCould) {
  const Factorization result = factor(pow(2, 502) + 1, Context{.timeout = std::chrono::seconds(1)});
  EXPECT_LE(result.factors.back().value.bits(), 252U);
}

}  // namespace
}  // namespace crible
