// Structured Gaussian elimination: the pivots that make a sparse matrix cheaper to iterate on.
//
// An iterative method costs rows * nonzeros, so a pivot pays while it adds fewer nonzeros than an
// average row has. Markowitz's count, (row weight - 1) * (column weight - 1), bounds what it adds.
#pragma once

#include <optional>

#include "core/job.hpp"
#include "matrix/sparse.hpp"

namespace crible {

template <Field F>
struct Reduction {
  /// What is left, without empty rows and columns.
  SparseMatrix<F> core;
  std::vector<u32> core_rows, core_columns;  ///< their numbers in the original
  std::vector<u32> free_columns;             ///< in no row of the core, and no pivot's
  /// The pivot rows in order, as they stood when chosen, each with its pivot first.
  SparseMatrix<F> pivots;
  std::vector<u32> pivot_rows;

  /// Eliminates, with no pivot in a column from `pivot_columns` on. Nothing if the job stops.
  static std::optional<Reduction> of(const F& field, const SparseMatrix<F>& a, size_t pivot_columns,
                                     const Job& job);

  /// The vector of the original's kernel that has these values on the core's columns and, if one is
  /// named, 1 in a free column.
  Vector<F> lift(const F& field, const Vector<F>& on_core,
                 std::optional<u32> free_column = std::nullopt) const;
};

}  // namespace crible
