// What a curve costs, in modular products and in seconds. `bench/ecm_rate products` measures the latter.
#pragma once

#include <cmath>

#include "arith/lane_kernels.hpp"

namespace crible {

/// Seven products for each of the 1.44 * B1 bits, and the additions; a square counts as 0.85.
inline double stage_one_products(double b1) { return 1.44 * b1 * (6.4 + 12 / std::log2(b1 + 8)) + 100; }

inline double pair_products(double b1, double b2) {
  return b2 > b1 ? 0.62 * (b2 - b1) / std::log(b2) + 8 * std::sqrt(b2 - b1) : 0;
}

/// For one product in one lane, with its share of the additions, on a core of about 3 GHz.
inline double product_seconds(size_t bits, Isa isa) {
  const auto limbs = static_cast<double>(lane_kernels(isa).format(bits).limbs);
  if (limbs == 0) return 8e-9 * std::pow(static_cast<double>(bits) / 64, 1.6);
  const double per_limb_product = isa == Isa::avx512 ? 0.05e-9 : isa == Isa::avx2 ? 0.075e-9 : 0.8e-9;
  return per_limb_product * (2 * limbs * limbs + 4 * limbs + 8);
}

}  // namespace crible
