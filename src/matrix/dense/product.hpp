// The matrix product over finite fields, and the triangular solves that reduce to it.
#pragma once

#include "matrix/dense/rows.hpp"

namespace crible::dense {

template <Field F>
struct Product {
  const F& field;
  const Job& job;
  /// If not 0, replaces the usual size from which Strassen's steps are taken.
  size_t strassen_from = 0;

  /// c -= a b. The inner dimension is b.rows, and c overlaps neither factor.
  void subtract(Out<F> c, In<F> a, In<F> b) const;
};

template <Field F>
struct Triangular {
  const F& field;
  const Job& job;

  /// Divides b on the left by what lies below the diagonal of t, with ones on the diagonal.
  void solve_lower(In<F> t, Out<F> b) const;
  /// Divides b on the left by what lies on and above the diagonal of t.
  void solve_upper(In<F> t, Out<F> b) const;
};

}  // namespace crible::dense
