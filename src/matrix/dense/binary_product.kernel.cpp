// The matrix product over F2. Both factors are repacked, in squares of 64 x 64 bits, so that a tile of
// the result stays in registers along the whole inner dimension.
//
//   AVX-512    GFNI multiplies eight pairs of 8 x 8 matrices: 4096 bit products an instruction.
//   AVX2       The Four Russians in registers: a byte shuffle looks up 32 rows' nibbles in a table of
//              the 16 sums of four rows of b, 1024 bit products an instruction.
//   portable   The Four Russians in memory, with tables of 16 sums that are four words wide.
//
// Each gives pack_left and pack_right, which take a word of 64 rows (kTile such words on the right), and
// multiply_tile, which gives kTile words of 64 rows. A word of 64 rows is 64 consecutive u64.
#include "matrix/dense/kernels.hpp"
#include "simd/words.hpp"

namespace crible::CRIBLE_TARGET {
namespace {

// kLeft and kRight are the packed sizes. A strip of a, kDepth words deep, stays in the first cache,
// and kDepth x kWidth words of b stay in the second.
#if defined(CRIBLE_TARGET_AVX512)

constexpr size_t kTile = 2, kLeft = 64, kRight = 128, kDepth = 32, kWidth = 16, kStrassenFrom = 12000;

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

#elif defined(CRIBLE_TARGET_AVX2)

constexpr size_t kTile = 1, kLeft = 128, kRight = 256, kDepth = 16, kWidth = 8, kStrassenFrom = 4000;

// A round rotates the seven bits that number a register and a byte of its half. So four rounds take 32
// words to their eight bytes, one in each register, and three more take them back.
template <int Rounds>
CRIBLE_INLINE void interleave(__m256i (&v)[8]) {
#pragma GCC unroll 4
  for (int round = 0; round < Rounds; ++round) {
    __m256i next[8];
#pragma GCC unroll 4
    for (size_t i = 0; i < 4; ++i) {
      next[2 * i] = _mm256_unpacklo_epi8(v[i], v[i + 4]);
      next[2 * i + 1] = _mm256_unpackhi_epi8(v[i], v[i + 4]);
    }
#pragma GCC unroll 8
    for (size_t i = 0; i < 8; ++i) v[i] = next[i];
  }
}

// For each nibble, two vectors of 32 rows.
void pack_left(const u64* rows, u64* to) {
  const Words low = Words::all(0x0f0f0f0f0f0f0f0f);
  for (size_t half = 0; half < 2; ++half) {
    __m256i v[8];
    for (size_t i = 0; i < 8; ++i) v[i] = load_at(rows, 8 * half + i).v;
    interleave<4>(v);
    for (size_t i = 0; i < 8; ++i) {
      store_at(to, 4 * i + half, Words{v[i]} & low);
      store_at(to, 4 * i + 2 + half, (Words{v[i]} >> 4) & low);
    }
  }
}

// For each half of the word and each four rows, the tables of its four bytes.
void pack_right(const u64* rows, u64* to) {
  // Byte e of a selector picks byte 0 or 1 if e has that bit, and otherwise gives zero.
  constexpr u64 kOnes = 0x0101010101010101, kNone = 0x80 * kOnes;
  constexpr u64 kSelectors[4][2] = {{0x0080008000800080, 0x0080008000800080},
                                    {0x0000808000008080, 0x0000808000008080},
                                    {0x0000000080808080, 0x0000000080808080},
                                    {kNone, 0}};
  for (size_t pair = 0; pair < 4; ++pair) {
    __m256i selectors[4];
    for (size_t bit = 0; bit < 4; ++bit) {
      const u64 first = kSelectors[bit][0] + 2 * pair * kOnes, second = kSelectors[bit][1] + 2 * pair * kOnes;
      selectors[bit] = _mm256_setr_epi64x(first, second, first + kOnes, second + kOnes);
    }
    for (size_t k = 0; k < 16; ++k) {
      __m256i table = _mm256_setzero_si256();
      for (size_t bit = 0; bit < 4; ++bit)
        table ^= _mm256_shuffle_epi8(Words::all(rows[4 * k + bit]).v, selectors[bit]);
      store_at(to, pair / 2 * 32 + 2 * k + pair % 2, {table});
    }
  }
}

void multiply_tile(const u64* a, const u64* b, size_t depth, u64* to) {
  __m256i bytes[2][8];
  for (size_t half = 0; half < 2; ++half) {
    __m256i sums[2][4] = {};
    for (size_t word = 0; word < depth; ++word) {
      const u64* nibbles = a + word * kLeft;
      const auto* tables = reinterpret_cast<const __m128i*>(b + word * kRight + half * kRight / 2);
#pragma GCC unroll 4
      for (size_t k = 0; k < 16; ++k, nibbles += 8, tables += 4) {
        const __m256i x = load_at(nibbles, 0).v, y = load_at(nibbles, 1).v;
#pragma GCC unroll 4
        for (size_t j = 0; j < 4; ++j) {
          const __m256i table = _mm256_broadcastsi128_si256(_mm_loadu_si128(tables + j));
          sums[0][j] ^= _mm256_shuffle_epi8(table, x);
          sums[1][j] ^= _mm256_shuffle_epi8(table, y);
          // Keeps the compiler from regrouping the sums, which would spill them.
          asm("" : "+x"(sums[0][j]), "+x"(sums[1][j]));
        }
      }
    }
#pragma GCC unroll 8
    for (size_t i = 0; i < 8; ++i) bytes[i / 4][4 * half + i % 4] = sums[i / 4][i % 4];
  }
  for (size_t half = 0; half < 2; ++half) {
    interleave<3>(bytes[half]);
    for (size_t i = 0; i < 8; ++i) store_at(to, 8 * half + i, {bytes[half][i]});
  }
}

#else

constexpr size_t kTile = 4, kLeft = 64, kRight = 1024, kDepth = 8, kWidth = 8, kStrassenFrom = 2000;

void pack_left(const u64* rows, u64* to) { __builtin_memcpy(to, rows, 64 * sizeof(u64)); }

void pack_right(const u64* rows, u64* to) {
  for (size_t k = 0; k < 16; ++k, to += 16 * kTile) {
    for (size_t j = 0; j < kTile; ++j) to[j] = 0;
    for (size_t entry = 1; entry < 16; ++entry) {
      const size_t row = 4 * k + __builtin_ctzll(entry), rest = entry & (entry - 1);
      for (size_t j = 0; j < kTile; ++j) to[entry * kTile + j] = to[rest * kTile + j] ^ rows[64 * j + row];
    }
  }
}

void multiply_tile(const u64* a, const u64* b, size_t depth, u64* to) {
  using Pair [[gnu::vector_size(16), gnu::may_alias]] = u64;
  Pair sums[64][2] = {};
  for (; depth != 0; --depth, a += kLeft, b += kRight) {
    for (size_t i = 0; i < 64; ++i) {
      Pair first = sums[i][0], second = sums[i][1];
#pragma GCC unroll 16
      for (size_t k = 0; k < 16; ++k) {
        const auto* entry = reinterpret_cast<const Pair*>(b + (16 * k + (a[i] >> (4 * k)) % 16) * kTile);
        first ^= entry[0];
        second ^= entry[1];
      }
      sums[i][0] = first;
      sums[i][1] = second;
    }
  }
  for (size_t j = 0; j < kTile; ++j) {
    for (size_t i = 0; i < 64; ++i) to[64 * j + i] = sums[i][j / 2][j % 2];
  }
}

#endif

constexpr size_t kRows = 4096, kLeftWords = kRows / 64 * kDepth * kLeft;

size_t least(size_t a, size_t b) { return a < b ? a : b; }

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

void combine(u64* to, const u64* a, const u64* b, size_t count, u64 /*p*/, bool /*subtract*/) {
  for (size_t i = 0; i < count; ++i) to[i] = a[i] ^ b[i];
}

constexpr size_t kScratchWords = kLeftWords + kWidth / kTile * kDepth * kRight;

}  // namespace

const ProductKernel binary_product_kernel = {subtract_product, combine,       kRows,
                                             64 * kDepth,      kScratchWords, kStrassenFrom};

}  // namespace crible::CRIBLE_TARGET
