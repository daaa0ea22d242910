// The AVX-512 model: masks and compression on 8-, 16- and 32-bit lanes.
#pragma once

#include "avx512_model/registers.hpp"

// NOLINTBEGIN(bugprone-reserved-identifier): these names stand in for the compiler's
namespace crible::avx512 {

template <class Mask, class Test>
Mask mask_where(Test test) {
  Mask mask = 0;
  for (size_t i = 0; i < 8 * sizeof(Mask); ++i) mask |= static_cast<Mask>(test(i)) << i;
  return mask;
}

inline __mmask64 _mm512_movepi8_mask(__m512i a) {
  return mask_where<__mmask64>([&](size_t i) { return a.b[i] >= 128; });
}
inline __mmask32 _mm512_cmple_epu16_mask(__m512i a, __m512i b) {
  return mask_where<__mmask32>([&](size_t i) { return a.w[i] <= b.w[i]; });
}
inline __mmask16 _mm512_cmple_epu32_mask(__m512i a, __m512i b) {
  return mask_where<__mmask16>([&](size_t i) { return a.d[i] <= b.d[i]; });
}
inline __mmask16 _mm512_cmplt_epu32_mask(__m512i a, __m512i b) {
  return mask_where<__mmask16>([&](size_t i) { return a.d[i] < b.d[i]; });
}
inline __m512i _mm512_mask_compress_epi32(__m512i rest, __mmask16 mask, __m512i a) {
  for (size_t i = 0, kept = 0; i < 16; ++i) {
    if ((mask >> i) & 1) rest.d[kept++] = a.d[i];
  }
  return rest;
}

}  // namespace crible::avx512
// NOLINTEND(bugprone-reserved-identifier)
