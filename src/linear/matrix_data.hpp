// What is behind the public Matrix: a dense or a sparse matrix over one of the field types.
#pragma once

#include "crible/matrix.hpp"
#include "linear/exact_field.hpp"
#include "matrix/dense.hpp"
#include "matrix/sparse.hpp"

namespace crible {

struct Matrix::Data {
  template <class... F>
  using Storage = std::variant<SparseMatrix<F>..., DenseMatrix<F>...>;

  ExactField field;
  size_t rows, columns;
  Storage<Rationals, BinaryField, WordField, BigField, ExtensionField> entries;
};

template <Field F>
Matrix matrix_of(const ExactField& field, DenseMatrix<F> a) {
  return Matrix(Matrix::Data{field, a.rows(), a.columns(), std::move(a)});
}

template <Field F>
Matrix matrix_of(const ExactField& field, SparseMatrix<F> a) {
  return Matrix(Matrix::Data{field, a.rows(), a.columns, std::move(a)});
}

/// Row i in full. `values` is reused.
template <Field F>
void load_row(const Matrix::Data& a, size_t i, Vector<F>& values) {
  if (const auto* dense = std::get_if<DenseMatrix<F>>(&a.entries)) {
    values.resize(a.columns);
    for (size_t j = 0; j < a.columns; ++j) values[j] = dense->get(i, j);
    return;
  }
  const auto& sparse = std::get<SparseMatrix<F>>(a.entries);
  values.assign(a.columns, {});
  for (size_t k = sparse.starts[i]; k < sparse.starts[i + 1]; ++k)
    values[sparse.indices[k]] = sparse.values[k];
}

/// Whether to hold a matrix dense: if it is tiny, or if that takes at most twice the memory.
template <Field F>
bool suits_dense(const F& field, size_t rows, size_t columns, size_t nonzeros) {
  const auto height = static_cast<double>(rows), width = static_cast<double>(columns);
  const double sparse_bytes = static_cast<double>(nonzeros) * (element_bytes(field) + sizeof(u32));
  return std::max(height, 1.0) * std::max(width, 1.0) <= 4096 ||
         (nonzeros != 0 && DenseMatrix<F>::bytes_for(height, width) <= 2 * sparse_bytes);
}

}  // namespace crible
