#include "split/trial_word.hpp"

#include "arith/word.hpp"
#include "prime/primes.hpp"
#include "simd/target.hpp"

namespace crible::CRIBLE_TARGET {
namespace {

constexpr size_t kBlock = 32;            // primes between two branches
constexpr size_t kHalfWordPrimes = 544;  // the odd primes to 3931
constexpr size_t kWordPrimes = 172;      // the odd primes to 1031
static_assert(kTabledPrimes[kWordPrimes] > kWordTrialBound);

template <class W, size_t Count>
struct Divisors {
  alignas(64) W inverse[Count];
  alignas(64) W largest_quotient[Count];
  W prime[Count + 1];

  constexpr Divisors() : inverse(), largest_quotient(), prime() {
    for (size_t i = 0; i <= Count; ++i) prime[i] = kTabledPrimes[i + 1];
    for (size_t i = 0; i < Count; ++i) {
      inverse[i] = static_cast<W>(inverse_mod_word(prime[i]));
      largest_quotient[i] = ~W{0} / prime[i];
    }
  }
  bool divides(size_t i, W n) const { return n * inverse[i] <= largest_quotient[i]; }
  void remove(size_t i, W& n, u64*& end) const {
    do {
      n *= inverse[i];
      *end++ = prime[i];
    } while (divides(i, n));
  }
};

constexpr Divisors<u32, kHalfWordPrimes> kHalfWord;
constexpr Divisors<u64, kWordPrimes> kWord;

// Bit i says whether prime number first + i divides n.
u32 divisor_mask(size_t first, u32 n) {
  u32 mask = 0;
#if defined(__AVX2__)
  const auto load = [](const u32* p) { return _mm256_load_si256(reinterpret_cast<const __m256i*>(p)); };
  for (size_t i = 0; i < kBlock; i += 8) {
    const __m256i quotient = _mm256_mullo_epi32(_mm256_set1_epi32(n), load(kHalfWord.inverse + first + i));
    const __m256i capped = _mm256_min_epu32(quotient, load(kHalfWord.largest_quotient + first + i));
    mask |= static_cast<u32>(_mm256_movemask_ps(_mm256_castsi256_ps(_mm256_cmpeq_epi32(quotient, capped))))
            << i;
  }
#else
  u32 any = 0;
  for (size_t i = 0; i < kBlock; ++i) any |= kHalfWord.divides(first + i, n);
  for (size_t i = 0; any != 0 && i < kBlock; ++i) mask |= u32{kHalfWord.divides(first + i, n)} << i;
#endif
  return mask;
}

u64 strip_half_word(u32 n, size_t first, u64*& end) {
  for (size_t i = first; i < kHalfWordPrimes; i += kBlock) {
    for (u32 mask = divisor_mask(i, n); mask != 0; mask &= mask - 1) {
      kHalfWord.remove(i + __builtin_ctz(mask), n, end);
    }
    if (n < kHalfWord.prime[i + kBlock] * kHalfWord.prime[i + kBlock]) {
      *end = n;
      end += n != 1;
      return 1;
    }
  }
  return n;
}

u64 strip(u64 n, u64** end_pointer) {
  u64* end = *end_pointer;
  const int twos = __builtin_ctzll(n);
  n >>= twos;
  for (int i = 0; i < 4; ++i) end[i] = 2;  // the usual counts need no branch
  for (int i = 4; i < twos; ++i) end[i] = 2;
  end += twos;
  size_t i = 0;
  for (; n >> 32 != 0 && i < kWordPrimes; ++i) {
    if (kWord.divides(i, n)) kWord.remove(i, n, end);
  }
  if (n >> 32 == 0) n = strip_half_word(static_cast<u32>(n), i / kBlock * kBlock, end);
  *end_pointer = end;
  return n;
}

}  // namespace

const TrialWordKernels trial_word_kernels = {strip};

}  // namespace crible::CRIBLE_TARGET
