// The generator step of block Wiedemann: recurrences of a sequence of matrices, in subquadratic time.
//
// For a matrix S of power series, the rows g with g S = 0 modulo x^order have a basis of least degrees.
// A basis for half the order, times a basis for what that leaves of S, is one for the whole order.
// Short orders are done a coefficient at a time, by elimination.
#pragma once

#include "matrix/black_box.hpp"
#include "poly/polynomials.hpp"

namespace crible {

template <Field F>
class ApproximantBasis {
 public:
  using Ring = Polynomials<F>;
  using Poly = PolyOf<Ring>;
  using Matrix = std::vector<std::vector<Poly>>;

  /// `degrees` are the rows' nominal degrees at the start.
  ApproximantBasis(const Ring& ring, std::vector<size_t> degrees, const Job& job)
      : ring_(ring), job_(job), degrees_(std::move(degrees)) {}

  /// Both dimensions of the series are multiples of the block's width. Meaningless if the job stops.
  Matrix operator()(const Matrix& series, size_t order) {
    if (order <= kLeafOrder) return by_elimination(series, order);
    const size_t half = order / 2;
    const Matrix first = (*this)(series, half);
    if (job_.stopped()) return {};
    // Only the series' coefficients from half - deg(first) on reach the residual.
    size_t longest = 1;
    for (const auto& row : first) {
      for (const Poly& entry : row) longest = std::max(longest, ring_.length(entry));
    }
    const size_t skipped = half + 1 - longest;
    const Matrix residual =
        sliced(product(first, sliced(series, skipped, order)), half - skipped, order - skipped);
    const Matrix second = (*this)(residual, order - half);
    return job_.stopped() ? Matrix() : product(second, first);
  }

  const std::vector<size_t>& degrees() const { return degrees_; }

 private:
  using Row = BlockRow<F>;
  static constexpr size_t kWidth = Row::kWidth;
  static constexpr size_t kLeafOrder = std::same_as<F, BinaryField> ? 1024 : 64;

  Matrix sliced(Matrix a, size_t begin, size_t end) const {
    for (auto& row : a) {
      for (Poly& entry : row) entry = ring_.slice(entry, begin, end);
    }
    return a;
  }

  Matrix product(const Matrix& a, const Matrix& b) const {
    Matrix c(a.size(), std::vector<Poly>(b[0].size()));
    parallel_for(job_.threads(), a.size(), [&](size_t i) {
      for (size_t k = 0; k < b.size() && !job_.stopped(); ++k) {
        for (size_t j = 0; j < b[k].size(); ++j)
          c[i][j] = ring_.add(std::move(c[i][j]), ring_.mul(a[i][k], b[k][j]));
      }
    });
    return c;
  }

  // A row of polynomials, coefficient after coefficient.
  VectorBlock<F> flatten(const std::vector<Poly>& row, size_t order) const {
    VectorBlock<F> flat(order * row.size() / kWidth);
    for (size_t j = 0; j < row.size(); ++j) {
      for (size_t t = 0; t < order; ++t)
        flat[(t * row.size() + j) / kWidth].set(j % kWidth, ring_.coefficient(row[j], t));
    }
    return flat;
  }
  std::vector<Poly> unflatten(const VectorBlock<F>& flat, size_t columns) const {
    std::vector<Poly> row;
    Vector<F> coefficients(flat.size() * kWidth / columns);
    for (size_t j = 0; j < columns; ++j) {
      for (size_t t = 0; t < coefficients.size(); ++t)
        coefficients[t] = flat[(t * columns + j) / kWidth][j % kWidth];
      row.push_back(ring_.from(coefficients));
    }
    return row;
  }

  void add_row(VectorBlock<F>& to, const typename F::Element c, const VectorBlock<F>& from,
               size_t begin) const {
    const F field = ring_.field();
    to.resize(std::max(to.size(), from.size()));
    for (size_t k = begin, end = from.size(); k < end; ++k) to[k].add_multiple(field, c, from[k]);
  }

  // At each coefficient, rows are cleared by rows of no greater degree, and the pivots are multiplied by x.
  Matrix by_elimination(const Matrix& series, size_t order) {
    const F& field = ring_.field();
    const size_t rows = series.size(), columns = series[0].size(), stride = columns / kWidth;
    std::vector<VectorBlock<F>> residual, basis(rows, VectorBlock<F>(rows / kWidth));
    for (size_t i = 0; i < rows; ++i) {
      residual.push_back(flatten(series[i], order));
      basis[i][i / kWidth].set(i % kWidth, field.one());
    }
    struct Pivot {
      size_t row, column;
      typename F::Element factor;
    };
    std::vector<size_t> by_degree(rows);
    std::iota(by_degree.begin(), by_degree.end(), 0);
    for (size_t at = 0; at < order * stride && !job_.stopped(); at += stride) {
      std::ranges::sort(by_degree, {}, [&](size_t i) { return degrees_[i]; });
      std::vector<Pivot> pivots;
      for (const size_t i : by_degree) {
        const auto entry = [&](size_t j) { return residual[i][at + j / kWidth][j % kWidth]; };
        for (const Pivot& pivot : pivots) {
          if (is_zero(entry(pivot.column))) continue;
          const auto c = field.mul(entry(pivot.column), pivot.factor);
          add_row(residual[i], c, residual[pivot.row], at);
          add_row(basis[i], c, basis[pivot.row], 0);
        }
        size_t j = 0;
        while (j < columns && is_zero(entry(j))) ++j;
        if (j < columns) pivots.push_back({i, j, field.neg(field.inv(entry(j)))});
      }
      for (const Pivot& pivot : pivots) {
        VectorBlock<F>& row = residual[pivot.row];
        std::shift_right(row.begin() + at, row.end(), stride);
        basis[pivot.row].insert(basis[pivot.row].begin(), rows / kWidth, Row());
        ++degrees_[pivot.row];
      }
    }
    Matrix result;
    for (const VectorBlock<F>& row : basis) result.push_back(unflatten(row, rows));
    return result;
  }

  const Ring& ring_;
  const Job& job_;
  std::vector<size_t> degrees_;
};

}  // namespace crible
