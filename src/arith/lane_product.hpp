// The Montgomery product a * b / R in every lane, by product scanning. For kernels only.
//
// Columns are summed a block at a time, so that their sums stay in registers and each loaded limb
// serves the whole block. Only the triangle at the end of a low block waits for new quotient limbs,
// and the processor overlaps it with the next block's a * b, which does not. The shortest products
// are little but that triangle, so they take several vectors in step.
//
// The one text serves twice: with a limb count known at compile time every loop is unrolled, and
// otherwise the full rows of each block are a loop between two unrolled triangles.
#pragma once

#include <utility>

#include "arith/lane_kernels.hpp"
#include "simd/columns.hpp"

#define CRIBLE_UNROLLED _Pragma("GCC unroll 8")

namespace crible::CRIBLE_TARGET {

/// kLimbs is 0 for a count known only at run time, and kRest is that count modulo the block size.
/// kWays vectors go in step.
template <size_t kLimbs, size_t kRest, size_t kWays, bool kSquare, bool kSpecial>
class LaneProduct {
 public:
  /// Does vectors `begin` to `end` - 1 of the elements.
  CRIBLE_INLINE static void run(u64* r, const u64* a, const u64* b, const LaneModuli& moduli, size_t begin,
                                size_t end) {
    const size_t limbs = kLimbs != 0 ? kLimbs : moduli.limbs, step = limbs * Words::kLanes;
    const u64 *n = moduli.n, *inverse = moduli.inverse;
    alignas(64) u64 quotient[kWays * kLimbs * Words::kLanes + 1];
    for (size_t v = begin; v < end; v += kWays) {
      LaneProduct product(limbs, moduli);
      product.r_ = r + v * step;
      product.a_ = a + v * step;
      product.b_ = b + v * step;
      product.n_ = n + v * step;
      product.inverse_ = inverse + v * Words::kLanes;
      product.q_ = kLimbs != 0 ? quotient : moduli.scratch;
      product.all_blocks();
    }
  }

 private:
  static constexpr size_t kBlock = kColumnBlock;

  /// One column in each of the vectors.
  struct Sum {
    Column way[kWays];

    /// Adds x[i] * y[j].
    CRIBLE_INLINE void add(const u64* x, size_t i, const u64* y, size_t j) {
      CRIBLE_UNROLLED
      for (size_t w = 0; w < kWays; ++w)
        way[w].add_product(load_at(x, w * kLimbs + i), load_at(y, w * kLimbs + j));
    }
  };

  CRIBLE_INLINE LaneProduct(size_t limbs, const LaneModuli& moduli)
      : limbs_(limbs), radix_(limb_width(limbs)) {
    CRIBLE_UNROLLED
    for (size_t w = 0; w < kWays; ++w) carry_[w] = radix_.no_carry();
    if constexpr (kSpecial) {
      top_index_ = moduli.exponent / limb_width(limbs);
      top_ = Words::all(u64{1} << (moduli.exponent % limb_width(limbs)));
      plus_ = moduli.plus;
    }
  }

  // The low half starts with the short block, and the high half ends with it.
  CRIBLE_INLINE void all_blocks() {
    if constexpr (kRest != 0) low_block<kRest>(0);
    if constexpr (kLimbs != 0) {
      unrolled_blocks(std::make_index_sequence<kLimbs / kBlock>());
    } else {
      for (size_t k = 0; k + kRest < limbs_; k += kBlock) low_block<kBlock>(kRest + k);
      for (size_t k = 0; k + kRest < limbs_; k += kBlock) high_block<kBlock>(limbs_ + k);
    }
    if constexpr (kRest != 0) high_block<kRest>(2 * limbs_ - kRest);
  }

  template <size_t... kIndex>
  CRIBLE_INLINE void unrolled_blocks(std::index_sequence<kIndex...> /*blocks*/) {
    (low_block<kBlock>(kRest + kIndex * kBlock), ...);
    (high_block<kBlock>(kLimbs + kIndex * kBlock), ...);
  }

  /// Columns k to k + kCount - 1 of the low half, which yield the quotient.
  template <size_t kCount>
  CRIBLE_INLINE void low_block(size_t k) {
    Sum sums[kCount];
    start(sums, false);
    if constexpr (kSquare) {
      square(sums, k, 0);
    } else {
      rows(sums, a_, b_, k, 0, k + 1);
      CRIBLE_UNROLLED
      for (size_t d = 1; d < kCount; ++d) row(sums, a_, b_, k, k + d, d, kCount);
    }
    if constexpr (!kSpecial) rows(sums, q_, n_, k, 0, k);
    CRIBLE_UNROLLED
    for (size_t c = 0; c < kCount; ++c) {
      if constexpr (kSpecial) {
        if (k + c >= top_index_) sums[c].way[0].add_product(load_at(q_, k + c - top_index_), top_);
        store_at(q_, k + c, radix_.cancel_unit(sums[c].way[0], carry_[0], plus_));
      } else {
        CRIBLE_UNROLLED
        for (size_t w = 0; w < kWays; ++w) {
          const u64* n = n_ + w * kLimbs * Words::kLanes;
          const Words q = radix_.cancel(sums[c].way[w], carry_[w], load_at(n, 0), load_at(inverse_, w));
          store_at(q_, w * kLimbs + k + c, q);
          CRIBLE_UNROLLED
          for (size_t d = c + 1; d < kCount; ++d) sums[d].way[w].add_product(q, load_at(n, d - c));
        }
      }
    }
  }

  /// Columns of the high half, which yield the result. No limb of a or b is read after the same limb
  /// of r is written, so they may be one element.
  template <size_t kCount>
  CRIBLE_INLINE void high_block(size_t k) {
    Sum sums[kCount];
    start(sums, true);
    const size_t first = k + kCount - limbs_;  // the first row that reaches every column
    if constexpr (kSquare) {
      CRIBLE_UNROLLED
      for (size_t d = 1; d < kCount; ++d) {
        const size_t i = first - kCount + d;
        CRIBLE_UNROLLED
        for (size_t c = 0; c < d; ++c) {
          if (2 * i < k + c) sums[c].add(a_, i, a_, k + c - i);
        }
      }
      square(sums, k, first);
    } else {
      high_rows(sums, a_, b_, k);
    }
    if constexpr (!kSpecial) high_rows(sums, q_, n_, k);
    CRIBLE_UNROLLED
    for (size_t c = 0; c < kCount; ++c) {
      if constexpr (kSpecial) {
        if (k + c - top_index_ < limbs_) sums[c].way[0].add_product(load_at(q_, k + c - top_index_), top_);
      }
      const bool last = c + 1 == kCount && k + kCount == 2 * limbs_;
      CRIBLE_UNROLLED
      for (size_t w = 0; w < kWays; ++w) {
        store_at(r_, w * kLimbs + k + c - limbs_,
                 last ? radix_.last(carry_[w]) : radix_.emit(sums[c].way[w], carry_[w]));
      }
    }
  }

  template <size_t kCount>
  CRIBLE_INLINE void start(Sum (&sums)[kCount], bool emits) {
    CRIBLE_UNROLLED
    for (Sum& sum : sums) {
      CRIBLE_UNROLLED
      for (Column& column : sum.way) column = radix_.start(emits, kSquare);
    }
    // Reloading a limb is cheaper than the spill that keeping it from the last block would cause.
    if constexpr (kLimbs > kBlock + 1) asm("" : "+r"(a_), "+r"(b_), "+r"(n_), "+r"(q_));
  }

  /// Adds x[i] * y[k + c - i] to the columns c in [begin, end).
  template <size_t kCount>
  CRIBLE_INLINE static void row(Sum (&sums)[kCount], const u64* x, const u64* y, size_t k, size_t i,
                                size_t begin, size_t end) {
    CRIBLE_UNROLLED
    for (size_t c = begin; c < end; ++c) sums[c].add(x, i, y, k + c - i);
  }

  template <size_t kCount>
  CRIBLE_INLINE static void rows(Sum (&sums)[kCount], const u64* x, const u64* y, size_t k, size_t begin,
                                 size_t end) {
    if constexpr (kLimbs != 0) {
#ifndef CRIBLE_AVX512_MODEL
#pragma GCC unroll 32
#endif
      for (size_t i = begin; i < end; ++i) row(sums, x, y, k, i, 0, kCount);
    } else {
      size_t i = begin;
      for (; i + kBlock <= end; i += kBlock) {
        CRIBLE_UNROLLED
        for (size_t d = 0; d < kBlock; ++d)
          row(sums, x + i * Words::kLanes, y + (k - i) * Words::kLanes, 0, d, 0, kCount);
      }
#pragma GCC unroll 1
      for (; i < end; ++i) row(sums, x, y, k, i, 0, kCount);
    }
  }

  template <size_t kCount>
  CRIBLE_INLINE void high_rows(Sum (&sums)[kCount], const u64* x, const u64* y, size_t k) {
    CRIBLE_UNROLLED
    for (size_t d = 1; d < kCount; ++d) row(sums, x, y, k, k - limbs_ + d, 0, d);
    rows(sums, x, y, k, k + kCount - limbs_, limbs_);
  }

  /// Adds a[i] * a[j] for first <= i < j, doubles the columns, and adds the squares.
  template <size_t kCount>
  CRIBLE_INLINE void square(Sum (&sums)[kCount], size_t k, size_t first) {
    const size_t middle = (k + 1) / 2, odd = k % 2;
    rows(sums, a_, a_, k, first, middle);
    CRIBLE_UNROLLED
    for (size_t d = 0; 2 * d + 1 < kCount; ++d) {
      if (middle + d < first) continue;
      if (odd == 0) sums[2 * d + 1].add(a_, middle + d, a_, middle + d + 1);
      row(sums, a_, a_, k, middle + d, 2 * d + 2, kCount);
    }
    CRIBLE_UNROLLED
    for (size_t c = 0; c < kCount; ++c) {
      CRIBLE_UNROLLED
      for (Column& column : sums[c].way) column.twice();
      if ((c + odd) % 2 == 0) sums[c].add(a_, (k + c) / 2, a_, (k + c) / 2);
    }
  }

  size_t limbs_;
  Radix radix_;
  Radix::Carry carry_[kWays];
  u64 *r_ = nullptr, *q_ = nullptr;
  const u64 *a_ = nullptr, *b_ = nullptr, *n_ = nullptr, *inverse_ = nullptr;
  size_t top_index_ = 0;  // a special modulus is top_ * radix^top_index_ + 1 or - 1
  Words top_ = Words::all(0);
  bool plus_ = false;
};

}  // namespace crible::CRIBLE_TARGET
