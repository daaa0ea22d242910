#include "relations/cofactors.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "split/small.hpp"

namespace crible {
namespace {

// Two large primes that are both near the bound almost never meet their partners.
constexpr double kTwoPrimeDiscountBits = 2;
// Most cofactors of three-prime size have only two primes, one too large, so the search is cut short.
constexpr double kTripleEffort = 1.2;

// Pieces that wait to be tested and split.
template <class Word>
struct Queue {
  std::vector<Word> values;
  std::vector<u32> owners;

  void push(Word value, u32 owner) {
    values.push_back(value);
    owners.push_back(owner);
  }
};

class Splitter {
 public:
  Splitter(std::span<const u128> cofactors, const CofactorBounds& bounds, Isa isa)
      : bounds_(bounds), isa_(isa), primes_(cofactors.size(), {1, 1, 1}) {
    for (u32 i = 0; i < cofactors.size(); ++i) place(cofactors[i], i, true);
  }

  std::vector<LargePrimes> run() && {
    const auto least_bits = static_cast<unsigned>(std::bit_width(bounds_.least_prime()));
    const auto third = static_cast<unsigned>(std::log2(static_cast<double>(bounds_.largest())) / 3);
    split(triples_, {.from_bits = least_bits, .to_bits = third, .effort = kTripleEffort});
    split(pairs_, {.from_bits = least_bits, .effort = 4});
    return std::move(primes_);
  }

 private:
  void place(u128 piece, u32 owner, bool may_be_triple) {
    LargePrimes& primes = primes_[owner];
    if (piece == 1 || primes == kNotSmooth) return;
    auto* const free = std::ranges::find(primes, 1);
    if (!bounds_.admits(piece) || free == primes.end() || (piece > bounds_.two_primes() && !may_be_triple)) {
      primes = kNotSmooth;
    } else if (piece <= bounds_.large_prime()) {
      *free = static_cast<u32>(piece);
    } else if (piece <= bounds_.two_primes()) {
      pairs_.push(static_cast<u64>(piece), owner);
    } else {
      triples_.push(piece, owner);
    }
  }

  template <class Word>
  void split(Queue<Word>& queue, const SmallSearch& search) {
    while (!queue.values.empty()) {
      const Queue<Word> batch = std::exchange(queue, {});
      std::vector<u8> prime(batch.values.size());
      base_two_test(batch.values, prime, isa_);
      Queue<Word> composite;
      for (size_t i = 0; i < prime.size(); ++i) {
        if (prime[i]) {
          primes_[batch.owners[i]] = kNotSmooth;
        } else {
          composite.push(batch.values[i], batch.owners[i]);
        }
      }
      std::vector<Word> factors(composite.values.size());
      split_small(composite.values, factors, isa_, search);
      for (size_t i = 0; i < factors.size(); ++i) {
        const u32 owner = composite.owners[i];
        if (factors[i] == 0) {
          primes_[owner] = kNotSmooth;
          continue;
        }
        place(factors[i], owner, false);
        place(composite.values[i] / factors[i], owner, false);
      }
    }
  }

  const CofactorBounds& bounds_;
  Isa isa_;
  std::vector<LargePrimes> primes_;
  Queue<u128> triples_;
  Queue<u64> pairs_;
};

}  // namespace

CofactorBounds::CofactorBounds(u32 largest_prime, double large_bits, double cofactor_bits)
    : least_one_(largest_prime),
      least_two_(u64{largest_prime} * largest_prime),
      least_three_(u128{least_two_} * largest_prime) {
  // Up to the square of the largest prime, a cofactor is prime without a test.
  const double one =
      std::min({std::exp2(std::min(large_bits, cofactor_bits)), static_cast<double>(least_two_), 0x1p32 - 1});
  const double all = std::max(std::exp2(cofactor_bits), one);
  one_ = static_cast<u32>(one);
  two_ = static_cast<u64>(std::max(std::min(all, one * one / std::exp2(kTwoPrimeDiscountBits)), one));
  three_ = static_cast<u128>(std::min(all, one * one * one));
}

std::vector<LargePrimes> split_cofactors(std::span<const u128> cofactors, const CofactorBounds& bounds,
                                         Isa isa) {
  return Splitter(cofactors, bounds, isa).run();
}

}  // namespace crible
