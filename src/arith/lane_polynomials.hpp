// Cyclic products of polynomials over a LaneRing with one modulus, a separate polynomial in each lane.
//
// Coefficients are reduced modulo enough transform primes p_j to hold a product's exact coefficients. They
// come back without leaving the lanes, by the explicit Chinese remainder theorem: with M the product of
// the primes and y_j the residues times (M / p_j)^-1, a coefficient is the sum of y_j * M / p_j, less M
// times the rounded sum of y_j / p_j; and the large constants in that can be reduced modulo n beforehand.
#pragma once

#include <vector>

#include "arith/lane_conversion.hpp"
#include "arith/lane_ring.hpp"
#include "arith/ntt.hpp"
#include "arith/pacer.hpp"

namespace crible {

/// Constant, so threads may share it among their copies of the ring.
class LaneTransformTables {
 public:
  /// As much as 800 primes can hold.
  static constexpr size_t kMaxBits = 19000;

  /// The ring must be one vector of limbs, not the path for very large moduli.
  LaneTransformTables(const LaneRing& ring, size_t max_length, Isa isa);

  static size_t primes_for(size_t bits, size_t length);

 private:
  friend class LanePolynomials;

  const ConversionKernels* kernels_;
  Ntt ntt_;
  std::vector<u64> limb_weights_, cofactors_, reciprocals_;
  std::vector<NttFactor> final_factors_;  // for each length, then each prime
};

/// The transforms of one polynomial modulo each prime.
struct Spectrum {
  size_t length = 0;
  AlignedVector<u64> words;
};

class LanePolynomials {
 public:
  /// The pacer counts in about the ring's products.
  LanePolynomials(const LaneRing& ring, const LaneTransformTables& tables, Pacer& pacer);

  Spectrum spectrum(size_t max_length) const { return {0, AlignedVector<u64>(primes_ * row(max_length))}; }

  /// Transforms `count` consecutive coefficients of weight at most 4, followed by `leading` if there is one.
  void forward(Spectrum& to, size_t length, const u64* coefficients, size_t count,
               const u64* leading = nullptr);
  /// Writes `count` coefficients, from number `first`, of a * b modulo X^length - 1. They have weight 1.
  /// Destroys a.
  void product(u64* coefficients, Spectrum& a, const Spectrum& b, size_t first, size_t count);

 private:
  /// Words from one prime's transform to the next; the padding keeps them out of each other's cache sets.
  size_t row(size_t length) const { return length * ring_.lanes() + 8; }
  Conversion conversion(size_t length);

  const LaneRing& ring_;
  const LaneTransformTables& tables_;
  Pacer& pacer_;
  size_t primes_;
  AlignedVector<u64> scratch_;
};

}  // namespace crible
