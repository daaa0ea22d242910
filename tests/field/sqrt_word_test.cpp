#include "field/sqrt_word.hpp"

#include <gtest/gtest.h>

#include "arith/word.hpp"
#include "support/support.hpp"

namespace crible {
namespace {

TEST(SqrtWord, FindsTheSmallerRootOfEverySquare) {
  Random random(1);
  std::vector<u64> primes = {2, 3, 5, 17, 65537, 998244353, 0xffffffff00000001, ~u64{0} - 58};
  for (size_t bits = 3; bits <= 64; ++bits) primes.push_back(test::random_prime(random, bits).to_u64());
  for (const u64 p : primes) {
    for (int i = 0; i < 50; ++i) {
      const u64 x = random.below(p);
      ASSERT_EQ(sqrt_mod(mul_mod(x, x, p), p), std::min(x, p - x)) << p;
      if (p > 2 && jacobi(x, p) < 0) {
        ASSERT_EQ(sqrt_mod(x, p), 0U);
      }
    }
  }
}

}  // namespace
}  // namespace crible
