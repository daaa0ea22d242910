// The four computations that every dense answer is read from: by elimination over a finite field,
// and over Q by lifting and Chinese remainders.
#pragma once

#include "field/rationals.hpp"
#include "matrix/dense/rows.hpp"

namespace crible::dense {

/// Of the columns that depend on earlier ones, the first `count` from column `from` on.
struct Wanted {
  size_t from = 0, count = ~size_t{0};

  std::vector<size_t> among(std::span<const size_t> pivots, size_t columns) const {
    std::vector<size_t> free;
    for (size_t j = from; j < columns && free.size() < count; ++j) {
      if (!std::ranges::binary_search(pivots, j)) free.push_back(j);
    }
    return free;
  }
};

/// Columns of the reduced echelon form: column free[j] of the matrix is the sum of its columns
/// pivots[i] times weights(i, j). Over Q, if `count` cut the list short, later pivots may be wrong.
template <Field F>
struct Dependencies {
  std::vector<size_t> pivots, free;
  DenseMatrix<F> weights;
};

template <Field F>
struct Methods {
  const F& field;
  const Job& job;

  Dependencies<F> dependencies(DenseMatrix<F> a, Wanted wanted) const;
  size_t rank(DenseMatrix<F> a) const;
  typename F::Element determinant(DenseMatrix<F> a) const;
  Vector<F> minimal_polynomial(const DenseMatrix<F>& a) const;
};

template <>
struct Methods<Rationals> {
  const Rationals& field;
  const Job& job;

  Dependencies<Rationals> dependencies(DenseMatrix<Rationals> a, Wanted wanted) const;
  size_t rank(DenseMatrix<Rationals> a) const;
  Rational determinant(DenseMatrix<Rationals> a) const;
  Vector<Rationals> minimal_polynomial(const DenseMatrix<Rationals>& a) const;
};

}  // namespace crible::dense
