// The prime fields: F2, one word, and many. Callers make sure that the modulus is prime.
#pragma once

#include "arith/number.hpp"
#include "arith/word.hpp"
#include "field/field.hpp"

namespace crible {

/// Single elements take a byte; polynomials and matrices over this field pack their bits.
struct BinaryField {
  using Element = u8;
  using Sum = u8;

  static u8 one() { return 1; }
  static u8 add(u8 a, u8 b) { return a ^ b; }
  static u8 sub(u8 a, u8 b) { return a ^ b; }
  static u8 neg(u8 a) { return a; }
  static u8 mul(u8 a, u8 b) { return a & b; }
  static u8 inv(u8 a) { return a; }
  static void accumulate(u8& sum, u8 a, u8 b) { sum ^= a & b; }
  static u8 reduce(u8 sum) { return sum; }
  static u8 from_integer(const Integer& n) { return n.is_odd(); }
  static u8 random(Random& random) { return random.next() & 1; }
  static Integer characteristic() { return 2; }
  static Integer size() { return 2; }
};

/// Any prime below 2^64. Elements are plain residues, reduced by Moeller and Granlund's reciprocal.
class WordField {
 public:
  using Element = u64;
  struct Sum {
    u128 low;
    u64 high;
  };

  explicit WordField(u64 p)
      : p_(p),
        shift_(std::countl_zero(p)),
        normal_(p << shift_),
        reciprocal_(static_cast<u64>(~u128{0} / normal_)),
        word_terms_(~u64{0} / p / p) {}

  u64 modulus() const { return p_; }
  static u64 one() { return 1; }
  u64 add(u64 a, u64 b) const { return sub(a, p_ - b); }
  u64 sub(u64 a, u64 b) const { return a - b + (p_ & -static_cast<u64>(a < b)); }
  u64 neg(u64 a) const { return sub(0, a); }
  /// Only b need be reduced.
  u64 mul(u64 a, u64 b) const { return remainder(u128{a} * (b << shift_)) >> shift_; }
  u64 inv(u64 a) const { return inverse_mod(a, p_); }

  static void accumulate(Sum& sum, u64 a, u64 b) {
    sum.high += __builtin_add_overflow(sum.low, u128{a} * b, &sum.low);
  }
  u64 reduce(const Sum& sum) const {
    auto high = static_cast<u64>(sum.low >> 64);
    if (sum.high != 0 || high >= p_) high = from_words(sum.high < p_ ? sum.high : from_word(sum.high), high);
    return from_words(high, static_cast<u64>(sum.low));
  }

  /// This many products can be summed in one word.
  u64 word_terms() const { return word_terms_; }

  u64 from_word(u64 n) const { return from_words(0, n); }
  /// high * 2^64 + low, for high below p.
  u64 from_words(u64 high, u64 low) const {
    return remainder((u128{high} << 64 | low) << (shift_ & 63)) >> shift_;
  }
  u64 from_integer(const Integer& n) const { return residue(n, p_); }
  u64 random(Random& random) const {
    for (;;) {
      if (const u64 a = random.next() >> shift_; a < p_) return a;
    }
  }
  Integer characteristic() const { return p_; }
  Integer size() const { return p_; }

 private:
  // Modulo normal_, which must exceed the high word.
  u64 remainder(u128 n) const {
    const u128 estimate = u128{reciprocal_} * static_cast<u64>(n >> 64) + n;
    u64 r = static_cast<u64>(n) - (static_cast<u64>(estimate >> 64) + 1) * normal_;
    r += normal_ & -static_cast<u64>(r > static_cast<u64>(estimate));
    return r >= normal_ ? r - normal_ : r;
  }

  u64 p_;
  unsigned shift_;
  u64 normal_, reciprocal_, word_terms_;
};

/// A prime of any size. Elements are residues in [0, p).
class BigField {
 public:
  using Element = Integer;
  using Sum = Integer;

  explicit BigField(Integer p) : p_(std::move(p)) {}

  const Integer& modulus() const { return p_; }
  static Integer one() { return 1; }
  Integer add(const Integer& a, const Integer& b) const {
    Integer r = a + b;
    if (r >= p_) r -= p_;
    return r;
  }
  Integer sub(const Integer& a, const Integer& b) const {
    Integer r = a - b;
    if (r.sign() < 0) r += p_;
    return r;
  }
  Integer neg(const Integer& a) const { return sub({}, a); }
  Integer mul(const Integer& a, const Integer& b) const { return modulo(a * b, p_); }
  Integer inv(Integer a) const {
    mpz_invert(a.mpz(), a.mpz(), p_.mpz());
    return a;
  }
  static void accumulate(Integer& sum, const Integer& a, const Integer& b) {
    mpz_addmul(sum.mpz(), a.mpz(), b.mpz());
  }
  Integer reduce(const Integer& sum) const { return from_integer(sum); }
  Integer from_integer(const Integer& n) const {
    Integer r;
    mpz_mod(r.mpz(), n.mpz(), p_.mpz());
    return r;
  }
  Integer random(Random& random) const { return from_integer(random.bits(p_.bits() + 64)); }
  const Integer& characteristic() const { return p_; }
  const Integer& size() const { return p_; }

 private:
  Integer p_;
};

/// Calls body(field) with the fastest field for the prime p.
template <class Body>
auto with_prime_field(const Integer& p, Body&& body) {
  if (p == 2) return body(BinaryField());
  if (p.fits_u64()) return body(WordField(p.to_u64()));
  return body(BigField(p));
}

}  // namespace crible
