// Exact linear algebra over Q and finite fields.
#pragma once

#include <iosfwd>
#include <limits>
#include <span>

#include "crible/field.hpp"

namespace crible {

struct MatrixEntry {
  std::size_t row, column;  ///< from 0
  Scalar value;
};

/// An immutable matrix, held dense or sparse as suits it. Copies are cheap, and threads may share one.
/// A shape or an entry that is not possible, or a size past the machine's memory, is InvalidInput.
class Matrix {
 public:
  Matrix(const ExactField& field, const std::vector<std::vector<Scalar>>& rows);
  /// Entries in any order. Those in one place are summed, and the rest are zero.
  Matrix(const ExactField& field, std::size_t rows, std::size_t columns,
         std::span<const MatrixEntry> entries);

  const ExactField& field() const noexcept;
  std::size_t rows() const noexcept;
  std::size_t columns() const noexcept;
  Scalar at(std::size_t row, std::size_t column) const;
  std::vector<Scalar> row(std::size_t index) const;
  Matrix transposed() const;
  /// As fplll prints it, one row a line: "[[1 2]\n[3 4]]".
  std::string to_string() const;

  /// Private to the library.
  struct Data;
  explicit Matrix(Data data);
  const Data& data() const noexcept { return *data_; }
  Data release() &&;

 private:
  std::shared_ptr<Data> data_;
};

/// Text in any format of docs/matrix.md, gzipped or not. The message of InvalidInput gives the line,
/// column and cause.
Matrix read_matrix(std::istream& in, const ExactField& field);
Matrix parse_matrix(std::string_view text, const ExactField& field);

/// The last three need a finite field, and `lanczos` needs F2. One that does not apply is InvalidInput.
enum class MatrixMethod { automatic, dense, wiedemann, block_wiedemann, lanczos };

/// "auto", "dense", "wiedemann", "block-wiedemann" or "lanczos".
std::string_view to_string(MatrixMethod method);

struct MatrixOptions {
  MatrixMethod method = MatrixMethod::automatic;
};

struct KernelOptions {
  MatrixMethod method = MatrixMethod::automatic;
  std::size_t count = std::numeric_limits<std::size_t>::max();  ///< stop at this many vectors
  bool left = false;                                            ///< x A = 0 in place of A x = 0
};

// Passing the last copy of a matrix, with std::move, lets these work in its memory.

Outcome<std::size_t> rank(Matrix a, const MatrixOptions& options = {}, const Context& context = {});
Outcome<Scalar> determinant(Matrix a, const MatrixOptions& options = {}, const Context& context = {});
/// The reduced row echelon form, of the same shape.
Outcome<Matrix> echelon(Matrix a, const MatrixOptions& options = {}, const Context& context = {});
/// None if it is singular.
Outcome<Matrix> inverse(Matrix a, const MatrixOptions& options = {}, const Context& context = {});
/// A basis, as rows.
Outcome<Matrix> kernel(Matrix a, const KernelOptions& options = {}, const Context& context = {});
/// One x with A x = b, or none.
Outcome<std::vector<Scalar>> solve(Matrix a, const std::vector<Scalar>& b, const MatrixOptions& options = {},
                                   const Context& context = {});
/// Monic.
Outcome<Polynomial> minimal_polynomial(Matrix a, const MatrixOptions& options = {},
                                       const Context& context = {});

}  // namespace crible
