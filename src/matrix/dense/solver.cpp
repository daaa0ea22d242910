// Echelon forms, inverses, kernels and solutions all ask how some columns depend on the earlier ones,
// so they are written once, for the finite fields and Q alike.
#include "crible/error.hpp"
#include "extension/extension_field.hpp"
#include "matrix/dense.hpp"
#include "matrix/dense/methods.hpp"

namespace crible {
namespace {

using dense::for_rows;
using dense::kUnitCost;
using dense::Methods;

template <class Work>
auto unless_stopped(const Job& job, const Work& work) -> std::optional<decltype(work())> {
  try {
    dense::poll(job);
    return std::optional<decltype(work())>(std::in_place, work());
  } catch (const Pacer::Stopped&) {
    return std::nullopt;
  }
}

template <Field F>
void require_square(const DenseMatrix<F>& a) {
  if (a.rows() != a.columns()) throw InvalidInput("the matrix is not square");
}

template <Field F>
DenseMatrix<F> widened(const DenseMatrix<F>& a, size_t extra, const Job& job) {
  DenseMatrix<F> result(a.rows(), a.columns() + extra);
  dense::copy<F>(result.block(), a.block(), job);
  return result;
}

// The combination of the other columns that gives the last one.
template <Field F>
std::optional<Vector<F>> last_column(const Methods<F>& methods, DenseMatrix<F> a) {
  const size_t n = a.columns() - 1;
  const auto found = methods.dependencies(std::move(a), {.from = n});
  if (found.free.empty()) return std::nullopt;
  Vector<F> x(n);
  for (size_t i = 0; i < found.pivots.size(); ++i) x[found.pivots[i]] = found.weights.get(i, 0);
  return x;
}

}  // namespace

template <Field F>
std::optional<size_t> DenseSolver<F>::rank(DenseMatrix<F> a) const {
  return unless_stopped(job, [&] { return Methods<F>{field, job}.rank(std::move(a)); });
}

template <Field F>
std::optional<typename F::Element> DenseSolver<F>::determinant(DenseMatrix<F> a) const {
  require_square(a);
  return unless_stopped(job, [&] { return Methods<F>{field, job}.determinant(std::move(a)); });
}

template <Field F>
std::optional<DenseMatrix<F>> DenseSolver<F>::echelon(DenseMatrix<F> a) const {
  return unless_stopped(job, [&] {
    const size_t rows = a.rows(), columns = a.columns();
    if (rows == 0) return std::move(a);
    const auto found = Methods<F>{field, job}.dependencies(std::move(a), {});
    DenseMatrix<F> result(rows, columns);
    for_rows(job, found.pivots.size(), found.free.size() * kUnitCost<F>, [&](size_t i) {
      result.set(i, found.pivots[i], field.one());
      for (size_t j = 0; j < found.free.size(); ++j) result.set(i, found.free[j], found.weights.get(i, j));
    });
    return result;
  });
}

template <Field F>
std::optional<std::optional<DenseMatrix<F>>> DenseSolver<F>::inverse(DenseMatrix<F> a) const {
  require_square(a);
  return unless_stopped(job, [&]() -> std::optional<DenseMatrix<F>> {
    const size_t n = a.rows();
    const Methods<F> methods{field, job};
    // Over Q a rank costs far less than the n columns below.
    if (std::same_as<F, Rationals> && methods.rank(a) < n) return std::nullopt;
    a = widened(a, n, job);
    for (size_t i = 0; i < n; ++i) a.set(i, n + i, field.one());
    auto found = methods.dependencies(std::move(a), {.from = n});
    if (found.free.size() < n) return std::nullopt;
    return std::move(found.weights);
  });
}

template <Field F>
std::optional<std::vector<Vector<F>>> DenseSolver<F>::kernel(DenseMatrix<F> a, size_t count) const {
  return unless_stopped(job, [&] {
    const size_t n = a.columns();
    const auto found = Methods<F>{field, job}.dependencies(std::move(a), {.count = count});
    std::vector<Vector<F>> basis(found.free.size());
    for_rows(job, basis.size(), n * kUnitCost<F>, [&](size_t j) {
      basis[j].resize(n);
      basis[j][found.free[j]] = field.one();
      for (size_t i = 0; i < found.pivots.size(); ++i)
        basis[j][found.pivots[i]] = field.neg(found.weights.get(i, j));
    });
    return basis;
  });
}

template <Field F>
std::optional<Solution<F>> DenseSolver<F>::solve(DenseMatrix<F> a, const Vector<F>& b) const {
  if (b.size() != a.rows()) throw InvalidInput("the right-hand side needs one entry for each row");
  return unless_stopped(job, [&]() -> Solution<F> {
    const size_t m = a.rows(), n = a.columns();
    const Methods<F> methods{field, job};
    DenseMatrix<F> system = widened(a, 1, job);
    for (size_t i = 0; i < m; ++i) system.set(i, n, b[i]);
    if (auto x = last_column(methods, std::move(system))) return {true, std::move(*x)};

    // Then y A = 0 and y b = 1 can be solved.
    DenseMatrix<F> dual(n + 1, m + 1);
    for_rows(job, units_for<F>(n), m * kPerUnit<F> * kUnitCost<F>, [&](size_t unit) {
      for (size_t i = 0; i < m; ++i) {
        for (size_t j = unit * kPerUnit<F>; j < std::min(n, (unit + 1) * kPerUnit<F>); ++j)
          dual.set(j, i, a.get(i, j));
      }
    });
    for (size_t i = 0; i < m; ++i) dual.set(n, i, b[i]);
    dual.set(n, m, field.one());
    if (auto y = last_column(methods, std::move(dual))) return {false, std::move(*y)};
    throw CheckFailed("the system has neither a solution nor a certificate");
  });
}

template <Field F>
std::optional<Vector<F>> DenseSolver<F>::minimal_polynomial(DenseMatrix<F> a) const {
  require_square(a);
  return unless_stopped(job, [&] { return Methods<F>{field, job}.minimal_polynomial(a); });
}

#define CRIBLE_INSTANTIATE(F) template struct DenseSolver<F>;
CRIBLE_EACH_FINITE_FIELD(CRIBLE_INSTANTIATE)
CRIBLE_INSTANTIATE(Rationals)

}  // namespace crible
