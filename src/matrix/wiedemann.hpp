// Wiedemann's method: the numbers u M^i v obey the minimal polynomial of M, Berlekamp-Massey finds it
// from 2n of them, and its coefficients yield kernel vectors, the determinant and the rank.
// Each function returns nothing if the job stops.
#pragma once

#include "matrix/black_box.hpp"

namespace crible {

template <Field F>
struct Wiedemann {
  const F& field;
  const Job& job;

  /// At most one vector. `level` is that of row_mixer.
  std::optional<KernelSample<F>> sample_kernel(const SparseMatrix<F>& a, unsigned level,
                                               Random& random) const;
  /// Monte Carlo, unless its degree is the matrix's size.
  std::optional<Vector<F>> minimal_polynomial(const SparseMatrix<F>& a, Random& random) const;
  /// Always right. A small field is extended.
  std::optional<typename F::Element> determinant(const SparseMatrix<F>& a, Random& random) const;
  /// Monte Carlo, and never too large. A small field is extended.
  std::optional<size_t> rank(const SparseMatrix<F>& a, Random& random) const;
};

}  // namespace crible
