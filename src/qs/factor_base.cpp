#include "qs/factor_base.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <numeric>
#include <primesieve.hpp>

#include "arith/word.hpp"
#include "field/sqrt_word.hpp"

namespace crible::qs {
namespace {

// Knuth and Schroeppel score k by the expected logarithm of the small primes in a value, less the
// growth of the values. Squares in k never help, and even k is no better than k = 3 modulo 4.
class MultiplierScores {
 public:
  MultiplierScores() {
    primesieve::generate_n_primes(kScoredPrimes, 3, &primes_);
    for (size_t i = 0; i < kScoredPrimes; ++i) {
      const u32 p = primes_[i];
      std::vector<signed char> symbol(p, -1);
      for (u32 x = 1, square = 1; 2 * x < p; square += 2 * x++ + 1) symbol[square -= square >= p ? p : 0] = 1;
      const auto log = static_cast<float>(std::log(p));
      for (u32 j = 0; j < kCount; ++j) {
        const u32 residue = (2 * j + 1) % p;
        // A prime gives log p / (p - 1) for each root, and log p / p if it divides k.
        const float each_root = log / static_cast<float>(p - 1);
        constant_[j] += residue == 0 ? log / static_cast<float>(p) : each_root;
        by_symbol_[i][j] = residue == 0 ? 0 : each_root * static_cast<float>(symbol[residue]);
      }
    }
    for (u32 j = 0; j < kCount; ++j) {
      const u32 k = 2 * j + 1;
      constant_[j] -= static_cast<float>(std::log(k) / 2);
      for (const u32 p : {3, 5, 7, 11, 13}) constant_[j] -= k % (p * p) == 0 ? 100 : 0;
    }
  }

  u32 choose(const Integer& n, size_t rank) const {
    std::array<float, kCount> scores = constant_;
    for (size_t i = 0; i < kScoredPrimes; ++i) {
      const auto symbol = static_cast<float>(jacobi(mpz_fdiv_ui(n.mpz(), primes_[i]), primes_[i]));
      for (u32 j = 0; j < kCount; ++j) scores[j] += symbol * by_symbol_[i][j];
    }
    constexpr std::array<float, 4> kTwos = {3, 0.5, 1, 0.5};  // bits saved for kn = 1, 3, 5, 7 modulo 8
    const u64 low = mpz_fdiv_ui(n.mpz(), 8);
    for (u32 j = 0; j < kCount; ++j)
      scores[j] += kTwos[(2 * j + 1) * low % 8 / 2] * std::numbers::ln2_v<float>;
    for (; rank % 32 != 0; --rank) *std::ranges::max_element(scores) = -100;
    return 2 * static_cast<u32>(std::ranges::max_element(scores) - scores.begin()) + 1;
  }

 private:
  static constexpr u32 kCount = 128;  // the odd k below 256
  static constexpr size_t kScoredPrimes = 160;

  std::vector<u32> primes_;
  std::array<float, kCount> constant_{};
  std::array<std::array<float, kCount>, kScoredPrimes> by_symbol_{};
};

}  // namespace

FactorBase::FactorBase(const Integer& number, size_t size, size_t rank) : n(number) {
  static const MultiplierScores scores;
  multiplier = scores.choose(n, rank);
  kn = n * multiplier;
  m = mpz_fdiv_ui(kn.mpz(), 4) == 1 ? 2 : 1;

  size =
      std::clamp((size + kPrimeGroup / 2) / kPrimeGroup, size_t{1}, kMaxPrimes / kPrimeGroup) * kPrimeGroup;
  primesieve::iterator candidates(3, 40 * size);
  while (primes.size() < size) {
    const auto p = static_cast<u32>(candidates.next_prime());
    const u64 own = mpz_fdiv_ui(n.mpz(), p), residue = own * multiplier % p;
    if (own == 0) {
      divisor = p;
      return;
    }
    if (residue != 0 && jacobi(residue, p) < 0) continue;
    primes.push_back(p);
    roots.push_back(residue == 0 ? 0 : static_cast<u32>(sqrt_mod(residue, p)));
  }
}

}  // namespace crible::qs
