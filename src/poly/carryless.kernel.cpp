// Polynomial products over F2, a column of word products at a time.
#include "poly/carryless.hpp"
#include "simd/target.hpp"

namespace crible::CRIBLE_TARGET {
namespace {

#if (defined(CRIBLE_TARGET_AVX2) || defined(CRIBLE_TARGET_AVX512)) && !defined(CRIBLE_AVX512_MODEL)

// The sum of a[i] * b[-i] over i < count.
u128 column(const u64* a, const u64* b, size_t count) {
  const auto load = [](const u64* from) { return _mm_loadu_si128(reinterpret_cast<const __m128i*>(from)); };
  __m128i sum = _mm_setzero_si128();
  for (; count >= 2; count -= 2, a += 2, b -= 2) {
    const __m128i x = load(a), y = load(b - 1);
    sum ^= _mm_clmulepi64_si128(x, y, 0x10) ^ _mm_clmulepi64_si128(x, y, 0x01);
  }
  if (count != 0)
    sum ^= _mm_clmulepi64_si128(_mm_cvtsi64_si128(static_cast<i64>(*a)),
                                _mm_cvtsi64_si128(static_cast<i64>(*b)), 0);
  return __builtin_bit_cast(u128, sum);
}

#else

// Four bits of a at a time, from a table of b's multiples.
u128 column(const u64* a, const u64* b, size_t count) {
  u128 sum = 0;
  for (; count != 0; --count, ++a, --b) {
    u128 multiples[16] = {0};
    for (size_t i = 1; i < 16; ++i) multiples[i] = multiples[i / 2] << 1 ^ (i % 2 * *b);
    u128 product = 0;
    for (int shift = 60; shift >= 0; shift -= 4) product = product << 4 ^ multiples[(*a >> shift) % 16];
    sum ^= product;
  }
  return sum;
}

#endif

void multiply(u64* product, const u64* a, size_t a_size, const u64* b, size_t b_size) {
  u64 carry = 0;
  for (size_t k = 0; k + 1 < a_size + b_size; ++k) {
    const size_t first = k < b_size ? 0 : k - b_size + 1, end = k < a_size ? k + 1 : a_size;
    const u128 sum = column(a + first, b + (k - first), end - first);
    product[k] = static_cast<u64>(sum) ^ carry;
    carry = static_cast<u64>(sum >> 64);
  }
  product[a_size + b_size - 1] = carry;
}

}  // namespace

const CarrylessKernels carryless_kernels = {multiply};

}  // namespace crible::CRIBLE_TARGET
