#include "matrix/sparse_f2.hpp"

#include <algorithm>
#include <numeric>

namespace crible {

SparseF2 SparseF2::transposed() const {
  SparseF2 result(rows());
  result.starts_.assign(columns_ + 1, 0);
  for (const u32 column : entries_) ++result.starts_[column + 1];
  std::partial_sum(result.starts_.begin(), result.starts_.end(), result.starts_.begin());
  result.entries_.resize(ones());
  std::vector<size_t> next = result.starts_;
  for (size_t i = 0; i < rows(); ++i) {
    for (const u32 column : row(i)) result.entries_[next[column]++] = static_cast<u32>(i);
  }
  return result;
}

SparseF2 SparseF2::select_rows(std::span<const u32> rows) const {
  SparseF2 result(columns_);
  size_t total = 0;
  for (const u32 i : rows) total += row(i).size();
  result.entries_.reserve(total);
  result.starts_.reserve(rows.size() + 1);
  for (const u32 i : rows) result.add_row(row(i));
  return result;
}

std::vector<u32> SparseF2::rows_by_weight() const {
  size_t heaviest = 0;
  for (size_t i = 0; i < rows(); ++i) heaviest = std::max(heaviest, row(i).size());
  std::vector<u32> next(heaviest + 2), order(rows());
  for (size_t i = 0; i < rows(); ++i) ++next[row(i).size() + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  for (size_t i = 0; i < rows(); ++i) order[next[row(i).size()]++] = static_cast<u32>(i);
  return order;
}

void SparseF2::multiply(const u64* in, u64* out, size_t begin, size_t end) const {
  const u32* entry = entries_.data() + starts_[begin];
  for (size_t i = begin; i < end; ++i) {
    const u32* const stop = entries_.data() + starts_[i + 1];
    u64 even = 0, odd = 0;
    for (; stop - entry >= 4; entry += 4) {
      even ^= in[entry[0]] ^ in[entry[2]];
      odd ^= in[entry[1]] ^ in[entry[3]];
    }
    for (; entry != stop; ++entry) even ^= in[*entry];
    out[i] = even ^ odd;
  }
}

void keep_odd(std::vector<u32>& values) {
  std::ranges::sort(values);
  size_t kept = 0;
  for (const u32 value : values) {
    if (kept != 0 && values[kept - 1] == value) {
      --kept;
    } else {
      values[kept++] = value;
    }
  }
  values.resize(kept);
}

}  // namespace crible
