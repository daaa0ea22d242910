// Triangular solves by halves, so that nearly all the work is matrix products. At the bottom a small
// triangle is substituted; or, if there are many columns, inverted and handed to the product too.
#include "extension/extension_field.hpp"
#include "matrix/dense/product.hpp"

namespace crible::dense {
namespace {

template <class F>
constexpr size_t kSmallTriangle = kIsBinary<F> ? 64 : 32;

template <Field F>
void substitute(const F& field, In<F> t, Out<F> b, bool upper, const Job& job) {
  const size_t n = b.rows;
  for (size_t step = 0; step < n; ++step) {
    const size_t i = upper ? n - 1 - step : step, first = upper ? i + 1 : 0;
    if constexpr (kIsBinary<F>) {
      for (u64 bits = step == 0 ? 0 : t[i][0] >> first & ((u64{1} << step) - 1); bits != 0;
           bits &= bits - 1) {
        const u64* const known = b[first + std::countr_zero(bits)];
        for (size_t j = 0, end = b.width; j < end; ++j) b[i][j] ^= known[j];
      }
    } else {
      Product<F>{field, job}.subtract(b.strip(i, 1), t.part(i, first, 1, step), b.strip(first, step));
      if (!upper) continue;
      const auto inverse = field.inv(t[i][i]);
      for_rows(job, b.width, kUnitCost<F>, [&](size_t j) { b[i][j] = field.mul(b[i][j], inverse); });
    }
  }
}

template <Field F>
void solve(const F& field, In<F> t, Out<F> b, bool upper, const Job& job) {
  const size_t n = b.rows;
  if (b.width == 0) return;
  const Product<F> product{field, job};
  if (n <= kSmallTriangle<F>) {
    if (!kInWords<F> || b.width * kPerUnit<F> < 2 * kSmallTriangle<F>)
      return substitute(field, t, b, upper, job);
    DenseMatrix<F> negated_inverse(n, n), solution(n, b.width * kPerUnit<F>);
    for (size_t i = 0; i < n; ++i) negated_inverse.set(i, i, field.neg(field.one()));
    substitute(field, t, negated_inverse.block(), upper, job);
    product.subtract(solution.block(), negated_inverse.block(), b);
    return copy<F>(b, solution.block(), job);
  }
  const size_t half = (n + kSmallTriangle<F>) / (2 * kSmallTriangle<F>)*kSmallTriangle<F>, rest = n - half;
  const size_t left = half / kPerUnit<F>, right = units_for<F>(rest);
  const Out<F> top = b.strip(0, half), bottom = b.strip(half, rest);
  if (!upper) {
    solve(field, t.part(0, 0, half, left), top, upper, job);
    product.subtract(bottom, t.part(half, 0, rest, left), top);
  }
  solve(field, t.part(half, left, rest, right), bottom, upper, job);
  if (upper) {
    product.subtract(top, t.part(0, left, half, right), bottom);
    solve(field, t.part(0, 0, half, left), top, upper, job);
  }
}

}  // namespace

template <Field F>
void Triangular<F>::solve_lower(In<F> t, Out<F> b) const {
  solve(field, t, b, false, job);
}

template <Field F>
void Triangular<F>::solve_upper(In<F> t, Out<F> b) const {
  solve(field, t, b, true, job);
}

#define CRIBLE_INSTANTIATE(F) template struct Triangular<F>;
CRIBLE_EACH_FINITE_FIELD(CRIBLE_INSTANTIATE)

}  // namespace crible::dense
