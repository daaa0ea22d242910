// Z/nZ for odd n > 1 in Montgomery form, one element at a time: x is held as xR mod n, with R the
// power of two just past n's words, so that a product needs no division. Elements are fully
// reduced, so == compares them. Results may alias operands.
//
// WordRing<u64>, WordRing<u128> and BigRing share one interface; with_ring picks by size.
#pragma once

#include <vector>

#include "arith/number.hpp"
#include "arith/word.hpp"

namespace crible {

template <Word W>
class WordRing {
 public:
  using Number = W;
  using Element = W;

  explicit WordRing(W n) : n_(n), inverse_(inverse_mod_word(static_cast<u64>(n))), one_(-n % n) {
    if constexpr (kBits == 128) inverse_ *= 2 - n * inverse_;
  }

  W modulus() const { return n_; }
  W zero() const { return 0; }
  W one() const { return one_; }
  /// For 0 <= x < n.
  W from(W x) const {
    if constexpr (kBits == 64) {
      return static_cast<u64>((u128{x} << 64) % n_);
    } else {
      W r = one_;  // becomes the element that stands for 2^128
      add(r, r, r);
      for (int i = 0; i < 7; ++i) sqr(r, r);
      mul(r, r, x);
      return r;
    }
  }
  W value(W a) const {
    mul(a, a, 1);
    return a;
  }
  Integer gcd_with_modulus(W a) const { return gcd(to_integer(a), to_integer(n_)); }

  void add(W& r, W a, W b) const { sub(r, a, n_ - b); }
  void sub(W& r, W a, W b) const { r = a - b + (n_ & -static_cast<W>(a < b)); }
  /// ab - mn is a multiple of R, so only the high halves are subtracted and nothing overflows.
  void mul(W& r, W a, W b) const { sub(r, high(a, b), high(a * b * inverse_, n_)); }
  void sqr(W& r, W a) const { mul(r, a, a); }

 private:
  static constexpr size_t kBits = 8 * sizeof(W);

  static W high(W a, W b) {
    if constexpr (kBits == 64) {
      return static_cast<u64>(u128{a} * b >> 64);
    } else {
      const u128 a0 = static_cast<u64>(a), a1 = a >> 64, b0 = static_cast<u64>(b), b1 = b >> 64;
      const u128 middle = a1 * b0 + (a0 * b0 >> 64);
      return a1 * b1 + (middle >> 64) + ((a0 * b1 + static_cast<u64>(middle)) >> 64);
    }
  }

  W n_;
  W inverse_;  // of n modulo R
  W one_;
};

/// Owns scratch memory, so each thread needs its own.
class BigRing {
 public:
  using Number = Integer;
  using Element = std::vector<mp_limb_t>;

  explicit BigRing(const Integer& n);

  const Integer& modulus() const { return n_; }
  Element zero() const { return Element(size_); }
  const Element& one() const { return one_; }
  Element from(const Integer& x) const;
  Integer value(const Element& a) const;
  Integer gcd_with_modulus(const Element& a) const;

  void add(Element& r, const Element& a, const Element& b) const;
  void sub(Element& r, const Element& a, const Element& b) const;
  void mul(Element& r, const Element& a, const Element& b) const;
  void sqr(Element& r, const Element& a) const;

 private:
  void reduce(Element& r) const;

  Integer n_;
  mp_size_t size_;
  Element inverse_;  // -1/n: one limb of it, or all for the subquadratic reduction
  Element one_;
  mutable Element scratch_;
};

/// Calls body(ring) with the fastest ring for the odd modulus n > 1.
template <class Body>
auto with_ring(const Integer& n, Body&& body) {
  if (n.bits() <= 64) return body(WordRing<u64>(narrow<u64>(n)));
  if (n.bits() <= 128) return body(WordRing<u128>(narrow<u128>(n)));
  return body(BigRing(n));
}

/// The element for any integer x.
template <class Ring>
typename Ring::Element element(const Ring& ring, const Integer& x) {
  return ring.from(narrow<typename Ring::Number>(modulo(x, to_integer(ring.modulus()))));
}

/// r = base^exponent, for an exponent above 0. The result may not alias the base.
template <class Ring, class Element>
void power(const Ring& ring, Element& r, const Element& base, u64 exponent) {
  r = base;
  for (size_t i = bit_length(exponent) - 1; i-- > 0;) {
    ring.sqr(r, r);
    if (test_bit(exponent, i)) ring.mul(r, r, base);
  }
}

}  // namespace crible
