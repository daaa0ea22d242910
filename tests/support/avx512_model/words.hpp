// The intrinsics on 64-bit lanes, with the 52-bit multiply-add.
#pragma once

#include <algorithm>

#include "avx512_model/registers.hpp"

// NOLINTBEGIN(bugprone-reserved-identifier): these names stand in for the compiler's
namespace crible::avx512 {

#define CRIBLE_EACH_WORD(name, parameters, expression) \
  inline __m512i name parameters {                     \
    __m512i r;                                         \
    for (int i = 0; i < 8; ++i) r.q[i] = (expression); \
    return r;                                          \
  }

inline u128 product52(u64 a, u64 b) { return u128{a << 12 >> 12} * (b << 12 >> 12); }

CRIBLE_EACH_WORD(_mm512_set1_epi64, (i64 a), static_cast<u64>(a))
CRIBLE_EACH_WORD(_mm512_add_epi64, (const __m512i& a, const __m512i& b), a.q[i] + b.q[i])
CRIBLE_EACH_WORD(_mm512_sub_epi64, (const __m512i& a, const __m512i& b), a.q[i] - b.q[i])
CRIBLE_EACH_WORD(_mm512_and_epi64, (const __m512i& a, const __m512i& b), a.q[i] & b.q[i])
CRIBLE_EACH_WORD(_mm512_min_epu64, (const __m512i& a, const __m512i& b), std::min(a.q[i], b.q[i]))
CRIBLE_EACH_WORD(_mm512_slli_epi64, (const __m512i& a, unsigned count), count > 63 ? 0 : a.q[i] << count)
CRIBLE_EACH_WORD(_mm512_srli_epi64, (const __m512i& a, unsigned count), count > 63 ? 0 : a.q[i] >> count)
CRIBLE_EACH_WORD(_mm512_srai_epi64, (const __m512i& a, unsigned count),
                 static_cast<u64>(static_cast<i64>(a.q[i]) >> std::min(count, 63U)))
CRIBLE_EACH_WORD(_mm512_madd52lo_epu64, (const __m512i& a, const __m512i& b, const __m512i& c),
                 a.q[i] + (static_cast<u64>(product52(b.q[i], c.q[i])) << 12 >> 12))
CRIBLE_EACH_WORD(_mm512_madd52hi_epu64, (const __m512i& a, const __m512i& b, const __m512i& c),
                 a.q[i] + static_cast<u64>(product52(b.q[i], c.q[i]) >> 52))

#undef CRIBLE_EACH_WORD

}  // namespace crible::avx512
// NOLINTEND(bugprone-reserved-identifier)
