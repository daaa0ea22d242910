#include "arith/residue_ring.hpp"

#include <gtest/gtest.h>

#include "arith/lucas.hpp"
#include "arith/modular_power.hpp"
#include "arith/poll.hpp"
#include "support/support.hpp"

namespace crible {
namespace {

TEST(ResidueRing, AgreesWithIntegers) {
  Random random(1);
  for (const u64 bits : {2, 31, 64, 65, 128, 129, 192, 1000, 64 * 159, 64 * 160, 64 * 170 + 1}) {
    for (int i = 0; i < 20; ++i) {
      const Integer n = pow(2, bits) - 1 - (i == 0 ? Integer(0) : random.bits(bits - 2) * 2);
      const Integer a = i < 2 ? n - 1 : random.bits(bits) % n, b = i < 3 ? n - 1 : random.bits(bits) % n;
      with_ring(n, [&](const auto& ring) {
        const auto x = element(ring, a), y = element(ring, b);
        auto r = ring.zero();
        ring.add(r, x, y);
        EXPECT_EQ(to_integer(ring.value(r)), (a + b) % n);
        ring.sub(r, x, y);
        EXPECT_EQ(to_integer(ring.value(r)), modulo(a - b, n));
        ring.mul(r, x, y);
        EXPECT_EQ(to_integer(ring.value(r)), a * b % n);
        power(ring, r, x, 5);
        EXPECT_EQ(to_integer(ring.value(r)), pow(a, 5) % n);
        EXPECT_EQ(ring.gcd_with_modulus(x), gcd(a, n));
        auto next = r;
        lucas_ladder(ring, r, next, element(ring, 7), u64{77}, NeverStop{});
        EXPECT_EQ(to_integer(ring.value(r)), lucas_terms(7, 1, 77).v % n);
      });
    }
  }
}

TEST(Number, SquareRootsAreExactAtTheEdges) {
  Random random(2);
  for (size_t bits = 1; bits <= 64; ++bits) {
    for (const Integer& root : {pow(2, bits) - 1, pow(2, bits - 1) + random.bits(bits - 1)}) {
      for (const Integer& n : {root * root - 1, root * root, root * (root + 2)}) {
        EXPECT_EQ(to_integer(isqrt(narrow<u128>(n))), isqrt(n));
        EXPECT_EQ(exact_sqrt(narrow<u128>(n)).has_value(), exact_sqrt(n).has_value());
      }
    }
  }
}

TEST(ModularPower, TheInterruptiblePathAgreesWithGmp) {
  const Context context;
  Random random(3);
  const Integer n = random.bits(64 * 600), base = -random.bits(64 * 600), exponent = random.bits(450);
  Integer expected;
  mpz_powm(expected.mpz(), base.mpz(), exponent.mpz(), n.mpz());
  EXPECT_EQ(modular_power(base, exponent, n, Job(context)), expected);
}

}  // namespace
}  // namespace crible
