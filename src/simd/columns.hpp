// The column of a long multiplication, in every lane: what differs between instruction sets in
// multi-limb arithmetic. A column sums limb products without carrying; a Radix then cuts it into a
// limb and a carry. For kernels only.
//
//   AVX-512    unsigned 52-bit limbs; the low and high halves of products are summed apart
//   AVX2       balanced limbs, in [-2^(w-1), 2^(w-1)) for w <= 30; sums of 64 bits
//   portable   balanced limbs with w <= 60; sums of 128 bits
//
// Balanced limbs can be added and subtracted without carries, and leave four times the headroom.
#pragma once

#include "simd/words.hpp"

namespace crible::CRIBLE_TARGET {

#if defined(CRIBLE_TARGET_AVX512)

inline constexpr bool kBalancedLimbs = false;
/// Columns summed at once: ten chains cover two multipliers with a latency of four cycles.
inline constexpr size_t kColumnBlock = 5;
/// Enough for 4 * limbs halves in a column.
inline constexpr size_t kMaxLimbs = 1000;
constexpr unsigned limb_width(size_t /*limbs*/) { return 52; }

struct Column {
  Words low, high;

  CRIBLE_INLINE void add_product(Words a, Words b) {
    low = add_low(low, a, b);
    high = add_high(high, a, b);
  }
  CRIBLE_INLINE void twice() { *this = {low + low, high + high}; }
};

class Radix {
 public:
  using Carry = Words;

  CRIBLE_INLINE explicit Radix(unsigned /*width*/) {}
  /// An empty column, for `cancel` or else for `emit`; halved if it is going to be doubled.
  CRIBLE_INLINE Column start(bool /*emits*/, bool /*halved*/) const { return {Words::all(0), Words::all(0)}; }
  CRIBLE_INLINE Carry no_carry() const { return Words::all(0); }

  /// Returns the limb q for which column + carry + q * n0 is a multiple of the radix, and carries it.
  /// `inverse` is -1/n0, shifted by inverse_shift.
  CRIBLE_INLINE Words cancel(Column column, Carry& carry, Words n0, Words inverse) const {
    const Words sum = column.low + carry;
    const Words q = add_low(Words::all(0), sum, inverse);
    carry = add_high(column.high + ((sum + mask_) >> 52), q, n0);  // the low half rounds the sum up
    return q;
  }
  /// The same for n0 = 1 or -1.
  CRIBLE_INLINE Words cancel_unit(Column column, Carry& carry, bool plus) const {
    const Words sum = column.low + carry;
    carry = column.high + ((plus ? sum + mask_ : sum) >> 52);
    return (plus ? Words::all(0) - sum : sum) & mask_;
  }
  /// Returns the low limb of column + carry, and carries the rest.
  CRIBLE_INLINE Words emit(Column column, Carry& carry) const {
    const Words sum = column.low + carry;
    carry = column.high + (sum >> 52);
    return sum & mask_;
  }
  CRIBLE_INLINE Words last(Carry carry) const { return carry; }

 private:
  Words mask_ = Words::all((u64{1} << 52) - 1);
};
constexpr unsigned inverse_shift(unsigned /*width*/) { return 0; }

#elif defined(CRIBLE_TARGET_AVX2)

inline constexpr bool kBalancedLimbs = true;
/// Five sums and a sliding window of five limbs nearly fill the sixteen registers.
inline constexpr size_t kColumnBlock = 5;
inline constexpr size_t kMaxLimbs = 580;
/// With operand weights that multiply to 12 and a small top limb, a column stays below
/// 13 * (limbs - 3/4) * 2^(2w - 2), which must be below 2^63.
constexpr unsigned limb_width(size_t limbs) {
  return limbs <= 3 ? 30 : limbs <= 10 ? 29 : limbs <= 40 ? 28 : limbs <= 158 ? 27 : 26;
}

struct Column {
  Words sum;

  CRIBLE_INLINE void add_product(Words a, Words b) {
    sum = sum + mul_halves(a, b);
    asm("" : "+x"(sum.v));  // or the compiler regroups the sums and runs out of registers
  }
  CRIBLE_INLINE void twice() { sum = sum + sum; }
};

// AVX2 has no signed 64-bit shift, so sums are kept 2^63 too high, and carries 2^(63 - w).
class Radix {
 public:
  using Carry = Words;

  CRIBLE_INLINE explicit Radix(unsigned width) : width_(width) {}
  CRIBLE_INLINE Column start(bool emits, bool halved) const {
    const u64 bias = (u64{1} << 63) - (u64{1} << (63 - width_)) + (emits ? half() : 0);
    return {Words::all(halved ? bias / 2 : bias)};
  }
  CRIBLE_INLINE Carry no_carry() const { return Words::all(u64{1} << (63 - width_)); }

  /// Only the low half of q is meaningful, which is all that a product reads.
  CRIBLE_INLINE Words cancel(Column column, Carry& carry, Words n0, Words inverse) const {
    const Words sum = column.sum + carry;
    const Words q = {_mm256_srav_epi32(mul_halves(sum, inverse).v, Words::all(32 - width_).v)};
    carry = (sum + mul_halves(q, n0)) >> width_;
    return q;
  }
  CRIBLE_INLINE Words cancel_unit(Column column, Carry& carry, bool plus) const {
    const Words limb = emit({column.sum + Words::all(half())}, carry);
    return plus ? Words::all(0) - limb : limb;
  }
  CRIBLE_INLINE Words emit(Column column, Carry& carry) const {
    const Words sum = column.sum + carry;
    carry = sum >> width_;
    return (sum & Words::all(2 * half() - 1)) - Words::all(half());
  }
  CRIBLE_INLINE Words last(Carry carry) const { return carry - no_carry(); }

 private:
  CRIBLE_INLINE u64 half() const { return u64{1} << (width_ - 1); }
  unsigned width_;
};
constexpr unsigned inverse_shift(unsigned width) { return 32 - width; }

#else

inline constexpr bool kBalancedLimbs = true;
inline constexpr size_t kColumnBlock = 2;
/// Beyond this GMP's scalar code is faster.
inline constexpr size_t kMaxLimbs = 36;
constexpr unsigned limb_width(size_t /*limbs*/) { return 60; }

struct Column {
  i128 sum;

  CRIBLE_INLINE void add_product(Words a, Words b) {
    sum += i128{static_cast<i64>(a.v)} * static_cast<i64>(b.v);
  }
  CRIBLE_INLINE void twice() { sum += sum; }
};

class Radix {
 public:
  using Carry = i128;

  CRIBLE_INLINE explicit Radix(unsigned /*width*/) {}
  CRIBLE_INLINE Column start(bool /*emits*/, bool /*halved*/) const { return {0}; }
  CRIBLE_INLINE Carry no_carry() const { return 0; }

  CRIBLE_INLINE Words cancel(Column column, Carry& carry, Words n0, Words inverse) const {
    column.sum += carry;
    const Words q = {static_cast<u64>(static_cast<i64>(static_cast<u64>(column.sum) * inverse.v) >> 4)};
    column.add_product(q, n0);
    carry = column.sum >> 60;
    return q;
  }
  CRIBLE_INLINE Words cancel_unit(Column column, Carry& carry, bool plus) const {
    const Words limb = emit(column, carry);
    return {plus ? -limb.v : limb.v};
  }
  CRIBLE_INLINE Words emit(Column column, Carry& carry) const {
    const i128 sum = column.sum + carry;
    const i64 limb = static_cast<i64>(static_cast<u64>(sum) << 4) >> 4;
    carry = (sum - limb) >> 60;
    return {static_cast<u64>(limb)};
  }
  CRIBLE_INLINE Words last(Carry carry) const { return {static_cast<u64>(carry)}; }
};
constexpr unsigned inverse_shift(unsigned width) { return 64 - width; }

#endif

}  // namespace crible::CRIBLE_TARGET
