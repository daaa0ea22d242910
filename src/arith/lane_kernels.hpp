// What LaneRing asks of an instruction set. See lane_ring.hpp for the ranges of the operands.
#pragma once

#include "core/types.hpp"
#include "simd/dispatch.hpp"

namespace crible {

/// The moduli of all lanes. An element is `vectors` runs of `limbs` vectors, low limb first.
struct LaneModuli {
  size_t limbs = 0;
  size_t vectors = 0;
  const u64* n = nullptr;        ///< an element
  const u64* inverse = nullptr;  ///< -1/n modulo the radix; one vector for each run
  u64* scratch = nullptr;        ///< 4 * limbs vectors
  size_t exponent = 0;           ///< k if the modulus is 2^k + 1 or 2^k - 1, else 0
  bool plus = false;             ///< which of the two
};

struct LaneOperations {
  using Binary = void (*)(u64* r, const u64* a, const u64* b, const LaneModuli&);
  Binary mul;
  void (*sqr)(u64* r, const u64* a, const LaneModuli&);
  Binary add;
  Binary sub;
  void (*add_sub)(u64* sum, u64* difference, const u64* a, const u64* b, const LaneModuli&);
  void (*select)(u64* r, const u64* a, const u64* words, unsigned bit, const LaneModuli&);
};

/// How an instruction set holds residues of a given size.
struct LaneFormat {
  size_t lanes = 1;  ///< in one vector
  size_t limbs = 0;  ///< 0 if the size is too large for lanes
  unsigned width = 64;
  unsigned inverse_shift = 0;
  bool balanced = false;
};

struct LaneKernels {
  LaneFormat (*format)(size_t bits);
  /// `special` asks for the reduction that only suits 2^k + 1 and 2^k - 1.
  LaneOperations (*operations)(size_t limbs, bool special);
};
CRIBLE_KERNEL_TABLE(LaneKernels, lane_kernels)

/// One lane of whole words on GMP, for moduli so large that its subquadratic products win.
LaneOperations large_modulus_operations();

}  // namespace crible
