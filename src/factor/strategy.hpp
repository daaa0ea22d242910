// Which method to run on a composite, and for how long.
//
// The sieve's time depends only on the size of n, and that of p-1 and ECM on the size of the factor.
// So those run first, for a fixed share of what the sieve would take: a number with no small factor
// loses little, and one with a small factor is spared the sieve. Past the sieve's range they go on.
#pragma once

#include <span>

#include "core/job.hpp"
#include "factor/piece.hpp"

namespace crible {

/// In a batch, numbers up to this size get one thread each, and longer ones get all.
constexpr size_t kOneThreadBits = 180;

constexpr size_t kLaneBits = 128;

/// The first step for odd composites of up to kLaneBits, all at once and on the calling thread: ECM
/// to the end where that beats the sieve, and else for its share. One result for each piece.
std::vector<Split> split_in_lanes(std::span<Piece* const> pieces, const Job& job);

/// For an odd composite that is no perfect power. Gives up only if the job stops.
Split split_by_strategy(Piece& piece, const Job& job);

}  // namespace crible
