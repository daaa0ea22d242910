// The register types of the AVX-512 model, and the intrinsics that only move bits.
#pragma once

#include <cstring>

#include "core/types.hpp"

// NOLINTBEGIN(bugprone-reserved-identifier): these names stand in for the compiler's
namespace crible::avx512 {

union __m512i {
  u8 b[64];
  u16 w[32];
  u32 d[16];
  u64 q[8];
};
using __mmask8 = u8;
using __mmask16 = u16;
using __mmask32 = u32;
using __mmask64 = u64;

inline __m512i _mm512_setzero_si512() { return {}; }
inline __m512i _mm512_loadu_si512(const void* from) {
  __m512i r;
  std::memcpy(&r, from, sizeof r);
  return r;
}
inline void _mm512_storeu_si512(void* to, __m512i a) { std::memcpy(to, &a, sizeof a); }

}  // namespace crible::avx512
// NOLINTEND(bugprone-reserved-identifier)
