// The Montgomery product a * b / R in every lane, by product scanning. For kernels only.
//
// Columns are summed a block at a time, so that their sums stay in registers and each loaded limb
// serves the whole block. Only the triangle at the end of a low block waits for new quotient limbs,
// and the processor overlaps it with the next block's a * b, which does not.
//
// The one text serves twice: with a limb count known at compile time every loop is unrolled, and
// otherwise the full rows of each block are a loop between two unrolled triangles.
#pragma once

#include <utility>

#include "arith/lane_kernels.hpp"
#include "simd/columns.hpp"

namespace crible::CRIBLE_TARGET {

/// kLimbs is 0 for a count known only at run time; kRest is that count modulo the block size.
template <size_t kLimbs, size_t kRest, bool kSquare, bool kSpecial>
class LaneProduct {
 public:
  CRIBLE_INLINE static void run(u64* r, const u64* a, const u64* b, const LaneModuli& moduli) {
    const size_t limbs = kLimbs != 0 ? kLimbs : moduli.limbs, step = limbs * Words::kLanes;
    const size_t vectors = moduli.vectors;
    const u64 *n = moduli.n, *inverse = moduli.inverse;
    alignas(64) u64 quotient[(kLimbs != 0 ? kLimbs : 1) * Words::kLanes];
    for (size_t v = 0; v < vectors; ++v) {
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

  CRIBLE_INLINE LaneProduct(size_t limbs, const LaneModuli& moduli)
      : limbs_(limbs), radix_(limb_width(limbs)), carry_(radix_.no_carry()) {
    if constexpr (kSpecial) {
      top_index_ = moduli.exponent / limb_width(limbs);
      top_ = Words::all(u64{1} << (moduli.exponent % limb_width(limbs)));
      plus_ = moduli.plus;
    }
  }

  CRIBLE_INLINE void all_blocks() {
    if constexpr (kRest != 0) low_block<kRest>(0);
    if constexpr (kLimbs != 0) {
      unrolled_blocks(std::make_index_sequence<kLimbs / kBlock>());
    } else {
      for (size_t k = kRest; k < limbs_; k += kBlock) low_block<kBlock>(k);
      for (size_t k = limbs_; k < 2 * limbs_ - kRest; k += kBlock) high_block<kBlock>(k);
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
    Column columns[kCount];
    start(columns, false);
    if constexpr (kSquare) {
      square(columns, k, 0);
    } else {
      rows(columns, a_, b_, k, 0, k + 1);
#pragma GCC unroll 8
      for (size_t d = 1; d < kCount; ++d) row(columns, a_, b_, k, k + d, d, kCount);
    }
    if constexpr (!kSpecial) rows(columns, q_, n_, k, 0, k);
#pragma GCC unroll 8
    for (size_t c = 0; c < kCount; ++c) {
      if constexpr (kSpecial) {
        if (k + c >= top_index_) columns[c].add_product(load_at(q_, k + c - top_index_), top_);
        store_at(q_, k + c, radix_.cancel_unit(columns[c], carry_, plus_));
      } else {
        const Words q = radix_.cancel(columns[c], carry_, load_at(n_, 0), Words::load(inverse_));
        store_at(q_, k + c, q);
#pragma GCC unroll 8
        for (size_t d = c + 1; d < kCount; ++d) columns[d].add_product(q, load_at(n_, d - c));
      }
    }
  }

  /// Columns of the high half, which yield the result. No limb of a or b is read after the same limb
  /// of r is written, so they may be one element.
  template <size_t kCount>
  CRIBLE_INLINE void high_block(size_t k) {
    Column columns[kCount];
    start(columns, true);
    const size_t first = k + kCount - limbs_;  // the first row that reaches every column
    if constexpr (kSquare) {
#pragma GCC unroll 8
      for (size_t d = 1; d < kCount; ++d) {
        const size_t i = first - kCount + d;
#pragma GCC unroll 8
        for (size_t c = 0; c < d; ++c) {
          if (2 * i < k + c) columns[c].add_product(load_at(a_, i), load_at(a_, k + c - i));
        }
      }
      square(columns, k, first);
    } else {
      high_rows(columns, a_, b_, k, first);
    }
    if constexpr (!kSpecial) high_rows(columns, q_, n_, k, first);
#pragma GCC unroll 8
    for (size_t c = 0; c < kCount; ++c) {
      if constexpr (kSpecial) {
        if (k + c - top_index_ < limbs_) columns[c].add_product(load_at(q_, k + c - top_index_), top_);
      }
      const bool last = c + 1 == kCount && first == limbs_;
      store_at(r_, k + c - limbs_, last ? radix_.last(carry_) : radix_.emit(columns[c], carry_));
    }
  }

  template <size_t kCount>
  CRIBLE_INLINE void start(Column (&columns)[kCount], bool emits) {
#pragma GCC unroll 8
    for (Column& column : columns) column = radix_.start(emits, kSquare);
    // Reloading a limb is cheaper than the spill that keeping it from the last block would cause.
    if constexpr (kLimbs > kBlock + 1) asm("" : "+r"(a_), "+r"(b_), "+r"(n_), "+r"(q_));
  }

  /// Adds x[i] * y[k + c - i] to the columns c in [begin, end).
  template <size_t kCount>
  CRIBLE_INLINE static void row(Column (&columns)[kCount], const u64* x, const u64* y, size_t k, size_t i,
                                size_t begin, size_t end) {
    const Words factor = load_at(x, i);
#pragma GCC unroll 8
    for (size_t c = begin; c < end; ++c) columns[c].add_product(factor, load_at(y, k + c - i));
  }

  template <size_t kCount>
  CRIBLE_INLINE static void rows(Column (&columns)[kCount], const u64* x, const u64* y, size_t k,
                                 size_t begin, size_t end) {
    if constexpr (kLimbs != 0) {
#ifndef CRIBLE_AVX512_MODEL
#pragma GCC unroll 32
#endif
      for (size_t i = begin; i < end; ++i) row(columns, x, y, k, i, 0, kCount);
    } else {
      size_t i = begin;
      for (; i + kBlock <= end; i += kBlock) {
#pragma GCC unroll 8
        for (size_t d = 0; d < kBlock; ++d)
          row(columns, x + i * Words::kLanes, y + (k - i) * Words::kLanes, 0, d, 0, kCount);
      }
#pragma GCC unroll 1
      for (; i < end; ++i) row(columns, x, y, k, i, 0, kCount);
    }
  }

  template <size_t kCount>
  CRIBLE_INLINE void high_rows(Column (&columns)[kCount], const u64* x, const u64* y, size_t k,
                               size_t first) {
#pragma GCC unroll 8
    for (size_t d = 1; d < kCount; ++d) row(columns, x, y, k, first - kCount + d, 0, d);
    rows(columns, x, y, k, first, limbs_);
  }

  /// Adds a[i] * a[j] for first <= i < j, doubles the columns, and adds the squares.
  template <size_t kCount>
  CRIBLE_INLINE void square(Column (&columns)[kCount], size_t k, size_t first) {
    const size_t middle = (k + 1) / 2, odd = k % 2;
    rows(columns, a_, a_, k, first, middle);
#pragma GCC unroll 8
    for (size_t d = 0; 2 * d + 1 < kCount; ++d) {
      if (middle + d < first) continue;
      const Words factor = load_at(a_, middle + d);
      if (odd == 0) columns[2 * d + 1].add_product(factor, load_at(a_, middle + d + 1));
#pragma GCC unroll 8
      for (size_t c = 2 * d + 2; c < kCount; ++c)
        columns[c].add_product(factor, load_at(a_, k + c - middle - d));
    }
#pragma GCC unroll 8
    for (size_t c = 0; c < kCount; ++c) {
      columns[c].twice();
      if ((c + odd) % 2 == 0) columns[c].add_product(load_at(a_, (k + c) / 2), load_at(a_, (k + c) / 2));
    }
  }

  size_t limbs_;
  Radix radix_;
  Radix::Carry carry_;
  u64 *r_ = nullptr, *q_ = nullptr;
  const u64 *a_ = nullptr, *b_ = nullptr, *n_ = nullptr, *inverse_ = nullptr;
  size_t top_index_ = 0;  // a special modulus is top_ * radix^top_index_ + 1 or - 1
  Words top_ = Words::all(0);
  bool plus_ = false;
};

}  // namespace crible::CRIBLE_TARGET
