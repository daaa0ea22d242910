#include "arith/lane_ring.hpp"

#include "arith/word.hpp"
#include "arith/word_lanes.hpp"

namespace crible {
namespace {

/// Below this many limbs the unrolled general product beats the looped special one.
constexpr size_t kMinSpecialLimbs = 9;

struct SpecialForm {
  size_t exponent = 0;
  bool plus = false;
};

/// Looks for a multiple 2^k + 1 or 2^k - 1 of n that is at most 30% longer. If there is one, a slightly
/// higher power of two is congruent to plus or minus a small power of two.
SpecialForm find_special_form(const Integer& n) {
  const size_t limit = n.bits() + n.bits() * 3 / 10;
  const Integer power = (Integer(1) << limit) % n;
  for (const bool plus : {false, true}) {
    const Integer rest = plus ? n - power : power;
    if (mpz_popcount(rest.mpz()) == 1) return {limit + 1 - rest.bits(), plus};
  }
  return {};
}

}  // namespace

LaneRing::LaneRing(Isa isa, size_t bits, size_t vectors) { prepare(isa, bits, vectors); }

LaneRing::LaneRing(Isa isa, const Integer& n) {
  Integer modulus = n;
  const size_t limbs = lane_kernels(isa).format(n.bits()).limbs;
  if (limbs == 0 || limbs >= kMinSpecialLimbs) {
    const auto [exponent, plus] = find_special_form(n);
    if (exponent != 0) modulus = (Integer(1) << exponent) + (plus ? 1 : -1);
    moduli_.exponent = exponent;
    moduli_.plus = plus;
  }
  prepare(isa, modulus.bits(), 1);
  for (size_t lane = 0; lane < lanes(); ++lane) set_modulus(lane, words_of(modulus));
}

void LaneRing::prepare(Isa isa, size_t bits, size_t vectors) {
  bits_ = bits;
  format_ = lane_kernels(isa).format(bits);
  if (vectors > 1 && prefers_word_lanes(isa, bits)) {
    format_ = kWordLanes;
    operations_ = word_lane_operations(isa);
  } else if (format_.limbs != 0) {
    operations_ = lane_kernels(isa).operations(format_.limbs, moduli_.exponent != 0);
  } else {
    format_.limbs = (bits + 63) / 64;
    operations_ = large_modulus_operations();
    vectors = 1;
  }
  stride_ = format_.lanes * format_.limbs * vectors;
  constants_ = array(kConstants);
  scratch_.resize(std::max(4 * (format_.limbs + 1) * format_.lanes, stride_));
  moduli_.limbs = format_.limbs;
  moduli_.vectors = vectors;
  moduli_.n = constants_[kModulus];
  moduli_.inverse = constants_[kInverse];
  moduli_.scratch = scratch_.data();
}

void LaneRing::set_modulus(size_t lane, std::span<const u64> n) {
  while (n.back() == 0) n = n.first(n.size() - 1);
  write(constants_[kModulus], lane, n);
  const u64 inverse = inverse_mod_word(n[0]);
  constants_[kInverse][lane] = radix_bits() == 64 ? inverse : -inverse << format_.inverse_shift;

  const size_t size = std::max(2 * radix_bits() / 64 + 1, n.size());
  u64* power = scratch_.data();
  std::fill_n(power, size, 0);
  power[2 * radix_bits() / 64] = u64{1} << (2 * radix_bits() % 64);
  mpn_tdiv_qr(power + size, power, 0, power, static_cast<mp_size_t>(size), n.data(),
              static_cast<mp_size_t>(n.size()));
  write(constants_[kRSquared], lane, {power, n.size()});
}

void LaneRing::set_small(u64* r, u32 value) const {
  const size_t run = format_.lanes * format_.limbs;
  std::fill_n(r, run * moduli_.vectors, 0);
  for (size_t v = 0; v < moduli_.vectors; ++v) std::fill_n(r + v * run, format_.lanes, value);
  to_residue(r, r);
}

void LaneRing::write(u64* r, size_t lane, std::span<const u64> value) const {
  const unsigned width = format_.width;
  const auto word = [&](size_t i) { return i < value.size() ? value[i] : 0; };
  r += offset(lane);
  u64 carry = 0;
  for (size_t i = 0, bit = 0; i < format_.limbs; ++i, bit += width) {
    const u128 window = (u128{word(bit / 64 + 1)} << 64) | word(bit / 64);
    u64 limb = (static_cast<u64>(window >> (bit % 64)) & (~u64{0} >> (64 - width))) + carry;
    if (format_.balanced) {
      carry = (limb + (u64{1} << (width - 1))) >> width;
      limb -= carry << width;
    }
    r[i * format_.lanes] = limb;
  }
}

void LaneRing::write(u64* r, size_t lane, const Integer& value) const { write(r, lane, words_of(value)); }

bool LaneRing::read(std::span<u64> value, const u64* a, size_t lane) const {
  a += offset(lane);
  i128 pending = 0;  // what has not yet gone into whole words
  size_t i = 0;
  for (size_t word = 0; word < value.size(); ++word) {
    for (; i < format_.limbs && i * format_.width < 64 * (word + 1); ++i) {
      const u64 limb = a[i * format_.lanes];
      pending += (format_.balanced ? i128{static_cast<i64>(limb)} : i128{limb}) << (i * format_.width % 64);
    }
    value[word] = static_cast<u64>(pending);
    pending >>= 64;
  }
  if (pending < 0) mpn_neg(value.data(), value.data(), static_cast<mp_size_t>(value.size()));
  return pending < 0;
}

Integer LaneRing::read(const u64* a, size_t lane) const {
  Integer value;
  const size_t size = (format_.limbs * format_.width + 63) / 64;
  const bool negative = read({mpz_limbs_write(value.mpz(), static_cast<mp_size_t>(size)), size}, a, lane);
  mpz_limbs_finish(value.mpz(), (negative ? -1 : 1) * static_cast<mp_size_t>(size));
  return value;
}

}  // namespace crible
