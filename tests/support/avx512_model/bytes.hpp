// The AVX-512 model: byte permutations, three-way logic, and GFNI's matrix product.
#pragma once

#include "avx512_model/registers.hpp"

// NOLINTBEGIN(bugprone-reserved-identifier): these names stand in for the compiler's
namespace crible::avx512 {

inline __m512i _mm512_permutexvar_epi8(const __m512i& index, const __m512i& a) {
  __m512i r;
  for (int i = 0; i < 64; ++i) r.b[i] = a.b[index.b[i] % 64];
  return r;
}

inline __m512i _mm512_ternarylogic_epi64(const __m512i& a, const __m512i& b, const __m512i& c, int table) {
  __m512i r{};
  for (int row = 0; row < 8; ++row) {
    if ((table >> row & 1) == 0) continue;
    for (int i = 0; i < 8; ++i)
      r.q[i] |= (row & 4 ? a.q[i] : ~a.q[i]) & (row & 2 ? b.q[i] : ~b.q[i]) & (row & 1 ? c.q[i] : ~c.q[i]);
  }
  return r;
}

/// Bit j of each byte is the parity of that byte of x and byte 7 - j of its word's matrix.
inline __m512i _mm512_gf2p8affine_epi64_epi8(const __m512i& x, const __m512i& matrix, int constant) {
  constexpr u64 kOnes = 0x0101010101010101;
  __m512i r;
  for (int i = 0; i < 8; ++i) {
    r.q[i] = kOnes * static_cast<u8>(constant);
    for (int j = 0; j < 8; ++j) {
      u64 bits = x.q[i] & (kOnes * matrix.b[8 * i + 7 - j]);
      for (int shift = 4; shift != 0; shift /= 2) bits ^= bits >> shift;
      r.q[i] ^= (bits & kOnes) << j;
    }
  }
  return r;
}

}  // namespace crible::avx512
// NOLINTEND(bugprone-reserved-identifier)
