// The public operations on a Matrix. Each checks its request, and hands the matrix to the dense or the
// sparse solver in the form that the solver takes.
#include <fmt/core.h>

#include "core/memory.hpp"
#include "linear/matrix_data.hpp"
#include "matrix/sparse_solver.hpp"

namespace crible {
namespace {

void require_square(const Matrix& a, std::string_view what) {
  if (a.rows() != a.columns())
    throw InvalidInput(fmt::format("{} needs a square matrix, not {} x {}", what, a.rows(), a.columns()));
}

void require_dense(MatrixMethod method, std::string_view what) {
  if (method != MatrixMethod::automatic && method != MatrixMethod::dense)
    throw InvalidInput(fmt::format("the only method for {} is dense", what));
}

SparseMethod sparse_method(MatrixMethod method) {
  return method == MatrixMethod::wiedemann         ? SparseMethod::wiedemann
         : method == MatrixMethod::block_wiedemann ? SparseMethod::block_wiedemann
         : method == MatrixMethod::lanczos         ? SparseMethod::lanczos
                                                   : SparseMethod::automatic;
}

template <Field F>
DenseMatrix<F> take_dense(Matrix a) {
  const auto* sparse = std::get_if<SparseMatrix<F>>(&a.data().entries);
  if (sparse == nullptr) return std::get<DenseMatrix<F>>(std::move(a).release().entries);
  // Elimination needs about as much again.
  require_memory(
      2 * DenseMatrix<F>::bytes_for(static_cast<double>(a.rows()), static_cast<double>(a.columns())),
      fmt::format("dense elimination on {} x {}", a.rows(), a.columns()));
  return to_dense(*sparse);
}

template <Field F>
SparseMatrix<F> to_sparse(const DenseMatrix<F>& a) {
  SparseMatrix<F> result{a.columns()};
  for (size_t i = 0; i < a.rows(); ++i) {
    for (size_t j = 0; j < a.columns(); ++j) result.push(j, a.get(i, j));
    result.end_row();
  }
  return result;
}

// Calls ask(solver, matrix) with the pair that the method and the matrix's storage call for.
template <Field F, class Ask>
auto with_solver(const F& field, Matrix a, MatrixMethod method, const Job& job, Ask ask) {
  const bool iterative = sparse_method(method) != SparseMethod::automatic;
  if constexpr (std::same_as<F, Rationals>) {
    if (iterative)
      throw InvalidInput(
          fmt::format("the method {} needs a finite field; over Q use dense", to_string(method)));
  } else {
    const SparseSolver<F> solver{field, sparse_method(method), job};
    const auto* sparse = std::get_if<SparseMatrix<F>>(&a.data().entries);
    if (sparse != nullptr && method != MatrixMethod::dense) return ask(solver, *sparse);
    if (iterative) return ask(solver, to_sparse(std::get<DenseMatrix<F>>(a.data().entries)));
  }
  DenseMatrix<F> dense = take_dense<F>(std::move(a));
  return ask(DenseSolver<F>{field, job}, std::move(dense));
}

// The kernel has at least as many vectors as there are columns beyond the rows that are not zero.
template <Field F>
void require_kernel_fits(const F& field, const Matrix& a, size_t count) {
  size_t rows = a.rows();
  if (const auto* sparse = std::get_if<SparseMatrix<F>>(&a.data().entries)) {
    for (size_t i = 0; i < a.rows(); ++i) rows -= sparse->row(i).empty();
  }
  const size_t vectors = std::min(count, a.columns() - std::min(rows, a.columns()));
  require_memory(2 * static_cast<double>(vectors) * static_cast<double>(a.columns()) * element_bytes(field),
                 fmt::format("a kernel of {} vectors of length {}", vectors, a.columns()));
}

}  // namespace

std::string_view to_string(MatrixMethod method) {
  constexpr std::string_view kNames[] = {"auto", "dense", "wiedemann", "block-wiedemann", "lanczos"};
  return kNames[static_cast<size_t>(method)];
}

Outcome<size_t> rank(Matrix a, const MatrixOptions& options, const Context& context) {
  const Job job(context);
  return visit_field(ExactField(a.field()), [&](const auto& field) {
    const auto ask = [](auto&& solver, auto&& m) { return solver.rank(std::forward<decltype(m)>(m)); };
    return outcome_of(with_solver(field, std::move(a), options.method, job, ask), [](size_t r) { return r; });
  });
}

Outcome<Scalar> determinant(Matrix a, const MatrixOptions& options, const Context& context) {
  const Job job(context);
  require_square(a, "a determinant");
  return visit_field(ExactField(a.field()), [&](const auto& field) {
    const auto ask = [](auto&& solver, auto&& m) { return solver.determinant(std::forward<decltype(m)>(m)); };
    return outcome_of(with_solver(field, std::move(a), options.method, job, ask),
                      [&](const auto& value) { return to_scalar(field, value); });
  });
}

Outcome<Matrix> echelon(Matrix a, const MatrixOptions& options, const Context& context) {
  const Job job(context);
  require_dense(options.method, "an echelon form");
  const ExactField exact = a.field();
  return visit_field(exact, [&]<class F>(const F& field) {
    DenseMatrix<F> dense = take_dense<F>(std::move(a));
    return outcome_of(DenseSolver<F>{field, job}.echelon(std::move(dense)),
                      [&](DenseMatrix<F> form) { return matrix_of(exact, std::move(form)); });
  });
}

Outcome<Matrix> inverse(Matrix a, const MatrixOptions& options, const Context& context) {
  const Job job(context);
  require_square(a, "an inverse");
  require_dense(options.method, "an inverse");
  const ExactField exact = a.field();
  return visit_field(exact, [&]<class F>(const F& field) -> Outcome<Matrix> {
    DenseMatrix<F> dense = take_dense<F>(std::move(a));
    auto result = DenseSolver<F>{field, job}.inverse(std::move(dense));
    if (!result) return Outcome<Matrix>::gave_up();
    auto& found = *result;
    if (!found) return Outcome<Matrix>::none();
    return matrix_of(exact, std::move(*found));
  });
}

Outcome<Matrix> kernel(Matrix a, const KernelOptions& options, const Context& context) {
  const Job job(context);
  if (options.left) a = a.transposed();
  const ExactField exact = a.field();
  const size_t columns = a.columns();
  return visit_field(exact, [&]<class F>(const F& field) {
    require_kernel_fits(field, a, options.count);
    const auto ask = [&](auto&& solver, auto&& m) {
      return solver.kernel(std::forward<decltype(m)>(m), options.count);
    };
    return outcome_of(with_solver(field, std::move(a), options.method, job, ask),
                      [&](std::vector<Vector<F>> vectors) {
                        DenseMatrix<F> basis(vectors.size(), columns);
                        for (size_t i = 0; i < vectors.size(); ++i) {
                          Vector<F> x = std::move(vectors[i]);
                          for (size_t j = 0; j < columns; ++j) basis.set(i, j, std::move(x[j]));
                        }
                        return matrix_of(exact, std::move(basis));
                      });
  });
}

Outcome<std::vector<Scalar>> solve(Matrix a, const std::vector<Scalar>& b, const MatrixOptions& options,
                                   const Context& context) {
  using Result = Outcome<std::vector<Scalar>>;
  const Job job(context);
  if (b.size() != a.rows()) {
    throw InvalidInput(
        fmt::format("the right-hand side has {} entries, but the matrix has {} rows", b.size(), a.rows()));
  }
  return visit_field(ExactField(a.field()), [&](const auto& field) -> Result {
    const auto right = to_elements(field, b);
    const auto ask = [&](auto&& solver, auto&& m) {
      return solver.solve(std::forward<decltype(m)>(m), right);
    };
    const auto solution = with_solver(field, std::move(a), options.method, job, ask);
    if (!solution) return Result::gave_up();
    if (!solution->exists) return Result::none();
    return to_scalars(field, solution->values);
  });
}

Outcome<Polynomial> minimal_polynomial(Matrix a, const MatrixOptions& options, const Context& context) {
  const Job job(context);
  require_square(a, "a minimal polynomial");
  return visit_field(ExactField(a.field()), [&](const auto& field) {
    const auto ask = [](auto&& solver, auto&& m) {
      return solver.minimal_polynomial(std::forward<decltype(m)>(m));
    };
    return outcome_of(with_solver(field, std::move(a), options.method, job, ask),
                      [&](const auto& f) { return Polynomial{to_scalars(field, f)}; });
  });
}

}  // namespace crible
