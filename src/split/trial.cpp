#include "split/trial.hpp"

#include <algorithm>
#include <utility>

#include "arith/number.hpp"
#include "arith/product_tree.hpp"
#include "prime/primes.hpp"

namespace crible {
namespace {

constexpr size_t kTreeLimbs = 256;    // below this, a pass over n for each word beats the tree
constexpr size_t kBlockWords = 1024;  // products taken between two looks at the clock
constexpr size_t kLongestBlock = 1 << 14;

// Primes, and the products of runs of them.
struct Block {
  std::vector<u64> primes;
  std::vector<u64> products;
  std::vector<size_t> ends;
};

void fill(Block& block, size_t words, PrimeStream& stream, u64& next, u64 to) {
  block.primes.clear();
  block.products.clear();
  block.ends.clear();
  while (next < to && block.products.size() < words) {
    u64 product = 1;
    for (u64 larger = 0; next < to && !__builtin_mul_overflow(product, next, &larger); product = larger) {
      block.primes.push_back(std::exchange(next, stream.next()));
    }
    block.products.push_back(product);
    block.ends.push_back(block.primes.size());
  }
}

std::vector<u64> residues(const Integer& n, const std::vector<u64>& moduli) {
  std::vector<u64> result;
  result.reserve(moduli.size());
  if (mpz_size(n.mpz()) < kTreeLimbs) {
    for (const u64 m : moduli) result.push_back(residue(n, m));
  } else {
    for (const Integer& r : ProductTree({moduli.begin(), moduli.end()}).remainders(n)) {
      result.push_back(r.to_u64());
    }
  }
  return result;
}

std::vector<PrimePower> divisors_in(const Block& block, const Integer& n) {
  std::vector<PrimePower> found;
  const std::vector<u64> rests = residues(n, block.products);
  for (size_t word = 0, i = 0; word < rests.size(); ++word) {
    for (; i < block.ends[word]; ++i) {
      if (rests[word] % block.primes[i] == 0) found.push_back({block.primes[i], 0});
    }
  }
  return found;
}

u64 remove(Integer& n, u64 prime) { return mpz_remove(n.mpz(), n.mpz(), Integer(prime).mpz()); }

// Divides out all powers of `found`, unless the job stops first.
//
// A factorial has thousands of primes with long powers, and removing them one by one is quadratic.
// Instead each round takes n modulo p^k for all p at once, removes up to k copies of each, and
// doubles k for those that had that many. So the moduli never outgrow twice what was just removed.
bool remove_powers(Integer& n, std::vector<PrimePower>& found, const Job& job) {
  if (mpz_size(n.mpz()) < kTreeLimbs) {
    for (PrimePower& f : found) f.exponent = remove(n, f.prime);
    return true;
  }
  std::vector<PrimePower*> active;
  active.reserve(found.size());
  for (PrimePower& f : found) active.push_back(&f);
  for (u64 k = 2; !active.empty(); k *= 2) {
    std::vector<Integer> powers;
    powers.reserve(active.size());
    for (const PrimePower* f : active) powers.push_back(pow(f->prime, k));
    std::vector<Integer> rests = ProductTree(powers).remainders(n);
    std::vector<PrimePower*> still;
    for (size_t i = 0; i < active.size(); ++i) {
      const u64 count = rests[i] == 0 ? k : remove(rests[i], active[i]->prime);
      active[i]->exponent += count;
      if (count == k) {
        still.push_back(active[i]);
      } else {
        powers[i] = pow(active[i]->prime, count);
      }
    }
    mpz_divexact(n.mpz(), n.mpz(), product(std::move(powers)).mpz());
    active = std::move(still);
    if (!active.empty() && job.stopped()) return false;
  }
  return true;
}

}  // namespace

TrialResult trial_divide(Integer& n, u64 from, u64 to, const Job& job) {
  TrialResult result{{}, from};
  if (from <= 2 && to > 2 && !n.is_odd()) {
    result.factors.push_back({2, trailing_zeros(n)});
    n >>= result.factors.back().exponent;
  }
  PrimeStream stream(std::max<u64>(from, 3), to);
  Block block;
  for (u64 next = stream.next(); next < to && n != 1;) {
    if (next > kTabledPrimeBound && job.stopped()) return result;
    fill(block, std::clamp(mpz_size(n.mpz()), kBlockWords, kLongestBlock), stream, next, to);
    std::vector<PrimePower> found = divisors_in(block, n);
    const bool finished = remove_powers(n, found, job);
    result.factors.insert(result.factors.end(), found.begin(), found.end());
    if (!finished) return result;
    result.reached = next;
  }
  result.reached = std::max(result.reached, to);
  return result;
}

}  // namespace crible
