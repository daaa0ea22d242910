// The public Matrix as a value: making one, and looking into it.
#include <fmt/core.h>

#include "linear/matrix_builder.hpp"
#include "linear/matrix_data.hpp"

namespace crible {
namespace {

void require_inside(size_t row, size_t column, size_t rows, size_t columns) {
  if (row >= rows || column >= columns)
    throw InvalidInput(fmt::format("({}, {}) is outside a matrix of {} x {}", row, column, rows, columns));
}

Matrix from_rows(const ExactField& field, const std::vector<std::vector<Scalar>>& rows) {
  const auto builder = RowBuilder::over(field);
  for (const std::vector<Scalar>& row : rows) {
    if (row.size() != rows[0].size()) throw InvalidInput("the rows of a matrix must have one length");
    for (const Scalar& value : row) builder->append({.other = &value});
    builder->end_row();
  }
  return builder->finish();
}

Matrix from_entries(const ExactField& field, size_t rows, size_t columns,
                    std::span<const MatrixEntry> entries) {
  const auto builder = CoordinateBuilder::over(field, rows, columns, static_cast<double>(entries.size()));
  for (const MatrixEntry& entry : entries) {
    require_inside(entry.row, entry.column, rows, columns);
    builder->add(entry.row, entry.column, {.other = &entry.value});
  }
  return builder->finish();
}

}  // namespace

Matrix::Matrix(Data data) : data_(std::make_shared<Data>(std::move(data))) {}

Matrix::Matrix(const ExactField& field, const std::vector<std::vector<Scalar>>& rows)
    : Matrix(from_rows(field, rows)) {}

Matrix::Matrix(const ExactField& field, size_t rows, size_t columns, std::span<const MatrixEntry> entries)
    : Matrix(from_entries(field, rows, columns, entries)) {}

const ExactField& Matrix::field() const noexcept { return data_->field; }
size_t Matrix::rows() const noexcept { return data_->rows; }
size_t Matrix::columns() const noexcept { return data_->columns; }

Matrix::Data Matrix::release() && {
  const std::shared_ptr<Data> data = std::move(data_);
  if (data.use_count() > 1) return *data;
  // Dropping a second reference orders this thread after the others that have dropped theirs.
  std::shared_ptr<Data>(data).reset();
  return std::move(*data);
}

Scalar Matrix::at(size_t row, size_t column) const {
  require_inside(row, column, rows(), columns());
  return visit_field(field(), [&]<class F>(const F& typed) {
    if (const auto* dense = std::get_if<DenseMatrix<F>>(&data_->entries))
      return to_scalar(typed, dense->get(row, column));
    const auto& sparse = std::get<SparseMatrix<F>>(data_->entries);
    const auto indices = sparse.row(row);
    const size_t k = std::ranges::find(indices, column) - indices.begin();
    return k == indices.size() ? Scalar() : to_scalar(typed, sparse.values[sparse.starts[row] + k]);
  });
}

std::vector<Scalar> Matrix::row(size_t index) const {
  if (index >= rows())
    throw InvalidInput(fmt::format("row {} is outside a matrix of {} rows", index, rows()));
  return visit_field(field(), [&]<class F>(const F& typed) {
    Vector<F> values;
    load_row<F>(*data_, index, values);
    return to_scalars(typed, values);
  });
}

Matrix Matrix::transposed() const {
  return visit_field(field(), [&]<class F>(const F& /*typed*/) {
    if (const auto* sparse = std::get_if<SparseMatrix<F>>(&data_->entries))
      return matrix_of(field(), sparse->transposed());
    const auto& a = std::get<DenseMatrix<F>>(data_->entries);
    DenseMatrix<F> result(a.columns(), a.rows());
    constexpr size_t kBand = 64;  // rows at a time, which stay in the cache
    for (size_t top = 0; top < a.rows(); top += kBand) {
      for (size_t j = 0; j < a.columns(); ++j) {
        for (size_t i = top; i < std::min(top + kBand, a.rows()); ++i) result.set(j, i, a.get(i, j));
      }
    }
    return matrix_of(field(), std::move(result));
  });
}

}  // namespace crible
