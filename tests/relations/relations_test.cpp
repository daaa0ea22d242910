#include <gtest/gtest.h>

#include <algorithm>

#include "relations/cofactors.hpp"
#include "relations/filter.hpp"
#include "support/support.hpp"

namespace crible {
namespace {

TEST(Singletons, RemovalCascades) {
  SparseF2 matrix(6);
  for (const auto& row :
       std::vector<std::vector<u32>>{{0, 1}, {1, 2}, {2, 5}, {3, 4}, {0, 3, 4}, {3, 4}, {}}) {
    matrix.add_row(row);
  }
  const Core core = remove_singletons(matrix);
  EXPECT_EQ(core.rows, (std::vector<u32>{3, 5, 6}));
  EXPECT_EQ(core.excess(), 1);
}

TEST(LargePrimes, CountsCyclesExactly) {
  LargePrimeGraph graph;
  const std::pair<LargePrimes, size_t> steps[] = {{{1, 1, 1}, 1},   {{11, 1, 1}, 1},  {{11, 13, 1}, 1},
                                                  {{13, 1, 1}, 2},  {{17, 17, 1}, 3}, {{19, 23, 1}, 3},
                                                  {{23, 19, 1}, 4}, {{29, 31, 1}, 4}};
  for (const auto& [primes, cycles] : steps) {
    graph.add(primes);
    EXPECT_EQ(graph.cycles(), cycles);
  }
  EXPECT_EQ(graph.combine().members.rows(), 4U);
}

TEST(LargePrimes, CombinationsCancelAllButTheirLeftovers) {
  for (const size_t most : {1, 2, 3}) {
    Random random(most);
    LargePrimeGraph graph;
    std::vector<LargePrimes> all(9000, {1, 1, 1});
    for (LargePrimes& primes : all) {
      for (size_t k = random.below(20) == 0 ? random.below(most) : most; k-- > 0;) {
        primes[k] = 2 + random.below(1 + random.below(11000));
      }
      graph.add(primes);
    }
    graph.recount();
    const auto [members, leftover] = graph.combine();
    EXPECT_GT(graph.cycles(), 500U);
    EXPECT_GE(members.rows() - leftover.columns(), graph.cycles());
    for (size_t i = 0; i < members.rows(); ++i) {
      std::vector<u32> primes;
      for (const u32 member : members.row(i))
        primes.insert(primes.end(), all[member].begin(), all[member].end());
      std::erase(primes, 1);
      keep_odd(primes);
      ASSERT_FALSE(members.row(i).empty());
      ASSERT_EQ(primes.size(), leftover.row(i).size());
    }
  }
}

TEST(Cofactors, SplitIntoAtMostThreeBoundedPrimes) {
  const CofactorBounds bounds(1 << 18, 26, 74);
  Random random(5);
  const auto prime = [&](size_t bits) { return static_cast<u32>(test::random_prime(random, bits).to_u64()); };
  std::vector<u128> cofactors;
  std::vector<LargePrimes> expected;
  for (size_t i = 0; i < 400; ++i) {
    LargePrimes primes = {1, 1, 1};
    for (size_t k = 0; k < i % 4; ++k) primes[k] = prime(20 + random.below(5));
    cofactors.push_back(u128{primes[0]} * primes[1] * primes[2]);
    std::ranges::sort(primes);
    expected.push_back(primes);
  }
  for (const u128 useless :
       {u128{prime(30)}, u128{prime(20)} * prime(29), u128{test::random_prime(random, 45).to_u64()},
        u128{prime(20)} * test::random_prime(random, 45).to_u64()}) {
    cofactors.push_back(useless);
    expected.push_back(kNotSmooth);
  }
  for (const Isa isa : test::all_isas()) {
    size_t missed = 0;
    std::vector<LargePrimes> split = split_cofactors(cofactors, bounds, isa);
    for (size_t i = 0; i < split.size(); ++i) {
      std::ranges::sort(split[i]);
      missed += split[i] != expected[i];
      ASSERT_TRUE(split[i] == expected[i] || split[i] == kNotSmooth) << i;
    }
    EXPECT_LE(missed, 20U);
  }
}

}  // namespace
}  // namespace crible
