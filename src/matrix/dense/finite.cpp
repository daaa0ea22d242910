// Over a finite field, everything follows from one elimination; the minimal polynomial, from those of
// Krylov matrices.
#include <fmt/core.h>

#include "crible/error.hpp"
#include "extension/extension_field.hpp"
#include "matrix/dense/elimination.hpp"
#include "matrix/dense/methods.hpp"
#include "matrix/dense/product.hpp"

namespace crible::dense {
namespace {

// Checks that E annihilates random combinations of the kernel vectors that `found` stands for.
template <Field F>
void check(const F& field, const DenseMatrix<F>& echelon, const Dependencies<F>& found, const Job& job) {
  Random random(job.seed(), found.free.size());
  const size_t n = echelon.columns(), trials = trials_for(field, 8);
  const DenseMatrix<F> x = random_matrix(field, trials, found.free.size(), random);
  const DenseMatrix<F> y = images(field, found.weights, x, job);
  DenseMatrix<F> v(trials, n);
  for (size_t t = 0; t < trials; ++t) {
    for (size_t j = 0; j < found.free.size(); ++j) v.set(t, found.free[j], field.neg(x.get(t, j)));
    for (size_t i = 0; i < found.pivots.size(); ++i) v.set(t, found.pivots[i], y.get(t, i));
  }
  for_rows(job, found.pivots.size(), trials * units_for<F>(n) * kUnitCost<F>, [&](size_t i) {
    for (size_t t = 0; t < trials; ++t) {
      if (!is_zero(row_dot(field, echelon.row(i), v.row(t), found.pivots[i], n)))
        throw CheckFailed("the reduced echelon form does not match the matrix");
    }
  });
}

// The least monic f with f(a) v = 0, given that its degree is at most `limit`: the first dependency
// among v, a v, ..., which is looked for in ever longer runs.
template <Field F>
Vector<F> annihilator(const Methods<F>& methods, const DenseMatrix<F>& a, DenseMatrix<F> v, size_t limit) {
  const F& field = methods.field;
  const Job& job = methods.job;
  const size_t n = a.rows();
  std::vector<DenseMatrix<F>> powers;
  powers.push_back(std::move(v));
  for (size_t length = 4;; length *= 4) {
    while (powers.size() <= std::min(length, limit)) {
      powers.push_back(images(field, a, powers.back(), job));
      if (job.wants_progress() && powers.size() % 256 == 0) {
        job.report({"minimal polynomial", fmt::format("{} Krylov vectors", powers.size()),
                    static_cast<double>(powers.size()) / static_cast<double>(limit + 1)});
      }
    }
    DenseMatrix<F> krylov(n, powers.size());
    for_rows(job, n, powers.size() * kUnitCost<F>, [&](size_t i) {
      for (size_t j = 0; j < powers.size(); ++j) krylov.set(i, j, powers[j].get(0, i));
    });
    const Dependencies<F> first = methods.dependencies(std::move(krylov), {.count = 1});
    if (first.free.empty()) {
      if (length >= limit) throw CheckFailed("the minimal polynomial outgrew the matrix");
      continue;
    }
    Vector<F> f(first.free[0] + 1, field.one());
    for (size_t i = 0; i < first.free[0]; ++i) f[i] = field.neg(first.weights.get(i, 0));
    return f;
  }
}

// f(a) x or its negative, by Horner's rule with alternating signs.
template <Field F>
DenseMatrix<F> evaluate(const F& field, const Vector<F>& f, const DenseMatrix<F>& a, const DenseMatrix<F>& x,
                        const Job& job) {
  DenseMatrix<F> sum = x;
  for (size_t step = 1; step < f.size(); ++step) {
    const auto& coefficient = f[f.size() - 1 - step];
    const auto factor = step % 2 != 0 ? field.neg(coefficient) : coefficient;
    DenseMatrix<F> next(x.rows(), x.columns());
    for_rows(job, x.rows(), x.columns() * kUnitCost<F>, [&](size_t i) {
      for (size_t j = 0; j < units_for<F>(x.columns()); ++j) {
        if constexpr (kIsBinary<F>) {
          next.row(i)[j] = factor * x.row(i)[j];
        } else {
          next.row(i)[j] = field.mul(factor, x.row(i)[j]);
        }
      }
    });
    Product<F>{field, job}.subtract(next.block(), a.block(), sum.block());
    sum = std::move(next);
  }
  return sum;
}

}  // namespace

template <Field F>
Dependencies<F> Methods<F>::dependencies(DenseMatrix<F> a, Wanted wanted) const {
  Dependencies<F> result{eliminate(field, a, job).pivots};
  const size_t rank = result.pivots.size();
  result.free = wanted.among(result.pivots, a.columns());
  In<F> upper = a.block().strip(0, rank);
  result.weights = select_columns<F>(upper, result.free, 0, job);
  if (rank == 0 || result.free.empty()) return result;
  DenseMatrix<F> gathered;
  if (result.pivots.back() != rank - 1) {
    gathered = select_columns<F>(upper, result.pivots, 0, job);
    upper = gathered.block();
  }
  Triangular<F>{field, job}.solve_upper(upper, result.weights.block());
  check(field, a, result, job);
  return result;
}

template <Field F>
size_t Methods<F>::rank(DenseMatrix<F> a) const {
  return eliminate(field, a, job).pivots.size();
}

template <Field F>
typename F::Element Methods<F>::determinant(DenseMatrix<F> a) const {
  const Elimination elimination = eliminate(field, a, job);
  if (elimination.pivots.size() < a.rows()) return {};
  typename F::Element result = field.one();
  for (size_t i = 0; i < a.rows(); ++i) result = field.mul(result, a.get(i, i));
  return elimination.swaps.size() % 2 != 0 ? field.neg(result) : result;
}

// f always divides the answer, and grows by the annihilator of any f(a) x that is not zero. A proper
// divisor kills a block of random x with probability 2^-64 at most, and at most n blocks are tried.
template <Field F>
Vector<F> Methods<F>::minimal_polynomial(const DenseMatrix<F>& a) const {
  const size_t n = a.rows();
  Random random(job.seed(), n);
  Vector<F> f = {field.one()};
  while (f.size() <= n) {
    const DenseMatrix<F> y =
        evaluate(field, f, a, random_matrix(field, n, trials_for(field, 64), random), job);
    size_t entry = 0;
    while (entry < n * y.columns() && is_zero(y.get(entry % n, entry / n))) ++entry;
    if (entry == n * y.columns()) break;
    DenseMatrix<F> v(1, n);
    for (size_t i = 0; i < n; ++i) v.set(0, i, y.get(i, entry / n));
    f = schoolbook_product(field, f, annihilator(*this, a, std::move(v), n + 1 - f.size()));
  }
  return f;
}

#define CRIBLE_INSTANTIATE(F) template struct Methods<F>;
CRIBLE_EACH_FINITE_FIELD(CRIBLE_INSTANTIATE)

}  // namespace crible::dense
