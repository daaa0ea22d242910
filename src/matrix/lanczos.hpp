// Sets of rows that sum to zero over F2.
#pragma once

#include <vector>

#include "core/job.hpp"
#include "matrix/sparse_f2.hpp"

namespace crible {

/// Up to 64 independent dependencies, each verified: row i is in dependency k if bit k of rows[i] is set.
struct Dependencies {
  std::vector<u64> rows;
  unsigned count = 0;
  /// Their span holds this many independent, uniform draws from all the dependencies.
  unsigned uniform = 0;
};

/// Montgomery's block Lanczos, in time rows * ones / 32. It finds none if the job stops or, for an
/// unlucky seed, the iteration breaks down.
///
/// The `postponed` heaviest columns are left out of the iteration and met at the end, which saves
/// their share of every product and costs as many dependencies.
Dependencies block_lanczos(const SparseF2& matrix, const Job& job, size_t postponed = 0);

/// The same by Gaussian elimination, for a few hundred rows. It misses none.
Dependencies eliminate(const SparseF2& matrix);

}  // namespace crible
