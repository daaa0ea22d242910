// LaneRing's operations for one very large modulus: whole words, residues in [0, n), and R = 1.
#include <gmp.h>

#include <algorithm>

#include "arith/lane_kernels.hpp"
#include "crible/integer.hpp"

namespace crible {
namespace {

mp_size_t size_of(const LaneModuli& moduli) { return static_cast<mp_size_t>(moduli.limbs); }

/// Reduces the double-length product in the scratch space.
void reduce(u64* r, const LaneModuli& moduli) {
  const mp_size_t size = size_of(moduli);
  if (moduli.exponent == 0) {
    mpn_tdiv_qr(moduli.scratch + 2 * size, r, 0, moduli.scratch, 2 * size, moduli.n, size);
    return;
  }
  mpz_t product, n;
  Integer low, high;
  mpz_roinit_n(product, moduli.scratch, 2 * size);
  mpz_tdiv_r_2exp(low.mpz(), product, moduli.exponent);
  mpz_tdiv_q_2exp(high.mpz(), product, moduli.exponent);
  (moduli.plus ? mpz_sub : mpz_add)(low.mpz(), low.mpz(), high.mpz());
  mpz_mod(low.mpz(), low.mpz(), mpz_roinit_n(n, moduli.n, size));
  std::fill(std::copy_n(mpz_limbs_read(low.mpz()), mpz_size(low.mpz()), r), r + size, 0);
}

void mul(u64* r, const u64* a, const u64* b, const LaneModuli& moduli) {
  mpn_mul_n(moduli.scratch, a, b, size_of(moduli));
  reduce(r, moduli);
}

void sqr(u64* r, const u64* a, const LaneModuli& moduli) {
  mpn_sqr(moduli.scratch, a, size_of(moduli));
  reduce(r, moduli);
}

void add(u64* r, const u64* a, const u64* b, const LaneModuli& moduli) {
  const mp_size_t size = size_of(moduli);
  if (mpn_add_n(r, a, b, size) != 0 || mpn_cmp(r, moduli.n, size) >= 0) mpn_sub_n(r, r, moduli.n, size);
}

void sub(u64* r, const u64* a, const u64* b, const LaneModuli& moduli) {
  if (mpn_sub_n(r, a, b, size_of(moduli)) != 0) mpn_add_n(r, r, moduli.n, size_of(moduli));
}

void add_sub(u64* sum, u64* difference, const u64* a, const u64* b, const LaneModuli& moduli) {
  add(moduli.scratch, a, b, moduli);
  sub(difference, a, b, moduli);
  std::copy_n(moduli.scratch, moduli.limbs, sum);
}

void select(u64* r, const u64* a, const u64* words, unsigned bit, const LaneModuli& moduli) {
  if (((*words >> bit) & 1) != 0 && r != a) std::copy_n(a, moduli.limbs, r);
}

}  // namespace

LaneOperations large_modulus_operations() { return {mul, sqr, add, sub, add_sub, select}; }

}  // namespace crible
