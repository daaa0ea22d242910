// Factoring single words by the million: trial division by inverses, a primality test, and the
// vector lanes for the composites that are left. Nothing is allocated for each number.
#pragma once

#include <span>
#include <vector>

#include "core/job.hpp"

namespace crible {

/// Keeps its memory from one batch to the next.
class WordFactoring {
 public:
  /// Runs on the calling thread, and to the end even if the job stops.
  void run(std::span<const u64> numbers, const Job& job);

  /// The primes of number i, ascending and with repeats; none for 0 and 1.
  std::span<const u64> primes(size_t i) const { return {primes_.data() + rows_[i].begin, rows_[i].count}; }
  /// No less than the count of all primes of all numbers.
  size_t total() const { return used_; }

 private:
  struct Row {
    size_t begin;
    size_t count;
  };

  void place(size_t row, u64 divisor);
  void split_composites(const Job& job);

  std::vector<u64> primes_;
  size_t used_ = 0;
  std::vector<Row> rows_;
  std::vector<u64> composites_;
  std::vector<size_t> owners_;  // the row of each composite
};

/// The primes of one word, ascending and with repeats.
std::vector<u64> factor_word(u64 n, const Job& job);

}  // namespace crible
