#include "prime/smooth_count.hpp"

#include <primecount.h>

#include <vector>

#include "arith/number.hpp"
#include "arith/poll.hpp"
#include "crible/error.hpp"
#include "prime/primes.hpp"

namespace crible {
namespace {

constexpr u64 kTableLimit = 100'000'000'000'000;  // two tables of its square root: 160 MB

// A number for each of the 2 sqrt(x) values of floor(x/i), which are closed under division.
class QuotientTable {
 public:
  explicit QuotientTable(u64 x) : x_(x), root_(isqrt(x)), low_(root_ + 1), high_(x / (root_ + 1) + 1) {}

  u64& operator[](u64 v) { return v <= root_ ? low_[v] : high_[x_ / v]; }

  // Calls visit(v, its number) for each value from x down to `least` > 0.
  template <class Visit>
  void descend(u64 least, Visit visit) {
    for (u64 i = 1; i < high_.size() && x_ / i >= least; ++i) visit(x_ / i, high_[i]);
    for (u64 v = root_; v >= least; --v) visit(v, low_[v]);
  }

 private:
  u64 x_, root_;
  std::vector<u64> low_, high_;
};

// Runs Legendre's sieve on counts, which leaves the primes; drops those above y; and runs it
// backwards, which puts back the composites, by least prime factor. About x^(3/4) steps.
std::optional<Integer> count_by_table(u64 x, u64 y, const Job& job) {
  std::vector<u64> primes;
  PrimeStream stream(2, y);
  for (u64 p = stream.next(); p <= y && p * p <= x; p = stream.next()) primes.push_back(p);
  QuotientTable count(x);
  count.descend(1, [](u64 v, u64& c) { c = v - 1; });
  for (u64 i = 0; i < primes.size(); ++i) {
    if (job.stopped()) return std::nullopt;
    const u64 p = primes[i];
    count.descend(p * p, [&](u64 v, u64& c) { c -= count[v / p] - i; });
  }
  const u64 allowed = count_primes(y).to_u64();
  count.descend(y + 1, [&](u64 /*v*/, u64& c) { c = allowed; });
  for (u64 i = primes.size(); i-- > 0;) {
    if (job.stopped()) return std::nullopt;
    const u64 p = primes[i];
    count.descend(p * p, [&](u64 v, u64& c) {
      for (v /= p; v >= p; v /= p) c += count[v] - i;
    });
  }
  return count[x] + 1;
}

// Walks the odd smooth numbers by largest prime, among the first `primes`; each has its powers of 2.
u128 count_by_walk(u128 x, size_t primes, Poll& stop) {
  u128 total = bit_length(x);
  for (size_t i = 1; i < primes && kTabledPrimes[i] <= x && !stop(); ++i) {
    total += count_by_walk(x / kTabledPrimes[i], i + 1, stop);
  }
  return total;
}

}  // namespace

Integer count_primes(const Integer& x) {
  if (x < 2) return 0;
  if (x.bits() > 63) throw InvalidInput("the limit for counting primes is 2^63-1");
  const i64 count = primecount_pi(static_cast<i64>(x.to_u64()));
  if (count < 0) throw std::bad_alloc();
  return count;
}

std::optional<Integer> count_smooth(const Integer& x, const Integer& y, const Job& job) {
  if (x < 1) return Integer(0);
  if (y >= x) return x;
  if (y <= 2) return Integer(y == 2 ? x.bits() : 1);
  if (x <= kTableLimit && y > 20) return count_by_table(x.to_u64(), y.to_u64(), job);
  if (y > 100 || x.bits() > 128) {
    throw InvalidInput("the limit for counting smooth numbers is x <= 10^14, or x < 2^128 when y <= 100");
  }
  Poll stop(job, 128);
  const u128 total = count_by_walk(narrow<u128>(x), count_primes(y).to_u64(), stop);
  return stop(0) ? std::nullopt : std::optional(to_integer(total));
}

}  // namespace crible
