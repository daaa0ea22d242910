#include "arith/ntt.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "arith/lane_polynomials.hpp"
#include "arith/word.hpp"
#include "prime/bpsw.hpp"
#include "support/support.hpp"

namespace crible {
namespace {

TEST(Ntt, PrimesAreLargeAndPrime) {
  const Ntt ntt(Isa::portable, 800, 2);
  for (const NttTable& table : ntt.tables()) {
    EXPECT_TRUE(is_prime(table.p) && table.p % (u64{1} << 32) == 1 && table.p >> 50 == 0);
    EXPECT_GT(std::log2(static_cast<double>(table.p)), Ntt::kPrimeBits);
  }
}

TEST(Ntt, ProductsHaveTheRightValues) {
  Random random(1);
  for (const Isa isa : test::all_isas()) {
    const Ntt ntt(isa, 3, 1 << 16);
    for (size_t size = 1; size < 30000; size += size / 2 + 1) {
      const size_t index = size % 3;
      const u64 p = ntt.tables()[index].p, x = random.below(p);
      const auto value = [&](const std::vector<u64>& polynomial) {
        u64 sum = 0;
        for (size_t i = polynomial.size(); i-- != 0;) sum = (mul_mod(sum, x, p) + polynomial[i]) % p;
        return sum;
      };
      for (const bool extreme : {false, true}) {
        std::vector<u64> a(size, p - 1), b(1 + random.below(size), p / 2);
        for (u64& c : a) c = extreme ? c : random.below(p);
        for (u64& c : b) c = extreme ? c : random.below(p);
        const std::vector<u64> product = ntt.multiply(a, b, index);
        ASSERT_EQ(product.size(), a.size() + b.size() - 1);
        ASSERT_LT(*std::max_element(product.begin(), product.end()), p);
        ASSERT_EQ(value(product), mul_mod(value(a), value(b), p)) << to_string(isa) << ' ' << size;
      }
    }
  }
}

TEST(LanePolynomials, CyclicProductsAgreeWithGmp) {
  Random random(2);
  for (const Isa isa : test::all_isas()) {
    for (const size_t bits : {5, 25, 46, 55, 85, 98, 285, 498, 607, 1115, 2155, 4261, 15075}) {
      if (lane_kernels(isa).format(bits).limbs == 0) continue;
      const Integer n = (Integer(1) << bits) - 1 - (bits == 607 ? 0 : 2 * random.bits(bits / 2));
      const LaneRing ring(isa, n);
      const size_t length = bits < 1000 ? 32 : 4;
      const LaneTransformTables tables(ring, length, isa);
      Pacer pacer;
      LanePolynomials polynomials(ring, tables, pacer);
      LaneArray a = ring.array(length), r = ring.array(length);
      for (size_t i = 0; i < length; ++i) {
        for (size_t lane = 0; lane < ring.lanes(); ++lane)
          ring.write(a[i], lane, lane == 1 ? n - 1 : random.bits(bits) % n);
        ring.add(a[i], a[i], a[i]);
        ring.sub(a[i], i % 3 == 0 ? r[0] : a[i], i % 3 == 0 ? a[i] : r[0]);
      }
      Spectrum left = polynomials.spectrum(length), right = polynomials.spectrum(length);
      polynomials.forward(left, length, a[0], length);
      polynomials.forward(right, length, a[1], length - 2, a[length - 1]);
      polynomials.product(r[1], left, right, 1, length - 1);
      for (size_t lane = 0; lane < ring.lanes(); ++lane) {
        for (size_t k = 1; k < length; ++k) {
          Integer sum = -(ring.read(r[k], lane) << ring.radix_bits());
          for (size_t i = 0; i + 1 < length; ++i)
            sum += ring.read(a[i + 1], lane) * ring.read(a[(k + length - i) % length], lane);
          ASSERT_EQ(sum % n, 0) << to_string(isa) << ' ' << bits;
          ASSERT_LT(abs(ring.read(r[k], lane)), (ring.format().balanced ? 1 : 2) * n);
        }
      }
    }
  }
}

}  // namespace
}  // namespace crible
