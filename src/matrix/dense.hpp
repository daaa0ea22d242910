// Dense linear algebra over finite fields and Q, for any shape and rank.
//
// Each function returns nothing if the job stops. Answers are checked by random projection, and are
// CheckFailed if that fails. All are exact, except that a minimal polynomial of less than full degree
// is Monte Carlo: it is a proper divisor of the true one with probability below 2^-40.
#pragma once

#include <optional>

#include "core/job.hpp"
#include "matrix/dense/storage.hpp"
#include "matrix/sparse.hpp"

namespace crible {

template <Field F>
DenseMatrix<F> to_dense(const SparseMatrix<F>& a) {
  DenseMatrix<F> result(a.rows(), a.columns);
  for (size_t i = 0; i < a.rows(); ++i) {
    for (size_t k = a.starts[i]; k < a.starts[i + 1]; ++k) result.set(i, a.indices[k], a.values[k]);
  }
  return result;
}

/// A shape that does not suit the question is InvalidInput.
template <Field F>
struct DenseSolver {
  const F& field;
  const Job& job;

  std::optional<size_t> rank(DenseMatrix<F> a) const;
  std::optional<typename F::Element> determinant(DenseMatrix<F> a) const;
  /// Reduced, of the same shape, with the zero rows last.
  std::optional<DenseMatrix<F>> echelon(DenseMatrix<F> a) const;
  /// The inner value is missing if the matrix is singular.
  std::optional<std::optional<DenseMatrix<F>>> inverse(DenseMatrix<F> a) const;
  /// A vector x with A x = 0 for each of the first `count` free columns: 1 there, and 0 in the others.
  std::optional<std::vector<Vector<F>>> kernel(DenseMatrix<F> a, size_t count = ~size_t{0}) const;
  /// The solution whose free variables are 0, or a certificate.
  std::optional<Solution<F>> solve(DenseMatrix<F> a, const Vector<F>& b) const;
  /// Monic, lowest degree first.
  std::optional<Vector<F>> minimal_polynomial(DenseMatrix<F> a) const;
};

}  // namespace crible
