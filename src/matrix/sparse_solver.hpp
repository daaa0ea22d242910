// Linear algebra on sparse matrices over finite fields, in memory proportional to the nonzeros:
// structured elimination first, then an iterative method, or dense elimination, on what is left.
//
// Each function returns nothing if the job stops. Vectors and certificates are checked against the
// matrix. Ranks, minimal polynomials and the completeness of a kernel are Monte Carlo where an
// iterative method gives them: each is wrong with probability below 2^-40.
#pragma once

#include <optional>

#include "core/job.hpp"
#include "matrix/sparse.hpp"

namespace crible {

/// `automatic` goes by the size and density that elimination leaves, and may go dense.
/// `lanczos` needs BinaryField; a method that does not apply is InvalidInput.
enum class SparseMethod { automatic, wiedemann, block_wiedemann, lanczos };

template <Field F>
struct SparseSolver {
  const F& field;
  SparseMethod method;
  const Job& job;

  /// Independent vectors x with A x = 0: `count` of them, or a basis if that is fewer.
  std::optional<std::vector<Vector<F>>> kernel(const SparseMatrix<F>& a, size_t count = ~size_t{0}) const;
  std::optional<Solution<F>> solve(const SparseMatrix<F>& a, const Vector<F>& b) const;
  std::optional<size_t> rank(const SparseMatrix<F>& a) const;

  /// These two take a square matrix, and the methods automatic and wiedemann.
  std::optional<typename F::Element> determinant(const SparseMatrix<F>& a) const;
  /// Monic, lowest degree first.
  std::optional<Vector<F>> minimal_polynomial(const SparseMatrix<F>& a) const;
};

}  // namespace crible
