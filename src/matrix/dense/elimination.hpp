// Gaussian elimination over a finite field, in place: P A = L E, with E in row echelon form.
#pragma once

#include "matrix/dense/rows.hpp"

namespace crible::dense {

struct Elimination {
  /// The columns that do not depend on earlier ones, ascending. Row i of E starts at pivots[i].
  std::vector<size_t> pivots;
  /// P, as exchanges of distinct rows.
  std::vector<std::pair<size_t, size_t>> swaps;

  /// For each row of P A, its number in A.
  std::vector<size_t> row_order(size_t rows) const;
};

/// Leaves E in `a`, and column i of L, below its unit diagonal, under pivot i. The result is checked.
template <Field F>
Elimination eliminate(const F& field, DenseMatrix<F>& a, const Job& job);

}  // namespace crible::dense
