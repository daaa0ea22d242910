#include "matrix/product_f2.hpp"

#include <algorithm>

#include "core/parallel.hpp"

namespace crible {
namespace {

// Below this many ones a thread costs more to wake than it saves.
constexpr size_t kOnesPerThread = 40'000;
constexpr size_t kStripsFromColumns = 48'000;
// A strip's entry holds the row in this many bits and the column in the rest.
constexpr u32 kRowBits = 11;

void multiply_strip(const std::vector<u32>& entries, const u64* __restrict in, u64* __restrict out) {
#pragma GCC unroll 8
  for (const u32 entry : entries) out[entry % (1 << kRowBits)] ^= in[entry >> kRowBits];
}

}  // namespace

ProductF2::ProductF2(SparseF2 matrix, unsigned threads)
    : threads_(static_cast<unsigned>(std::clamp<size_t>(matrix.ones() / kOnesPerThread, 1, threads))),
      cuts_{0} {
  const bool strips = matrix.columns() >= kStripsFromColumns && matrix.columns() >> (32 - kRowBits) == 0;
  const size_t share = (matrix.ones() + 4 * matrix.rows()) / (threads_ == 1 ? 1 : 4 * threads_);
  for (size_t i = 0, weight = 0; i < matrix.rows(); ++i) {
    weight += matrix.row(i).size() + 4;
    if (weight < share && i + 1 < matrix.rows() && !(strips && (i + 1 - cuts_.back()) >> kRowBits != 0))
      continue;
    cuts_.push_back(i + 1);
    weight = 0;
  }
  if (!strips) {
    matrix_ = std::move(matrix);
    return;
  }
  strips_.resize(cuts_.size() - 1);
  parallel_for(threads_, strips_.size(), [&](size_t s) {
    // A counting sort on the input's cache line.
    std::vector<u32> next(matrix.columns() / 8 + 2);
    for (size_t i = cuts_[s]; i < cuts_[s + 1]; ++i) {
      for (const u32 column : matrix.row(i)) ++next[column / 8 + 1];
    }
    for (size_t line = 1; line < next.size(); ++line) next[line] += next[line - 1];
    strips_[s].resize(next.back());
    for (size_t i = cuts_[s]; i < cuts_[s + 1]; ++i) {
      for (const u32 column : matrix.row(i))
        strips_[s][next[column / 8]++] = column << kRowBits | static_cast<u32>(i - cuts_[s]);
    }
  });
}

void ProductF2::operator()(const u64* in, u64* out) const {
  parallel_for(threads_, cuts_.size() - 1, [&](size_t s) {
    if (strips_.empty()) return matrix_.multiply(in, out, cuts_[s], cuts_[s + 1]);
    std::fill(out + cuts_[s], out + cuts_[s + 1], 0);
    multiply_strip(strips_[s], in, out + cuts_[s]);
  });
}

}  // namespace crible
