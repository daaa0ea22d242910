// A sparse matrix over any field, stored row by row.
#pragma once

#include <algorithm>
#include <numeric>
#include <span>

#include "field/field.hpp"

namespace crible {

template <Field F>
struct SparseMatrix {
  using Element = typename F::Element;

  size_t columns = 0;
  std::vector<size_t> starts = {0};  ///< row i holds the entries from starts[i] up to starts[i + 1]
  std::vector<u32> indices;          ///< their columns: distinct within a row, in any order
  Vector<F> values;                  ///< none is zero

  size_t rows() const { return starts.size() - 1; }
  size_t nonzeros() const { return indices.size(); }
  std::span<const u32> row(size_t i) const { return {indices.data() + starts[i], starts[i + 1] - starts[i]}; }

  /// Adds an entry to the row being built, unless it is zero.
  void push(size_t column, Element value) {
    if (is_zero(value)) return;
    indices.push_back(static_cast<u32>(column));
    values.push_back(std::move(value));
  }
  void end_row() { starts.push_back(indices.size()); }

  SparseMatrix transposed() const {
    SparseMatrix result{rows(), std::vector<size_t>(columns + 1), std::vector<u32>(nonzeros()),
                        Vector<F>(nonzeros())};
    for (const u32 column : indices) ++result.starts[column + 1];
    std::partial_sum(result.starts.begin(), result.starts.end(), result.starts.begin());
    std::vector<size_t> next = result.starts;
    for (size_t i = 0; i < rows(); ++i) {
      for (size_t k = starts[i]; k < starts[i + 1]; ++k) {
        const size_t to = next[indices[k]]++;
        result.indices[to] = static_cast<u32>(i);
        result.values[to] = values[k];
      }
    }
    return result;
  }

  /// Row i times x.
  Element dot(const F& field, size_t i, const Element* x) const {
    if constexpr (requires { field.word_terms(); }) {
      if (starts[i + 1] - starts[i] <= field.word_terms()) {
        u64 word = 0;
        size_t k = starts[i];
        const auto term = [&](size_t at) { return values[at] * x[indices[at]]; };
        for (; k + 4 <= starts[i + 1]; k += 4) word += term(k) + term(k + 1) + term(k + 2) + term(k + 3);
        for (; k < starts[i + 1]; ++k) word += term(k);
        return field.from_word(word);
      }
    }
    typename F::Sum sum{};
    for (size_t k = starts[i], end = starts[i + 1]; k < end; ++k)
      field.accumulate(sum, values[k], x[indices[k]]);
    return field.reduce(sum);
  }
  Vector<F> times(const F& field, const Vector<F>& x) const {
    Vector<F> y(rows());
    for (size_t i = 0; i < y.size(); ++i) y[i] = dot(field, i, x.data());
    return y;
  }
};

/// The answer to A x = b.
template <Field F>
struct Solution {
  bool exists = false;
  /// x; or, if there is none, a certificate y with y A = 0 and y b != 0.
  Vector<F> values;
};

}  // namespace crible
