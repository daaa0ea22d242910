// The matrix product over F2.
//
// With AVX-512, GFNI multiplies eight pairs of 8 x 8 matrices in one instruction. Both factors are
// repacked, in squares of 64 x 64 bits, so that a tile of the result stays in registers along the whole
// inner dimension.
//
// Elsewhere it is the method of the Four Russians: a byte of a selects one of the 256 sums of eight rows
// of b. The sums are one cache line wide, so the eight tables for a word of a fit in the second cache
// while a strip of c streams past them.
#include "matrix/dense/kernels.hpp"
#include "simd/words.hpp"

namespace crible::CRIBLE_TARGET {
namespace {

size_t least(size_t a, size_t b) { return a < b ? a : b; }

#ifdef CRIBLE_TARGET_AVX512

// A tile is 64 rows by kTile words; kLeft and kRight are the packed sizes for a word of depth. A strip of
// a, kDepth words deep, stays in the first cache, and kDepth x kWidth squares of b stay in the second.
constexpr size_t kTile = 2, kLeft = 64, kRight = 64 * kTile, kRows = 4096, kDepth = 32, kWidth = 16;
constexpr size_t kLeftWords = kRows / 64 * kDepth * kLeft,
                 kScratchWords = kLeftWords + kWidth / kTile * kDepth * kRight;
constexpr size_t kStrassenFrom = 12000;

// Byte j of word i goes to byte i of word j; with `flip` = 7, to byte 7 - i.
CRIBLE_INLINE __m512i transpose_bytes(__m512i x, u64 flip = 0) {
  constexpr u64 kOnes = 0x0101010101010101;
  u64 order[8];
  for (size_t j = 0; j < 8; ++j) order[j] = (0x3830282018100800 ^ (8 * flip * kOnes)) + j * kOnes;
  return _mm512_permutexvar_epi8(Words::load(order).v, x);
}

void pack_left(const u64* rows, u64* to) {
  for (size_t i = 0; i < 8; ++i) store_at(to, i, {transpose_bytes(load_at(rows, i).v)});
}

// The instruction wants column j of an 8 x 8 matrix in byte 7 - j, and can itself put it there.
void pack_right(const u64* rows, u64* to) {
  const __m512i columns = Words::all(0x0102040810204080).v;
  for (size_t i = 0; i < 8 * kTile; ++i)
    store_at(to, i, {_mm512_gf2p8affine_epi64_epi8(columns, transpose_bytes(load_at(rows, i).v, 7), 0)});
}

void multiply_tile(const u64* a, const u64* b, size_t depth, u64* to) {
  constexpr int kXorOfThree = 0x96;
  __m512i sums[8 * kTile];
#pragma GCC unroll 16
  for (__m512i& sum : sums) sum = _mm512_setzero_si512();
  for (; depth != 0; --depth, a += kLeft, b += kRight) {
#pragma GCC unroll 1
    for (size_t k = 0; k < 8; k += 2) {
#pragma GCC unroll 8
      for (size_t i = 0; i < 8; ++i) {
        const __m512i x = Words::all(a[8 * i + k]).v, y = Words::all(a[8 * i + k + 1]).v;
#pragma GCC unroll 2
        for (size_t j = 0; j < kTile; ++j) {
          sums[8 * j + i] = _mm512_ternarylogic_epi64(
              sums[8 * j + i], _mm512_gf2p8affine_epi64_epi8(x, load_at(b, 8 * j + k).v, 0),
              _mm512_gf2p8affine_epi64_epi8(y, load_at(b, 8 * j + k + 1).v, 0), kXorOfThree);
        }
      }
    }
  }
#pragma GCC unroll 16
  for (size_t i = 0; i < 8 * kTile; ++i) store_at(to, i, {transpose_bytes(sums[i])});
}

// Copies `width` words of the 64 rows from `top`, with zeros past the last row, word by word.
void gather(Block<const u64> from, size_t top, size_t left, size_t width, u64* to) {
  const size_t rows = least(64, from.rows - top);
  if (rows < 64) __builtin_memset(to, 0, 64 * width * sizeof(u64));
  for (size_t i = 0; i < rows; ++i) {
    const u64* const row = from[top + i] + left;
    if (top + i + 16 < from.rows) __builtin_prefetch(row + 16 * from.stride);
    for (size_t j = 0; j < width; ++j) to[64 * j + i] = row[j];
  }
}

void subtract_product(Block<u64> c, Block<const u64> a, Block<const u64> b, u64 /*p*/, u64* scratch) {
  static_assert(kWidth <= kDepth && kWidth % kTile == 0);
  const size_t depth = (b.rows + 63) / 64;
  u64* const right = scratch + kLeftWords;
  alignas(64) u64 words[64 * kDepth];
  for (size_t top = 0; top < c.rows; top += 64) {
    gather(a, top, 0, depth, words);
    for (size_t k = 0; k < depth; ++k) pack_left(words + 64 * k, scratch + (top / 64 * depth + k) * kLeft);
  }
  for (size_t left = 0; left < c.width; left += kWidth) {
    const size_t width = least(kWidth, c.width - left), tiles = (width + kTile - 1) / kTile;
    __builtin_memset(words + 64 * width, 0, 64 * (tiles * kTile - width) * sizeof(u64));
    for (size_t k = 0; k < depth; ++k) {
      gather(b, 64 * k, left, width, words);
      for (size_t t = 0; t < tiles; ++t) pack_right(words + 64 * kTile * t, right + (t * depth + k) * kRight);
    }
    for (size_t top = 0; top < c.rows; top += 64) {
      const size_t rows = least(64, c.rows - top);
      for (size_t t = 0; t < tiles; ++t) {
        for (size_t i = t; i < rows; i += tiles) {
          __builtin_prefetch(c[top + i] + left, 1, 2);
          __builtin_prefetch(c[top + i] + left + width - 1, 1, 2);
        }
        multiply_tile(scratch + top / 64 * depth * kLeft, right + t * depth * kRight, depth,
                      words + 64 * kTile * t);
      }
      for (size_t i = 0; i < rows; ++i) {
        u64* const row = c[top + i] + left;
        if (width == kWidth) {
          for (size_t j = 0; j < kWidth; ++j) row[j] ^= words[64 * j + i];
        } else {
          for (size_t j = 0; j < width; ++j) row[j] ^= words[64 * j + i];
        }
      }
    }
  }
}

#else

// The more rows, the less the tables cost each.
constexpr size_t kRows = 8192, kDepth = 32, kWidth = 8, kTableWords = 8 * 256 * kWidth;
constexpr size_t kScratchWords = kTableWords + kRows * (kWidth + kDepth);
constexpr size_t kStrassenFrom = 6000;
/// With fewer rows than this, tables of 16 sums are faster.
constexpr size_t kByteTablesFrom = 256;

template <size_t Width>
struct Line {
  static constexpr size_t kPartWords = Width < 2 ? 1 : Width < 4 || kIsa == Isa::portable ? 2 : 4;
  static constexpr size_t kParts = Width / kPartWords;
  // NOLINTNEXTLINE(modernize-use-using): GCC drops a dependent vector size from an alias
  typedef u64 Part __attribute__((vector_size(8 * kPartWords), may_alias));
  Part parts[kParts];

  /// The first `count` words, then zeros.
  static Line load(const u64* from, size_t count) {
    Line line{};
    if (count == Width) {
      __builtin_memcpy(&line, from, sizeof line);
    } else {
      __builtin_memcpy(&line, from, count * sizeof(u64));
    }
    return line;
  }
  Line operator^(const Line& other) const {
    Line sum;
#pragma GCC unroll 4
    for (size_t i = 0; i < kParts; ++i) sum.parts[i] = parts[i] ^ other.parts[i];
    return sum;
  }
};

// For a strip of c and b at most Width words wide. `a` holds a word of every row, then the next word.
template <size_t Width, size_t Bits>
void subtract_strip(Block<u64> c, const u64* a, Block<const u64> b, u64* scratch) {
  constexpr size_t kTables = 64 / Bits, kEntries = size_t{1} << Bits, kAhead = 16;
  using Sum = Line<Width>;
  auto* const tables = reinterpret_cast<Sum*>(scratch);
  auto* const sums = reinterpret_cast<Sum*>(scratch + kTableWords);
  for (size_t i = 0; i < c.rows; ++i) sums[i] = {};
  for (size_t top = 0; top < b.rows; top += 64, a += c.rows) {
    for (size_t k = 0; k < 64; ++k) {
      if (top + k + 64 < b.rows) __builtin_prefetch(b[top + k + 64], 0, 2);
      const Sum row = top + k < b.rows ? Sum::load(b[top + k], c.width) : Sum{};
      Sum* const table = tables + k / Bits * kEntries;
      const size_t filled = size_t{1} << k % Bits;
      table[0] = {};
      for (size_t e = 0; e < filled; ++e) table[filled + e] = table[e] ^ row;
    }
    const auto total = [&](size_t i) {
      const u64 word = a[i];
      Sum sum = sums[i];
#pragma GCC unroll 16
      for (size_t t = 0; t < kTables; ++t) sum = sum ^ tables[t * kEntries + (word >> t * Bits) % kEntries];
      return sum;
    };
    if (top + 64 < b.rows) {
      for (size_t i = 0; i < c.rows; ++i) sums[i] = total(i);
      continue;
    }
    for (size_t i = 0; i < c.rows; ++i) {
      if (i + kAhead < c.rows) __builtin_prefetch(c[i + kAhead] + c.width - 1, 1);
      const Sum sum = total(i) ^ Sum::load(c[i], c.width);
      if (c.width == Width) {
        __builtin_memcpy(c[i], &sum, sizeof sum);
      } else {
        __builtin_memcpy(c[i], &sum, c.width * sizeof(u64));
      }
    }
  }
}

template <size_t Bits>
auto strip_for(size_t width) {
  if (width > 2) return width > 4 ? subtract_strip<8, Bits> : subtract_strip<4, Bits>;
  return width > 1 ? subtract_strip<2, Bits> : subtract_strip<1, Bits>;
}

void subtract_product(Block<u64> c, Block<const u64> a, Block<const u64> b, u64 /*p*/, u64* scratch) {
  u64* const words = scratch + kTableWords + c.rows * kWidth;
  const size_t depth = (b.rows + 63) / 64;
  for (size_t top = 0; top < c.rows; top += 8) {
    const size_t rows = least(8, c.rows - top);
    for (size_t k = 0; k < depth; ++k) {
      if (top + 24 <= c.rows) __builtin_prefetch(a[top + 16 + k % 8] + k);
      for (size_t i = top; i < top + rows; ++i) words[k * c.rows + i] = a[i][k];
    }
  }
  for (size_t left = 0; left < c.width; left += kWidth) {
    const size_t width = least(kWidth, c.width - left);
    (c.rows < kByteTablesFrom ? strip_for<4>(width) : strip_for<8>(width))(
        {c.data + left, c.stride, c.rows, width}, words, {b.data + left, b.stride, b.rows, width}, scratch);
  }
}

#endif

void combine(u64* to, const u64* a, const u64* b, size_t count, u64 /*p*/, bool /*subtract*/) {
  for (size_t i = 0; i < count; ++i) to[i] = a[i] ^ b[i];
}

}  // namespace

const ProductKernel binary_product_kernel = {subtract_product, combine,       kRows,
                                             64 * kDepth,      kScratchWords, kStrassenFrom};

}  // namespace crible::CRIBLE_TARGET
