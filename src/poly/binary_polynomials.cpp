#include "poly/polynomials.hpp"

namespace crible {
namespace {

using Ring = Polynomials<BinaryField>;

void trim(Ring::Poly& a) {
  while (!a.empty() && a.back() == 0) a.pop_back();
}

u64 reversed_bits(u64 word) {
  word = __builtin_bswap64(word);
  word = (word & 0x0f0f0f0f0f0f0f0f) << 4 | ((word >> 4) & 0x0f0f0f0f0f0f0f0f);
  word = (word & 0x3333333333333333) << 2 | ((word >> 2) & 0x3333333333333333);
  return (word & 0x5555555555555555) << 1 | ((word >> 1) & 0x5555555555555555);
}

}  // namespace

Ring::Poly Ring::from(const std::vector<u8>& coefficients) {
  Poly a((coefficients.size() + 63) / 64);
  for (size_t i = 0; i < coefficients.size(); ++i) a[i / 64] |= u64{coefficients[i]} << (i % 64);
  trim(a);
  return a;
}

std::vector<u8> Ring::coefficients(const Poly& a) {
  std::vector<u8> bits(length(a));
  for (size_t i = 0; i < bits.size(); ++i) bits[i] = test_bit(a[i / 64], i % 64);
  return bits;
}

Ring::Poly Ring::mul(const Poly& a, const Poly& b) const {
  if (a.empty() || b.empty()) return {};
  Poly product = carryless_product(a, b, isa_);
  trim(product);
  return product;
}

void Ring::add_shifted(Poly& a, const Poly& b, u8 c, size_t shift) {
  if (c == 0 || b.empty()) return;
  const size_t words = shift / 64, bits = shift % 64, size = b.size();
  a.resize(std::max(a.size(), words + size + (bits != 0)));
  for (size_t i = 0; i < size; ++i) a[words + i] ^= b[i] << bits;
  if (bits != 0) {
    for (size_t i = 0; i < size; ++i) a[words + i + 1] ^= b[i] >> (64 - bits);
  }
  trim(a);
}

Ring::Poly Ring::slice(const Poly& a, size_t begin, size_t end) {
  end = std::min(end, length(a));
  if (begin >= end) return {};
  const size_t words = begin / 64, bits = begin % 64;
  Poly part((end - begin + 63) / 64);
  for (size_t i = 0; i < part.size(); ++i) {
    const u64 next = words + i + 1 < a.size() ? a[words + i + 1] : 0;
    part[i] = a[words + i] >> bits | next << 1 << (63 - bits);
  }
  part.back() &= ~u64{0} >> ((begin - end) % 64);
  trim(part);
  return part;
}

Ring::Poly Ring::reversed(Poly a, size_t length) {
  a.resize((length + 63) / 64);
  std::ranges::reverse(a);
  for (u64& word : a) word = reversed_bits(word);
  const size_t padding = 64 * a.size() - length;
  trim(a);
  return slice(a, padding);
}

}  // namespace crible
