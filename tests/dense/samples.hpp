// Matrices for the dense tests, and the textbook algorithms that they are compared with.
#pragma once

#include "field/rationals.hpp"
#include "matrix/dense.hpp"
#include "support/fields.hpp"
#include "support/support.hpp"

namespace crible::test {

template <Field F>
DenseMatrix<F> filled(size_t rows, size_t columns, const auto& entry) {
  DenseMatrix<F> a(rows, columns);
  for (size_t i = 0; i < rows; ++i) {
    for (size_t j = 0; j < columns; ++j) a.set(i, j, entry(i, j));
  }
  return a;
}

template <Field F>
DenseMatrix<F> random_dense(const F& field, size_t rows, size_t columns, Random& random) {
  return filled<F>(rows, columns, [&](size_t, size_t) { return field.random(random); });
}

template <Field F>
DenseMatrix<F> identity(const F& field, size_t n) {
  return filled<F>(n, n, [&](size_t i, size_t j) { return field.from_integer(i == j ? 1 : 0); });
}

template <Field F>
DenseMatrix<F> times(const F& field, const DenseMatrix<F>& a, const DenseMatrix<F>& b) {
  if constexpr (kIsBinary<F>) {
    DenseMatrix<F> c(a.rows(), b.columns());
    for (size_t i = 0; i < a.rows(); ++i) {
      for (size_t k = 0; k < b.rows(); ++k) {
        const u64 mask = -u64{a.get(i, k)};
        for (size_t j = 0; j < units_for<F>(b.columns()); ++j) c.row(i)[j] ^= mask & b.row(k)[j];
      }
    }
    return c;
  } else {
    return filled<F>(a.rows(), b.columns(), [&](size_t i, size_t j) {
      typename F::Sum sum{};
      for (size_t k = 0; k < b.rows(); ++k) field.accumulate(sum, a.row(i)[k], b.row(k)[j]);
      return field.reduce(sum);
    });
  }
}

/// A random reduced echelon form with `rank` rows, whose pivots are scattered.
template <Field F>
DenseMatrix<F> random_echelon(const F& field, size_t rank, size_t columns, Random& random) {
  DenseMatrix<F> e(rank, columns);
  for (size_t j = 0, found = 0; j < columns; ++j) {
    if (random.below(columns - j) < rank - found) {
      e.set(found++, j, field.one());
    } else {
      for (size_t i = 0; i < found; ++i) e.set(i, j, field.random(random));
    }
  }
  return e;
}

/// A matrix with the row space of `e`. In places its rows repeat, so that pivots must be searched for.
template <Field F>
DenseMatrix<F> disguised(const F& field, const DenseMatrix<F>& e, size_t rows, Random& random) {
  const DenseMatrix<F> basis = random_echelon(field, e.rows(), rows, random);
  const auto mix = filled<F>(e.rows(), e.rows(), [&](size_t i, size_t j) {
    return i + j + 1 < e.rows() ? field.random(random) : field.from_integer(i + j + 1 == e.rows() ? 1 : 0);
  });
  return times(field, filled<F>(rows, e.rows(), [&](size_t i, size_t j) { return basis.get(j, i); }),
               times(field, mix, e));
}

template <Field F>
DenseMatrix<F> as_row(const Vector<F>& v) {
  return filled<F>(1, v.size(), [&](size_t, size_t j) { return v[j]; });
}
template <Field F>
DenseMatrix<F> as_column(const Vector<F>& v) {
  return filled<F>(v.size(), 1, [&](size_t i, size_t) { return v[i]; });
}

}  // namespace crible::test
