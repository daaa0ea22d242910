#include "split/small.hpp"

#include <gtest/gtest.h>

#include "arith/number.hpp"
#include "support/support.hpp"

namespace crible {
namespace {

template <Word Number>
void expect_all_split(const std::vector<Number>& numbers, Isa isa, const SmallSearch& search = {}) {
  std::vector<Number> factors(numbers.size());
  split_small(numbers, factors, isa, search);
  for (size_t i = 0; i < numbers.size(); ++i) {
    ASSERT_TRUE(factors[i] > 1 && factors[i] < numbers[i] && numbers[i] % factors[i] == 0)
        << to_integer(numbers[i]) << " on " << to_string(isa);
  }
}

TEST(Small, SplitsSemiprimesOfEverySize) {
  Random random(1);
  for (const Isa isa : test::all_isas()) {
    std::vector<u64> words;
    std::vector<u128> pairs;
    for (size_t bits = 4; bits <= 128; ++bits) {
      for (size_t i = 0; i < (bits <= 64 ? 8 : 1); ++i) {
        const size_t small = std::min<size_t>(i % 2 == 0 ? bits / 2 : 2 + random.below(bits / 2 - 1), 36);
        pairs.push_back(
            narrow<u128>(test::random_prime(random, small) * test::random_prime(random, bits - small)));
        if (bits <= 64) words.push_back(static_cast<u64>(pairs.back()));
      }
    }
    expect_all_split(words, isa);
    expect_all_split(pairs, isa);
    expect_all_split(words, isa, {.from_bits = 64});
    for (size_t i = 0; i < words.size(); i += 17) expect_all_split(std::vector{words[i]}, isa);
  }
  expect_all_split(std::vector{narrow<u128>(test::random_prime(random, 64) * test::random_prime(random, 64))},
                   best_isa());
}

TEST(Small, SplitsPowersAndProductsOfTinyPrimes) {
  Random random(2);
  std::vector<u128> numbers = {~u128{0}, ~u64{0}, 4, 9, 121, u128{1} << 127};
  for (const size_t bits : {4, 5, 6, 8, 11, 16, 21, 32}) {
    const Integer p = test::random_prime(random, bits);
    for (Integer power = p * p, mixed = p; power.bits() + 8 <= 128; power *= p) {
      numbers.push_back(narrow<u128>(power));
      numbers.push_back(narrow<u128>(mixed *= test::random_prime(random, bits)));
    }
  }
  numbers.push_back(narrow<u128>(pow(test::random_prime(random, 64), 2)));
  expect_all_split(numbers, best_isa(), {.from_bits = 30});
  for (const Isa isa : test::all_isas()) expect_all_split(numbers, isa);
}

TEST(Small, GivesZeroForPrimesAndWhenTheEffortRunsOut) {
  const std::vector<u128> numbers = {0,
                                     1,
                                     2,
                                     7,
                                     65537,
                                     4194301,
                                     4294967291,
                                     u128{18446744073709551557U} * 18446744073709551533U,
                                     u128{1009} << 100 | 1009};
  std::vector<u128> factors(numbers.size(), 1);
  split_small(numbers, factors, best_isa(), {.to_bits = 24, .effort = 3});
  EXPECT_NE(factors.back(), 0);
  EXPECT_EQ(std::count(factors.begin(), factors.end(), 0), numbers.size() - 1);
  const std::vector<u64> primes = {3, 4194301, 4294967291, 18446744073709551557U};
  std::vector<u64> none(primes.size(), 1);
  split_small(primes, none, best_isa());
  EXPECT_EQ(none, std::vector<u64>(primes.size()));
}

TEST(Small, BaseTwoTestAgreesWithGmp) {
  Random random(3);
  for (const Isa isa : test::all_isas()) {
    for (size_t bits = 3; bits <= 128; ++bits) {
      std::vector<u128> numbers = {3, ~u128{0} >> (128 - bits)};
      if (bits > 11) numbers.insert(numbers.end(), {341, 561, 645, 2047});
      for (size_t i = 0; i < bits / 3; ++i) {
        numbers.push_back(narrow<u128>(i % 2 == 0 ? test::random_prime(random, bits) : random.bits(bits)) |
                          3 >> (i % 2 == 0));
      }
      std::vector<u8> passed(numbers.size());
      if (bits <= 64) {
        base_two_test(std::vector<u64>(numbers.begin(), numbers.end()), passed, isa);
      } else {
        base_two_test(numbers, passed, isa);
      }
      for (size_t i = 0; i < numbers.size(); ++i) {
        const Integer n = to_integer(numbers[i]);
        Integer power;
        mpz_powm(power.mpz(), Integer(2).mpz(), (n >> 1).mpz(), n.mpz());
        ASSERT_EQ(passed[i] != 0, power == 1 || power == n - 1) << n;
      }
    }
  }
}

}  // namespace
}  // namespace crible
