// The kernels that take elements of a LaneRing to residues modulo the transform primes, and back.
// Both are products by a constant matrix, followed by two steps of Montgomery's reduction.
#pragma once

#include "arith/lane_kernels.hpp"
#include "arith/ntt.hpp"

namespace crible {

struct Conversion {
  const LaneModuli* moduli;
  const NttTable* tables;
  size_t primes;
  size_t row;  ///< words between a coefficient's residues
  /// For each limb, each prime and each piece: the limb's weight times 2^(2 * piece_bits), modulo the prime.
  const u64* limb_weights;
  /// For each prime and piece, and last for -M: the limbs of its weight times radix^2 / R, modulo n.
  const u64* cofactors;
  const u64* reciprocals;          ///< 2^70 / p
  const NttFactor* final_factors;  ///< (M / p)^-1, with the transform's scaling
  u64* scratch;                    ///< 4 * (pieces * primes + limbs + 1) vectors
};

struct ConversionKernels {
  /// A residue is multiplied as this many limbs, of this size.
  size_t pieces;
  unsigned piece_bits;
  void (*to_residues)(u64* residues, const u64* elements, size_t count, const Conversion&);
  void (*from_residues)(u64* elements, const u64* residues, size_t count, const Conversion&);
};
CRIBLE_KERNEL_TABLE(ConversionKernels, conversion_kernels)

}  // namespace crible
