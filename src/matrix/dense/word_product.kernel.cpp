// The matrix product modulo a prime below 2^50. A tile of exact sums stays in registers, each as a low
// and a high word, and is reduced once in kDepth terms. Winograd's identity
//
//   a0 b0 + a1 b1 = (a0 + b1)(a1 + b0) - a0 a1 - b0 b1
//
// halves the multiplications, since the last two terms belong to a row and to a column; the additions
// that it costs run on ports that the multiplier leaves idle. IFMA gives the halves of a product
// directly, and AVX2 gets them from two fused multiply-adds. Small primes need no high word.
#include "matrix/dense/kernels.hpp"
#include "simd/residues.hpp"

namespace crible::CRIBLE_TARGET {
namespace {

// A strip of a stays in the first cache, and kDepth x kWidth entries of b in the second.
constexpr size_t kRows = 1024, kDepth = 256, kWidth = 128;

#if defined(CRIBLE_TARGET_AVX512)
constexpr size_t kTileRows = 4, kTileVectors = 2, kStrassenFrom = 1000;
#elif defined(CRIBLE_TARGET_AVX2)
constexpr size_t kTileRows = 2, kTileVectors = 2, kStrassenFrom = 360;
#else
constexpr size_t kTileRows = 2, kTileVectors = 2, kStrassenFrom = 256;
#endif
constexpr size_t kTileColumns = kTileVectors * Words::kLanes, kSums = kTileRows * kTileVectors;

#ifdef CRIBLE_TARGET_AVX2

constexpr unsigned kLowBits = 51;
constexpr u64 kSmallBound = u64{1} << 27;

// Adding 2^103 rounds a product to a multiple of 2^51, and adding 3 * 2^51 fixes the exponent of the
// rest. Both can then be summed as integers, with an excess that is known in advance.
constexpr u64 kLowExcess = __builtin_bit_cast(u64, 0x1p52),
              kHighExcess = __builtin_bit_cast(u64, 0x1p103) + 1;

u64 as_double(i64 x) { return __builtin_bit_cast(u64, static_cast<double>(x)); }

template <bool Small>
CRIBLE_INLINE void add_pair(Words& low, Words& high, Words a0, Words a1, Words b0, Words b1) {
  if constexpr (Small) {
    low = low + mul_halves(a0 + b1, a1 + b0);
  } else {
    const __m256d x = as_doubles(a0) + as_doubles(b1), y = as_doubles(a1) + as_doubles(b0);
    const __m256d rounded = _mm256_fmadd_pd(x, y, _mm256_set1_pd(0x1p103));
    high = high + as_words(rounded);
    low = low + as_words(_mm256_fmadd_pd(x, y, _mm256_set1_pd(0x1p103 + 0x3p51) - rounded));
  }
}

struct Constant {
  Words value, quotient;
  Constant(u64 c, u64 p) {
    const i64 centred = static_cast<i64>(c > p / 2 ? c - p : c);
    value = Words::all(as_double(centred));
    quotient = as_words(as_doubles(value) / as_doubles(Words::all(as_double(static_cast<i64>(p)))));
  }
};

#else

constexpr unsigned kLowBits = 52;
constexpr u64 kSmallBound = u64{1} << 25;
constexpr u64 kLowExcess = 0, kHighExcess = 0;

template <bool Small>
CRIBLE_INLINE void add_pair(Words& low, Words& high, Words a0, Words a1, Words b0, Words b1) {
  const Words x = a0 + b1, y = a1 + b0;
  low = add_low(low, x, y);
  if constexpr (!Small) high = add_high(high, x, y);
}

struct Constant {
  Words value, quotient;
  Constant(u64 c, u64 p)
      : value(Words::all(c)), quotient(Words::all(static_cast<u64>((u128{c} << 52) / p))) {}
};

#endif

constexpr u64 kLowMask = (u64{1} << kLowBits) - 1;

class Reducer {
 public:
  explicit Reducer(u64 p)
      : residues_(p),
        p_(Words::all(p)),
        powers_{{1, p}, {(kLowMask + 1) % p, p}, {static_cast<u64>((u128{1} << 2 * kLowBits) % p), p}} {}

  /// c - (low + high 2^kLowBits), reduced.
  template <bool Small>
  CRIBLE_INLINE Words subtract(Words c, Words low, Words high) const {
    high = Small ? low >> kLowBits : high + (low >> kLowBits);
    Words sum = residues_.reduce(residues_.add(digit(low, 0), digit(high, 1)));
    if constexpr (!Small) sum = residues_.reduce(residues_.add(sum, digit(high >> kLowBits, 2)));
    return raised(raised(c - residues_.to_integer(sum)) - p_);
  }

 private:
  CRIBLE_INLINE Words digit(Words x, size_t place) const {
    x = x & Words::all(kLowMask);
    return residues_.scale(kFloatResidues ? residues_.from_signed(x) : x, powers_[place].value,
                           powers_[place].quotient);
  }
  // Adds p if negative.
  CRIBLE_INLINE Words raised(Words x) const { return x + (p_ & (Words::all(0) - (x >> 63))); }

  Residues residues_;
  Words p_;
  Constant powers_[3];
};

size_t least(size_t a, size_t b) { return a < b ? a : b; }

// Packs `count` lines (rows of a or columns of b), padded to Lines, term by term. They are preceded by
// the low and the high words that each line adds to its sums; the low ones are positive.
template <bool Small, size_t Lines>
CRIBLE_INLINE void pack(const u64* from, size_t line_step, size_t term_step, size_t count, size_t depth,
                        bool with_excess, u64* to) {
  const size_t pairs = (depth + 1) / 2;
  const auto packed = [](u64 x) {
#ifdef CRIBLE_TARGET_AVX2
    if (!Small) return as_double(static_cast<i64>(x));
#endif
    return x;
  };
  if (count < Lines) __builtin_memset(to, 0, 2 * (pairs + 1) * Lines * sizeof(u64));
  for (size_t line = 0; line < count; ++line, from += line_step, ++to) {
    u128 sum = 0;
    for (size_t k = 0; k < pairs; ++k) {
      const u64 x = from[2 * k * term_step], y = 2 * k + 1 < depth ? from[(2 * k + 1) * term_step] : 0;
      sum += u128{x} * y;
      to[(2 * k + 2) * Lines] = packed(x);
      to[(2 * k + 3) * Lines] = packed(y);
    }
    const u64 low = static_cast<u64>(sum), steps = with_excess ? pairs : 0;
    to[0] = Small ? -low : kLowMask + 1 - (low & kLowMask) - steps * kLowExcess;
    to[Lines] = ~static_cast<u64>(sum >> kLowBits) - steps * kHighExcess;
  }
}

// Apart from the reduction, whose constants would crowd the sums out of the registers.
template <bool Small>
[[gnu::noinline]] void sum_tile(const u64* a, const u64* b, size_t pairs, u64* sums) {
  Words low[kSums], high[kSums];
#pragma GCC unroll 8
  for (size_t s = 0; s < kSums; ++s) {
    const size_t i = s / kTileVectors, j = s % kTileVectors;
    low[s] = Words::all(a[i]) + load_at(b, j);
    high[s] = Words::all(a[kTileRows + i]) + load_at(b, kTileVectors + j);
  }
  do {
    a += 2 * kTileRows;
    b += 2 * kTileColumns;
#pragma GCC unroll 8
    for (size_t s = 0; s < kSums; ++s) {
      const size_t i = s / kTileVectors, j = s % kTileVectors;
      add_pair<Small>(low[s], high[s], Words::all(a[i]), Words::all(a[kTileRows + i]), load_at(b, j),
                      load_at(b, kTileVectors + j));
    }
  } while (--pairs != 0);
#pragma GCC unroll 8
  for (size_t s = 0; s < kSums; ++s) {
    store_at(sums, 2 * s, low[s]);
    store_at(sums, 2 * s + 1, high[s]);
  }
}

template <bool Small>
[[gnu::noinline]] void subtract_tile(u64* c, size_t stride, const u64* a, const u64* b, size_t pairs,
                                     const Reducer& reducer) {
  const auto place = [&](size_t s) {
    return c + s / kTileVectors * stride + s % kTileVectors * Words::kLanes;
  };
  for (size_t s = 0; s < kSums; ++s) __builtin_prefetch(place(s), 1);
  alignas(64) u64 sums[2 * kSums * Words::kLanes];
  sum_tile<Small>(a, b, pairs, sums);
#pragma GCC unroll 8
  for (size_t s = 0; s < kSums; ++s)
    reducer.subtract<Small>(Words::load(place(s)), load_at(sums, 2 * s), load_at(sums, 2 * s + 1))
        .store(place(s));
}

template <bool Small>
void subtract_packed(Block<u64> c, Block<const u64> a, Block<const u64> b, u64 p, u64* scratch) {
  const Reducer reducer(p);
  const size_t pairs = (b.rows + 1) / 2, line = 2 * pairs + 2;
  u64* const strips = scratch + kWidth * (kDepth + 2);
  for (size_t i = 0; i < c.rows; i += kTileRows)
    pack<Small, kTileRows>(a[i], a.stride, 1, least(kTileRows, c.rows - i), b.rows, true, strips + i * line);
  for (size_t left = 0; left < c.width; left += kWidth) {
    const size_t width = least(kWidth, c.width - left);
    for (size_t j = 0; j < width; j += kTileColumns) {
      pack<Small, kTileColumns>(b.data + left + j, 1, b.stride, least(kTileColumns, width - j), b.rows, false,
                                scratch + j * line);
    }
    for (size_t i = 0; i < c.rows; i += kTileRows) {
      for (size_t j = 0; j < width; j += kTileColumns) {
        const size_t rows = least(kTileRows, c.rows - i),
                     bytes = least(kTileColumns, width - j) * sizeof(u64);
        if (rows == kTileRows && j + kTileColumns <= width) {
          subtract_tile<Small>(c[i] + left + j, c.stride, strips + i * line, scratch + j * line, pairs,
                               reducer);
          continue;
        }
        u64 edge[kTileRows * kTileColumns] = {};
        for (size_t r = 0; r < rows; ++r)
          __builtin_memcpy(edge + r * kTileColumns, c[i + r] + left + j, bytes);
        subtract_tile<Small>(edge, kTileColumns, strips + i * line, scratch + j * line, pairs, reducer);
        for (size_t r = 0; r < rows; ++r)
          __builtin_memcpy(c[i + r] + left + j, edge + r * kTileColumns, bytes);
      }
    }
  }
}

void subtract_product(Block<u64> c, Block<const u64> a, Block<const u64> b, u64 p, u64* scratch) {
  (p < kSmallBound ? subtract_packed<true> : subtract_packed<false>)(c, a, b, p, scratch);
}

void combine(u64* to, const u64* a, const u64* b, size_t count, u64 p, bool subtract) {
  for (size_t i = 0; i < count; ++i) {
    const u64 x = a[i], y = subtract ? b[i] : p - b[i];
    to[i] = x - y + (p & -static_cast<u64>(x < y));
  }
}

constexpr size_t kScratchWords = (kRows + kWidth) * (kDepth + 2);

}  // namespace

const ProductKernel word_product_kernel = {subtract_product, combine,       kRows,
                                           kDepth,           kScratchWords, kStrassenFrom};

}  // namespace crible::CRIBLE_TARGET
