// A sparse matrix over F2, stored row by row as the columns of its ones.
#pragma once

#include <span>
#include <vector>

#include "core/types.hpp"

namespace crible {

class SparseF2 {
 public:
  explicit SparseF2(size_t columns = 0) : columns_(columns) {}

  size_t rows() const { return starts_.size() - 1; }
  size_t columns() const { return columns_; }
  size_t ones() const { return entries_.size(); }
  std::span<const u32> row(size_t i) const {
    return {entries_.data() + starts_[i], starts_[i + 1] - starts_[i]};
  }

  /// The columns must be distinct and below columns().
  void add_row(std::span<const u32> columns) {
    entries_.insert(entries_.end(), columns.begin(), columns.end());
    starts_.push_back(entries_.size());
  }
  void add_columns(size_t count) { columns_ += count; }

  SparseF2 transposed() const;
  /// The given rows, in the given order.
  SparseF2 select_rows(std::span<const u32> rows) const;
  /// Row numbers from the lightest row to the heaviest.
  std::vector<u32> rows_by_weight() const;

  /// out[i] = the sum of in[j] over the ones of row i, for rows in [begin, end): 64 products at once.
  void multiply(const u64* in, u64* out, size_t begin, size_t end) const;

 private:
  size_t columns_;
  std::vector<size_t> starts_ = {0};
  std::vector<u32> entries_;
};

/// Sorts `values` and keeps one of each that occurs an odd number of times.
void keep_odd(std::vector<u32>& values);

}  // namespace crible
