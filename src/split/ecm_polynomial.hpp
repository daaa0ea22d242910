// Stage 2 by polynomials. With F the product of X - y(jQ) over the baby steps, and H that of X - y(gQ)
// over the giant steps, modulo F, the values of H at the roots of F multiply to every difference of a
// baby and a giant step. Trees of products make that cost about the square root of B2.
#pragma once

#include "arith/lane_polynomials.hpp"
#include "split/edwards.hpp"

namespace crible {

/// What one thread may hold in stage 2. Beyond it the cost grows in proportion to B2.
constexpr size_t kStageTwoBytes = size_t{256} << 20;

struct StageTwo {
  size_t degree = 0;    ///< of F, a power of two; 0 if pairs are cheaper
  u64 step = 0;         ///< between giant steps
  double products = 0;  ///< the estimated cost
};

/// The cheapest way to cover (b1, b2] modulo a number of `bits` bits.
StageTwo choose_stage_two(u64 b1, u64 b2, size_t bits, Isa isa);

/// The tables must allow a length of twice the degree.
void polynomial_stage_two(u64* product, EdwardsCurves& curves, const Integer& n, u64 b1, u64 b2,
                          const StageTwo& method, const LaneTransformTables& tables, Pacer& pacer);

}  // namespace crible
