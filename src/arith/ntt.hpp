// The number-theoretic transform, modulo primes c * 2^32 + 1 just below 2^50 on every instruction set.
//
// It works on arrays of vectors, with the same root in every lane, so it needs no shuffles. The lanes are
// either separate polynomials (`multiply_lanes`), or consecutive coefficients of one polynomial in its
// natural order, which the transform splits into factors X^lanes - w (`multiply_packed`). Products over
// larger rings use several primes and the Chinese remainder theorem, as lane_polynomials.hpp does.
#pragma once

#include <span>
#include <vector>

#include "core/types.hpp"
#include "simd/dispatch.hpp"

namespace crible {

/// A constant factor, with the quotient that speeds up products by it, in an instruction set's format.
struct NttFactor {
  u64 value, quotient;
};

/// What the kernels need of one prime. Node k of the tree splits X^2m - roots[k]^2 into its
/// children 2k and 2k + 1, X^m - roots[k] and X^m + roots[k].
struct NttTable {
  u64 p;
  const NttFactor* roots;
  const NttFactor* inverse_roots;
};

/// Lengths count vectors and are powers of two. Data is in the kernels' own lazy format.
struct NttKernels {
  size_t lanes;
  bool floats;  ///< whether factors are doubles
  /// Products carry a factor 2^-product_shift, and the inverse transform a factor `length`.
  unsigned product_shift;
  /// From integers in [0, p).
  void (*load)(u64* data, size_t length, u64 p);
  /// To integers in [0, p), times a factor.
  void (*store)(u64* data, size_t length, u64 p, NttFactor factor);
  void (*forward)(u64* data, size_t length, const NttTable&);
  void (*inverse)(u64* data, size_t length, const NttTable&);
  /// a *= b, between forward and inverse transforms.
  void (*multiply_lanes)(u64* a, const u64* b, size_t length, const NttTable&);
  void (*multiply_packed)(u64* a, const u64* b, size_t length, const NttTable&);
};
CRIBLE_KERNEL_TABLE(NttKernels, ntt_kernels)

/// The `count` largest primes, with their roots for transforms of up to `max_length` vectors. Constant,
/// so threads may share it.
class Ntt {
 public:
  /// Each of the first 800 primes exceeds 2 to this power.
  static constexpr double kPrimeBits = 49.9;

  Ntt(Isa isa, size_t count, size_t max_length);

  const NttKernels& kernels() const { return *kernels_; }
  std::span<const NttTable> tables() const { return tables_; }
  NttFactor factor(u64 value, u64 p) const;
  /// `value`, divided by what a product and an inverse transform of `length` multiply by.
  NttFactor final_factor(u64 value, u64 p, size_t length) const;

  /// The product of two polynomials with coefficients below prime number `index`, modulo that prime.
  /// It must fit max_length vectors.
  std::vector<u64> multiply(std::span<const u64> a, std::span<const u64> b, size_t index) const;

  Ntt(Ntt&&) = default;

 private:
  const NttKernels* kernels_;
  std::vector<NttFactor> roots_;
  std::vector<NttTable> tables_;
};

}  // namespace crible
