#include "factor/words.hpp"

#include <algorithm>
#include <utility>

#include "arith/number.hpp"
#include "crible/error.hpp"
#include "prime/bpsw.hpp"
#include "split/small.hpp"
#include "split/trial_word.hpp"

namespace crible {
namespace {

constexpr size_t kMostLargePrimes = 6;  // above kWordTrialBound, in one word
constexpr size_t kRoom = 64 + kMostLargePrimes;

}  // namespace

void WordFactoring::place(size_t row, u64 divisor) {
  if (is_prime(divisor)) {
    u64* const first = primes_.data() + rows_[row].begin;
    u64* slot = first + rows_[row].count++;
    for (; slot != first && slot[-1] > divisor; --slot) *slot = slot[-1];
    *slot = divisor;
  } else if (const auto root = exact_sqrt(divisor)) {
    place(row, *root);
    place(row, *root);
  } else {
    composites_.push_back(divisor);
    owners_.push_back(row);
  }
}

void WordFactoring::split_composites(const Job& job) {
  while (!composites_.empty()) {
    const std::vector<u64> composites = std::exchange(composites_, {});
    const std::vector<size_t> owners = std::exchange(owners_, {});
    std::vector<u64> divisors(composites.size());
    split_small(composites, divisors, job.isa(), {.from_bits = std::bit_width(kWordTrialBound)});
    for (size_t i = 0; i < composites.size(); ++i) {
      if (divisors[i] <= 1) throw CheckFailed("a composite word was not split");
      place(owners[i], divisors[i]);
      place(owners[i], composites[i] / divisors[i]);
    }
  }
}

void WordFactoring::run(std::span<const u64> numbers, const Job& job) {
  const auto strip = trial_word_kernels(job.isa()).strip;
  rows_.resize(numbers.size());
  used_ = 0;
  for (size_t i = 0; i < numbers.size(); ++i) {
    if (used_ + kRoom > primes_.size()) primes_.resize(2 * used_ + kRoom);
    u64* const begin = primes_.data() + used_;
    u64* end = begin;
    const u64 rest = strip(std::max<u64>(numbers[i], 1), &end);
    rows_[i] = {used_, static_cast<size_t>(end - begin)};
    used_ += end - begin;
    if (rest == 1) continue;
    used_ += kMostLargePrimes;
    place(i, rest);
  }
  split_composites(job);

  for (size_t i = 0; i < numbers.size(); ++i) {
    u64 product = 1;
    for (const u64 p : primes(i)) product *= p;
    if (product != std::max<u64>(numbers[i], 1)) throw CheckFailed("the factors do not multiply back");
  }
}

std::vector<u64> factor_word(u64 n, const Job& job) {
  WordFactoring factoring;
  factoring.run({&n, 1}, job);
  return {factoring.primes(0).begin(), factoring.primes(0).end()};
}

}  // namespace crible
