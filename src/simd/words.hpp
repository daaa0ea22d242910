// Vectors of 64-bit words: the lanes that multi-limb arithmetic runs in. For kernels only.
#pragma once

#include "simd/target.hpp"

// Kernels are built from many small pieces, and count on all of them dissolving.
// The tests' model of AVX-512 would take minutes to compile that way.
#ifdef CRIBLE_AVX512_MODEL
#define CRIBLE_INLINE [[gnu::noinline]] inline
#else
#define CRIBLE_INLINE [[gnu::always_inline]] inline
#endif

namespace crible::CRIBLE_TARGET {

#if defined(CRIBLE_TARGET_AVX512)

struct Words {
  static constexpr size_t kLanes = 8;
  __m512i v;

  CRIBLE_INLINE static Words load(const u64* from) { return {_mm512_loadu_si512(from)}; }
  CRIBLE_INLINE static Words all(u64 x) { return {_mm512_set1_epi64(static_cast<i64>(x))}; }
  CRIBLE_INLINE void store(u64* to) const { _mm512_storeu_si512(to, v); }
};
CRIBLE_INLINE Words operator+(Words a, Words b) { return {_mm512_add_epi64(a.v, b.v)}; }
CRIBLE_INLINE Words operator-(Words a, Words b) { return {_mm512_sub_epi64(a.v, b.v)}; }
CRIBLE_INLINE Words operator&(Words a, Words b) { return {_mm512_and_epi64(a.v, b.v)}; }
CRIBLE_INLINE Words operator>>(Words a, unsigned count) { return {_mm512_srli_epi64(a.v, count)}; }
CRIBLE_INLINE Words operator<<(Words a, unsigned count) { return {_mm512_slli_epi64(a.v, count)}; }
CRIBLE_INLINE Words shift_signed(Words a, unsigned count) { return {_mm512_srai_epi64(a.v, count)}; }
CRIBLE_INLINE Words min(Words a, Words b) { return {_mm512_min_epu64(a.v, b.v)}; }
/// sum plus the low, or the high, 52 bits of the product of the low 52 bits of a and b.
CRIBLE_INLINE Words add_low(Words sum, Words a, Words b) { return {_mm512_madd52lo_epu64(sum.v, a.v, b.v)}; }
CRIBLE_INLINE Words add_high(Words sum, Words a, Words b) { return {_mm512_madd52hi_epu64(sum.v, a.v, b.v)}; }

#elif defined(CRIBLE_TARGET_AVX2)

struct Words {
  static constexpr size_t kLanes = 4;
  __m256i v;

  CRIBLE_INLINE static Words load(const u64* from) {
    return {_mm256_loadu_si256(reinterpret_cast<const __m256i*>(from))};
  }
  CRIBLE_INLINE static Words all(u64 x) { return {_mm256_set1_epi64x(static_cast<i64>(x))}; }
  CRIBLE_INLINE void store(u64* to) const { _mm256_storeu_si256(reinterpret_cast<__m256i*>(to), v); }
};
CRIBLE_INLINE Words operator+(Words a, Words b) { return {_mm256_add_epi64(a.v, b.v)}; }
CRIBLE_INLINE Words operator-(Words a, Words b) { return {_mm256_sub_epi64(a.v, b.v)}; }
CRIBLE_INLINE Words operator&(Words a, Words b) { return {_mm256_and_si256(a.v, b.v)}; }
CRIBLE_INLINE Words operator>>(Words a, unsigned count) {
  return {_mm256_srlv_epi64(a.v, Words::all(count).v)};
}
CRIBLE_INLINE Words operator<<(Words a, unsigned count) {
  return {_mm256_sllv_epi64(a.v, Words::all(count).v)};
}
/// The product of the low halves, read as signed.
CRIBLE_INLINE Words mul_halves(Words a, Words b) { return {_mm256_mul_epi32(a.v, b.v)}; }

#else

struct Words {
  static constexpr size_t kLanes = 1;
  u64 v;

  CRIBLE_INLINE static Words load(const u64* from) { return {*from}; }
  CRIBLE_INLINE static Words all(u64 x) { return {x}; }
  CRIBLE_INLINE void store(u64* to) const { *to = v; }
};
CRIBLE_INLINE Words operator+(Words a, Words b) { return {a.v + b.v}; }
CRIBLE_INLINE Words operator-(Words a, Words b) { return {a.v - b.v}; }
CRIBLE_INLINE Words operator&(Words a, Words b) { return {a.v & b.v}; }
CRIBLE_INLINE Words operator>>(Words a, unsigned count) { return {a.v >> count}; }
CRIBLE_INLINE Words operator<<(Words a, unsigned count) { return {a.v << count}; }
CRIBLE_INLINE Words min(Words a, Words b) { return a.v < b.v ? a : b; }
CRIBLE_INLINE Words add_low(Words sum, Words a, Words b) { return {sum.v + (a.v * b.v << 12 >> 12)}; }
/// For a and b below 2^52.
CRIBLE_INLINE Words add_high(Words sum, Words a, Words b) {
  return {sum.v + static_cast<u64>(u128{a.v} * (b.v << 12) >> 64)};
}

#endif

/// Vector number `index` of an array of vectors.
CRIBLE_INLINE Words load_at(const u64* array, size_t index) {
  return Words::load(array + index * Words::kLanes);
}
CRIBLE_INLINE void store_at(u64* array, size_t index, Words x) { x.store(array + index * Words::kLanes); }

}  // namespace crible::CRIBLE_TARGET
