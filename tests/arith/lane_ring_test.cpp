#include "arith/lane_ring.hpp"

#include <gtest/gtest.h>

#include "support/support.hpp"

namespace crible {
namespace {

/// Runs the heaviest formula that the weights allow, several times over, against GMP.
void check_ring(const LaneRing& ring, const std::vector<Integer>& moduli, Random& random) {
  LaneArray e = ring.array(6);
  const size_t lanes = ring.lanes();
  // Limbs at the ends of their range make the largest columns.
  Integer extreme;
  for (size_t i = 0; i < ring.format().limbs; ++i)
    extreme += Integer(1) << ((i + 1) * ring.format().width - 1);
  for (int shape = 0; shape < 4; ++shape) {
    std::vector<Integer> a(lanes), b(lanes);
    for (size_t i = 0; i < lanes; ++i) {
      const Integer& n = moduli[i];
      const Integer cut = Integer(1) << (n.bits() - 1);
      const Integer values[] = {
          random.bits(n.bits()) % n, n - 1, (extreme - 1) % cut, extreme % cut, 0, cut - 1};
      a[i] = values[(shape + i) % 6];
      b[i] = values[(shape + i / 2) % 6];
      ring.write(e[0], i, a[i]);
      ring.write(e[1], i, b[i]);
      ASSERT_EQ(ring.read(e[0], i), a[i]);
    }
    for (int round = 0; round < 3; ++round) {
      ring.add_sub(e[2], e[3], e[0], e[1]);
      ring.sub(e[4], e[0], e[2]);
      ring.sub(e[4], e[1], e[3]);  // 2b - a, weight 3
      ring.add(e[5], e[0], e[0]);
      ring.sub(e[5], e[5], e[3]);  // a + b, weight 4
      ring.mul(e[0], e[4], e[5]);
      ring.sqr(e[2], e[2]);
      ring.copy(e[1], e[2]);
      for (size_t i = 0; i < lanes; ++i) {
        const Integer product = ring.read(e[0], i), square = ring.read(e[1], i), sum = a[i] + b[i];
        ASSERT_EQ(((product << ring.radix_bits()) - (2 * b[i] - a[i]) * sum) % moduli[i], 0);
        ASSERT_EQ(((square << ring.radix_bits()) - sum * sum) % moduli[i], 0);
        if (ring.moduli().exponent == 0) {
          ASSERT_LT(abs(product), (ring.format().balanced ? 1 : 2) * moduli[i]);
        }
        a[i] = product;
        b[i] = square;
      }
    }
  }
}

TEST(LaneRing, AgreesWithGmpOnBothSidesOfEveryLimbCount) {
  Random random(1);
  for (const Isa isa : test::all_isas()) {
    const auto limbs = [&](size_t bits) { return lane_kernels(isa).format(bits).limbs; };
    for (size_t bits = 2; bits <= 53000; ++bits) {
      const bool boundary = limbs(bits) != limbs(bits + 1) || limbs(bits) != limbs(bits - 1);
      const bool new_width =
          lane_kernels(isa).format(bits + 1).width != lane_kernels(isa).format(bits - 1).width;
      if (bits > 8 && !(boundary && (bits < 2300 || new_width))) continue;
      SCOPED_TRACE(fmt::format("{} {} bits", to_string(isa), bits));
      LaneRing ring(isa, bits, bits < 300 ? LaneRing::kBatchVectors + 1 : 1);
      std::vector<Integer> moduli;
      for (size_t lane = 0; lane < ring.lanes(); ++lane) {
        const Integer top = Integer(1) << bits;
        moduli.push_back(lane % 3 == 0 ? top - 1 : top - 1 - 2 * random.bits(bits - 2));
        ring.set_modulus(lane, words_of(moduli.back()));
      }
      check_ring(ring, moduli, random);
    }
  }
}

TEST(LaneRing, UsesMultiplesOfSpecialForm) {
  Random random(2);
  for (const Isa isa : test::all_isas()) {
    for (size_t k = 520; k < 60000; k += k < 800 ? 3 : k) {
      for (const bool plus : {false, true}) {
        SCOPED_TRACE(fmt::format("{} 2^{} {}", to_string(isa), k, plus));
        Integer n = (Integer(1) << k) + (plus ? 1 : -1);
        n /= gcd(n, 3 * 5 * 7 * 11 * 17 * 31);
        const LaneRing ring(isa, n);
        ASSERT_EQ(ring.moduli().exponent, k);
        ASSERT_EQ(ring.moduli().plus, plus);
        if (k < 10000 || isa != Isa::avx512) check_ring(ring, std::vector(ring.lanes(), n), random);
      }
    }
    EXPECT_EQ(LaneRing(isa, (Integer(1) << 700) + 3).moduli().exponent, 0);
  }
}

TEST(LaneRing, SelectsByABitOfEachLanesWord) {
  for (const Isa isa : test::all_isas()) {
    LaneRing ring(isa, 100, 3);
    LaneArray e = ring.array(2);
    std::vector<u64> words(ring.lanes());
    for (size_t lane = 0; lane < ring.lanes(); ++lane) {
      ring.write(e[0], lane, Integer(lane));
      ring.write(e[1], lane, (Integer(1) << 99) - lane);
      words[lane] = lane << 62;
    }
    ring.select(e[0], e[1], words.data(), 63);
    for (size_t lane = 0; lane < ring.lanes(); ++lane) {
      EXPECT_EQ(ring.read(e[0], lane), (lane & 2) != 0 ? (Integer(1) << 99) - lane : Integer(lane));
    }
  }
}

}  // namespace
}  // namespace crible
