// What a curve costs, in modular products and in seconds. `bench/ecm_rate products` measures the latter.
#pragma once

#include <cmath>

#include "arith/lane_kernels.hpp"

namespace crible {

/// Seven products for each of the 1.44 * B1 bits, and the additions; a square counts as 0.85.
inline double stage_one_products(double b1) { return 1.44 * b1 * (6.4 + 12 / std::log2(b1 + 8)) + 100; }

inline double pair_products(double b1, double b2) {
  return b2 > b1 ? 0.68 * (b2 - b1) / std::log(b2) + 8 * std::sqrt(b2 - b1) : 0;
}

/// Stage 2 by polynomials of `degree`, on numbers that take `limbs` limbs and `primes` transform primes.
inline double polynomial_products(size_t degree, u64 step, u64 giants, size_t limbs, size_t primes, Isa isa) {
  const auto d = static_cast<double>(degree), l = static_cast<double>(limbs), p = static_cast<double>(primes);
  const double levels = std::log2(d), product = 2 * l * l + 4 * l + 8;
  // For one coefficient: into or out of the primes, and one level of a transform.
  const double conversion = p * ((isa == Isa::avx2 ? 2 : 1) * l + 10) / product;
  const double butterfly = p * (isa == Isa::avx2 ? 2.8 : 1.6) / product;
  const double tree = (levels - 2) * (2.3 * conversion + 3 * butterfly * (levels + 5) / 2) + 1.5;
  const double division = 8 * conversion + 12 * butterfly * (levels + 2);
  const auto g = static_cast<double>(giants), blocks = std::ceil(g / d);
  const double last = std::exp2(std::ceil(std::log2(g - (blocks - 1) * d)));
  return 8 * static_cast<double>(step) / 6 + 4 * d + 12 * g + tree * ((blocks - 1) * d + last + 2.6 * d) +
         division * d * (blocks + 0.5);
}

/// For one product in one lane, with its share of the additions, on a core of about 3 GHz.
inline double product_seconds(size_t bits, Isa isa) {
  const auto limbs = static_cast<double>(lane_kernels(isa).format(bits).limbs);
  if (limbs == 0) return 8e-9 * std::pow(static_cast<double>(bits) / 64, 1.6);
  const double per_limb_product = isa == Isa::avx512 ? 0.05e-9 : isa == Isa::avx2 ? 0.075e-9 : 0.8e-9;
  return per_limb_product * (2 * limbs * limbs + 4 * limbs + 8);
}

}  // namespace crible
