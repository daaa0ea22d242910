// From relations to dependencies: rows are relations, columns the primes of odd exponent.
#pragma once

#include <vector>

#include "matrix/lanczos.hpp"

namespace crible {

/// The part of a matrix that can take part in a dependency.
struct Core {
  std::vector<u32> rows;  ///< ascending
  size_t columns = 0;     ///< how many these rows use

  i64 excess() const { return static_cast<i64>(rows.size()) - static_cast<i64>(columns); }
};

/// Removes rows that are alone in some column until there is none.
Core remove_singletons(const SparseF2& matrix);

/// How many more rows than columns find_dependencies likes to have.
constexpr i64 kWantedExcess = 24;

/// Dependencies among the rows of `core`, numbered as in `matrix`. None if the job stops.
Dependencies find_dependencies(const SparseF2& matrix, const Core& core, const Job& job);

}  // namespace crible
