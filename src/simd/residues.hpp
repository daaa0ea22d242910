// Residues modulo a prime just below 2^50, one in each lane, with lazy reduction. For kernels only.
//
// With AVX2 they are doubles of either sign, and products are made exact by fused multiply-adds. Elsewhere
// they are integers, with Shoup's and Montgomery's products on 52 bits. Two ranges occur:
//
//              narrow       wide
//   doubles    [-2p, 2p]    [-3p, 3p]
//   integers   [0, 2p)      [0, 4p)
#pragma once

#include "simd/words.hpp"

namespace crible::CRIBLE_TARGET {

#ifdef CRIBLE_TARGET_AVX2

inline constexpr bool kFloatResidues = true;

CRIBLE_INLINE __m256d as_doubles(Words x) { return _mm256_castsi256_pd(x.v); }
CRIBLE_INLINE Words as_words(__m256d x) { return {_mm256_castpd_si256(x)}; }
/// Adding 1.5 * 2^52 puts an integer of magnitude below 2^51 into the low bits of a double.
CRIBLE_INLINE __m256d integer_offset() { return _mm256_set1_pd(0x1.8p52); }

class Residues {
 public:
  CRIBLE_INLINE explicit Residues(u64 p)
      : p_(_mm256_set1_pd(static_cast<double>(static_cast<i64>(p)))), inverse_(_mm256_set1_pd(1) / p_) {}

  /// From integers of magnitude below p.
  CRIBLE_INLINE Words from_signed(Words x) const {
    return as_words(as_doubles(x + as_words(integer_offset())) - integer_offset());
  }
  /// To a congruent integer of magnitude below p, from the result of `scale`.
  CRIBLE_INLINE Words to_integer(Words x) const {
    return as_words(as_doubles(x) + integer_offset()) - as_words(integer_offset());
  }

  /// Wide, or the sum of four narrow, to half of p.
  CRIBLE_INLINE Words reduce(Words x) const {
    return as_words(remainder(as_doubles(x), as_doubles(x) * inverse_));
  }
  /// Times a constant |w| <= p/2 with its quotient w/p. A magnitude of kp becomes (1/2 + k/8)p.
  CRIBLE_INLINE Words scale(Words x, Words w, Words quotient) const {
    return product(as_doubles(x), as_doubles(w), as_doubles(x) * as_doubles(quotient));
  }
  /// Wide times wide, to narrow; with integers the result is also divided by 2^52.
  CRIBLE_INLINE Words mul(Words x, Words y) const {
    const __m256d a = as_doubles(reduce(x)), b = as_doubles(y);
    return product(a, b, a * b * inverse_);
  }
  /// Doubles have room to skip reductions in all but one butterfly of four.
  CRIBLE_INLINE Words reduce_if_integer(Words x) const { return x; }
  CRIBLE_INLINE Words add(Words x, Words y) const { return as_words(as_doubles(x) + as_doubles(y)); }
  CRIBLE_INLINE Words sub(Words x, Words y) const { return as_words(as_doubles(x) - as_doubles(y)); }

 private:
  CRIBLE_INLINE __m256d remainder(__m256d x, __m256d quotient) const {
    return _mm256_fnmadd_pd(_mm256_round_pd(quotient, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC), p_, x);
  }
  CRIBLE_INLINE Words product(__m256d a, __m256d b, __m256d quotient) const {
    const __m256d high = a * b;
    return as_words(remainder(high, quotient) + _mm256_fmsub_pd(a, b, high));
  }

  __m256d p_, inverse_;
};

#else

inline constexpr bool kFloatResidues = false;

class Residues {
 public:
  // The primes are 1 modulo 2^32, which makes 2 - p the inverse modulo 2^64.
  CRIBLE_INLINE explicit Residues(u64 p)
      : p_(Words::all(p)), twice_(Words::all(2 * p)), negated_(Words::all(-p)), inverse_(Words::all(2 - p)) {}

  CRIBLE_INLINE Words from_signed(Words x) const { return x + p_; }
  CRIBLE_INLINE Words to_integer(Words x) const { return min(x, x - p_); }

  /// Wide to narrow.
  CRIBLE_INLINE Words reduce(Words x) const { return min(x, x - twice_); }
  /// Wide, times a constant w with its quotient w * 2^52 / p, to narrow.
  CRIBLE_INLINE Words scale(Words x, Words w, Words quotient) const {
    return add_low(add_low(zero(), x, w), add_high(zero(), x, quotient), negated_) &
           Words::all((u64{1} << 52) - 1);
  }
  CRIBLE_INLINE Words mul(Words x, Words y) const {
    x = reduce(x);
    y = reduce(y);
    const Words q = add_low(zero(), add_low(zero(), x, y), inverse_);
    return add_high(p_, x, y) - add_high(zero(), q, p_);
  }
  CRIBLE_INLINE Words reduce_if_integer(Words x) const { return reduce(x); }
  /// Narrow operands give a wide result.
  CRIBLE_INLINE Words add(Words x, Words y) const { return x + y; }
  CRIBLE_INLINE Words sub(Words x, Words y) const { return x + twice_ - y; }

 private:
  CRIBLE_INLINE static Words zero() { return Words::all(0); }

  Words p_, twice_, negated_, inverse_;
};

#endif

}  // namespace crible::CRIBLE_TARGET
