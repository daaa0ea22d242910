// Repeated products of one sparse matrix over F2 by blocks of 64 vectors, on threads.
//
// While the input block fits the level 2 cache, rows gather from it. Beyond that the matrix is cut into
// strips whose output fits the level 1 cache, and each strip lists its ones by column: the input is
// then read in order, which the prefetcher follows, and the loop has no branch.
#pragma once

#include "matrix/sparse_f2.hpp"

namespace crible {

class ProductF2 {
 public:
  ProductF2(SparseF2 matrix, unsigned threads);

  size_t rows() const { return cuts_.back(); }
  /// How many threads are worth waking for work of this size.
  unsigned threads() const { return threads_; }
  void operator()(const u64* in, u64* out) const;

 private:
  SparseF2 matrix_;  // empty if there are strips
  unsigned threads_;
  std::vector<size_t> cuts_;
  std::vector<std::vector<u32>> strips_;
};

}  // namespace crible
