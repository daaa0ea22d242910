#include "arith/residue_ring.hpp"

#include <algorithm>

namespace crible {
namespace {

// From here two of GMP's subquadratic products beat clearing one limb at a time.
constexpr mp_size_t kSubquadraticLimbs = 160;

BigRing::Element limbs_of(const Integer& x, mp_size_t size) {
  BigRing::Element limbs(size);
  std::copy_n(mpz_limbs_read(x.mpz()), mpz_size(x.mpz()), limbs.begin());
  return limbs;
}

Integer integer_of(const BigRing::Element& limbs) {
  mpz_t view;
  return Integer(mpz_roinit_n(view, limbs.data(), static_cast<mp_size_t>(limbs.size())));
}

// -1/n modulo 2^(64 size), by Newton's iteration.
BigRing::Element negated_inverse(const Integer& n, mp_size_t size) {
  Integer x = -inverse_mod_word(narrow<u64>(n)), low;
  for (mp_size_t known = 1; known < size;) {
    known = std::min(2 * known, size);
    mpz_fdiv_r_2exp(low.mpz(), n.mpz(), 64 * known);
    x *= low * x + 2;
    mpz_fdiv_r_2exp(x.mpz(), x.mpz(), 64 * known);
  }
  return limbs_of(x, size);
}

}  // namespace

BigRing::BigRing(const Integer& n)
    : n_(n),
      size_(static_cast<mp_size_t>(mpz_size(n.mpz()))),
      inverse_(negated_inverse(n, size_ < kSubquadraticLimbs ? 1 : size_)),
      one_(from(1)),
      scratch_(6 * size_) {}

BigRing::Element BigRing::from(const Integer& x) const { return limbs_of((x << 64 * size_) % n_, size_); }

Integer BigRing::value(const Element& a) const {
  std::fill_n(std::copy(a.begin(), a.end(), scratch_.begin()), size_, 0);
  Element r = zero();
  reduce(r);
  return integer_of(r);
}

Integer BigRing::gcd_with_modulus(const Element& a) const { return gcd(integer_of(a), n_); }

void BigRing::add(Element& r, const Element& a, const Element& b) const {
  mp_srcptr n = n_.mpz()->_mp_d;
  if (mpn_add_n(r.data(), a.data(), b.data(), size_) || mpn_cmp(r.data(), n, size_) >= 0) {
    mpn_sub_n(r.data(), r.data(), n, size_);
  }
}

void BigRing::sub(Element& r, const Element& a, const Element& b) const {
  if (mpn_sub_n(r.data(), a.data(), b.data(), size_)) mpn_add_n(r.data(), r.data(), n_.mpz()->_mp_d, size_);
}

void BigRing::mul(Element& r, const Element& a, const Element& b) const {
  mpn_mul_n(scratch_.data(), a.data(), b.data(), size_);
  reduce(r);
}

void BigRing::sqr(Element& r, const Element& a) const {
  mpn_sqr(scratch_.data(), a.data(), size_);
  reduce(r);
}

// r = t/R for the t < n^2 at the start of the scratch memory.
void BigRing::reduce(Element& r) const {
  mp_srcptr n = n_.mpz()->_mp_d;
  mp_ptr t = scratch_.data();
  mp_limb_t carry = 0;
  if (size_ < kSubquadraticLimbs) {
    // Each cleared limb keeps the carry of its row, and all carries are added at the end.
    for (mp_size_t i = 0; i < size_; ++i) t[i] = mpn_addmul_1(t + i, n, size_, t[i] * inverse_[0]);
    carry = mpn_add_n(r.data(), t + size_, t, size_);
  } else {
    mp_ptr quotient = t + 2 * size_, multiple = t + 4 * size_;
    mpn_mul_n(quotient, t, inverse_.data(), size_);
    mpn_mul_n(multiple, quotient, n, size_);
    carry = mpn_add_n(t, t, multiple, 2 * size_);
    std::copy_n(t + size_, size_, r.begin());
  }
  if (carry || mpn_cmp(r.data(), n, size_) >= 0) mpn_sub_n(r.data(), r.data(), n, size_);
}

}  // namespace crible
