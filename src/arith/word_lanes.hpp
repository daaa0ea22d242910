// The format of LaneRing for batches of one-word moduli where the vector unit is the slower multiplier.
#pragma once

#include "arith/lane_kernels.hpp"

namespace crible {

/// One limb of a whole word. LaneModuli::inverse is then +1/n.
inline constexpr LaneFormat kWordLanes = {.lanes = 4, .limbs = 1};
CRIBLE_KERNEL_TABLE(LaneOperations, word_lane_operations)

/// Whether moduli of `bits` bits take this format: IFMA always wins, and AVX2 does up to two limbs.
inline bool prefers_word_lanes(Isa isa, size_t bits) {
  return bits <= 64 && isa != Isa::avx512 &&
         (isa == Isa::portable || lane_kernels(isa).format(bits).limbs > 2);
}

}  // namespace crible
