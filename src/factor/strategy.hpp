// Which method to run on a composite, and for how long.
//
// The sieve's time depends only on the size of n, and that of p-1 and ECM on the size of the factor.
// So those run first, for a fixed share of what the sieve would take: a number with no small factor
// loses little, and one with a small factor is spared the sieve. Past the sieve's range they go on.
#pragma once

#include "core/job.hpp"
#include "factor/piece.hpp"

namespace crible {

/// In a batch, numbers up to this size get one thread each, and longer ones get all.
constexpr size_t kOneThreadBits = 180;

/// For an odd composite that is no perfect power. Gives up only if the job stops.
Split split_by_strategy(Piece& piece, const Job& job);

}  // namespace crible
