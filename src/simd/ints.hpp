// Vectors of 16- and 32-bit lanes, one register wide, for kernels.
// Arithmetic is the compiler's vector extension; only masks and compression differ by instruction set.
#pragma once

#include <cstring>

#include "simd/target.hpp"

namespace crible::CRIBLE_TARGET::ints {

inline constexpr size_t kBytes = kIsa == Isa::avx512 ? 64 : kIsa == Isa::avx2 ? 32 : 16;
inline constexpr size_t kLanes16 = kBytes / 2, kLanes32 = kBytes / 4;

using U16s = u16 __attribute__((vector_size(kBytes)));
using U32s = u32 __attribute__((vector_size(kBytes)));

template <class To, class From>
To as(From from) {
  return __builtin_bit_cast(To, from);
}

template <class Vector>
Vector load_as(const void* from) {
  Vector v;
  std::memcpy(&v, from, sizeof v);
  return v;
}
inline U16s load(const u16* from) { return load_as<U16s>(from); }
inline U32s load(const u32* from) { return load_as<U32s>(from); }
inline void store(u16* to, U16s v) { std::memcpy(to, &v, sizeof v); }
inline void store(u32* to, U32s v) { std::memcpy(to, &v, sizeof v); }

/// The low 16 bits of `value` in every lane.
inline U16s splat(u64 value) { return U16s{} + static_cast<u16>(value); }

template <class Vector>
Vector min(Vector a, Vector b) {
  return a < b ? a : b;
}

/// The sum of all lanes, which must be below 2^16.
inline u32 sum(U16s v) {
  u64 words[kBytes / 8], total = 0;
  std::memcpy(words, &v, sizeof v);
  for (const u64 word : words) total += word;
  return static_cast<u32>((total * 0x0001000100010001) >> 48);
}

// Each instruction set supplies:
//   at_most(a, b)              bit i is set if a[i] <= b[i]
//   at_most_32(a, b)           the same for 32 lanes of 16 bits, in as many vectors as that takes
//   top_bits(bytes)            bit i is the top bit of bytes[i], for 64 bytes
//   any_top_bit(bytes)         whether top_bits(bytes) is nonzero
//   append_below(out, v, limit)  writes the lanes of v below limit, in order, and returns the new end.
//                              All lanes are below 2^31. It may write a whole vector at `out`.
#if defined(CRIBLE_TARGET_AVX512)

inline u32 at_most_32(const U16s* a, const u16* b) {
  return _mm512_cmple_epu16_mask(as<__m512i>(*a), _mm512_loadu_si512(b));
}
inline u32 at_most(U32s a, U32s b) { return _mm512_cmple_epu32_mask(as<__m512i>(a), as<__m512i>(b)); }
inline u64 top_bits(const u8* bytes) { return _mm512_movepi8_mask(_mm512_loadu_si512(bytes)); }
inline bool any_top_bit(const u8* bytes) { return top_bits(bytes) != 0; }

inline u32* append_below(u32* out, U32s v, U32s limit) {
  const __mmask16 below = _mm512_cmplt_epu32_mask(as<__m512i>(v), as<__m512i>(limit));
  // Compressing straight to memory is microcoded on Zen 4, and the zeroing form has a false dependency.
  _mm512_storeu_si512(out, _mm512_mask_compress_epi32(as<__m512i>(v), below, as<__m512i>(v)));
  return out + __builtin_popcount(below);
}

#elif defined(CRIBLE_TARGET_AVX2)

inline u32 at_most_32(const U16s* a, const u16* b) {
  const __m256i packed = _mm256_packs_epi16(as<__m256i>(a[0] <= load(b)), as<__m256i>(a[1] <= load(b + 16)));
  return _mm256_movemask_epi8(_mm256_permute4x64_epi64(packed, 0xd8));
}
inline u32 at_most(U32s a, U32s b) { return _mm256_movemask_ps(as<__m256>(a <= b)); }

inline u64 top_bits(const u8* bytes) {
  const u32 low = _mm256_movemask_epi8(load_as<__m256i>(bytes));
  const u32 high = _mm256_movemask_epi8(load_as<__m256i>(bytes + 32));
  return u64{high} << 32 | low;
}

inline bool any_top_bit(const u8* bytes) {
  return _mm256_movemask_epi8(load_as<__m256i>(bytes) | load_as<__m256i>(bytes + 32)) != 0;
}

struct Compressions {
  alignas(64) u32 lanes[256][8] = {};
  constexpr Compressions() {
    for (u32 mask = 0; mask < 256; ++mask) {
      for (u32 lane = 0, kept = 0; lane < 8; ++lane) {
        if ((mask >> lane) & 1) lanes[mask][kept++] = lane;
      }
    }
  }
};
inline constexpr Compressions kCompressions;

inline u32* append_below(u32* out, U32s v, U32s limit) {
  const u64 below = static_cast<u32>(_mm256_movemask_ps(as<__m256>(v - limit)));
  store(out,
        as<U32s>(_mm256_permutevar8x32_epi32(as<__m256i>(v), load_as<__m256i>(kCompressions.lanes[below]))));
  return out + __builtin_popcountll(below);
}

#else

template <class Vector>
u32 at_most(Vector a, Vector b) {
  Vector weights{};
  for (size_t i = 0; i < sizeof a / sizeof a[0]; ++i) weights[i] = 1 << i;
  return sum(as<U16s>(as<Vector>(a <= b) & weights));
}

inline u32 at_most_32(const U16s* a, const u16* b) {
  u32 mask = 0;
  for (size_t i = 0; i < 32; i += kLanes16) mask |= at_most(a[i / kLanes16], load(b + i)) << i;
  return mask;
}

inline u64 top_bits(const u8* bytes) {
  u64 bits = 0;
  for (size_t i = 0; i < 8; ++i) {
    bits |= ((load_as<u64>(bytes + 8 * i) & 0x8080808080808080) * 0x0002040810204081) >> 56 << (8 * i);
  }
  return bits;
}

inline bool any_top_bit(const u8* bytes) {
  u64 all = 0;
  for (size_t i = 0; i < 64; i += 8) all |= load_as<u64>(bytes + i);
  return (all & 0x8080808080808080) != 0;
}

inline u32* append_below(u32* out, U32s v, U32s limit) {
  for (size_t i = 0; i < kLanes32; ++i) {
    *out = v[i];
    out += v[i] < limit[i];
  }
  return out;
}

#endif

}  // namespace crible::CRIBLE_TARGET::ints
