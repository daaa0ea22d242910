#include "qs/square_root.hpp"

#include <algorithm>
#include <optional>

#include "crible/error.hpp"
#include "prime/bpsw.hpp"

namespace crible::qs {
namespace {

constexpr size_t kRelationsPerTask = 8192;

// A product modulo n that packs small factors into words and reduces only now and then.
class Product {
 public:
  explicit Product(const Integer& n) : n_(n) {}

  void times(const Integer& factor) {
    mpz_mul(scratch_.mpz(), value_.mpz(), factor.mpz());
    std::swap(value_, scratch_);
    reduce_if_long();
  }
  void times_power(u32 prime, u64 exponent) {
    if (exponent > 64) {
      Integer power = prime;
      mpz_powm_ui(power.mpz(), power.mpz(), exponent, n_.mpz());
      return times(power);
    }
    for (; exponent != 0; --exponent) {
      if (word_ >> 32 != 0) flush();
      word_ *= prime;
    }
  }
  Integer value() {
    flush();
    return value_ % n_;
  }

 private:
  void flush() {
    mpz_mul_ui(value_.mpz(), value_.mpz(), std::exchange(word_, 1));
    reduce_if_long();
  }
  void reduce_if_long() {
    if (mpz_size(value_.mpz()) > 16) value_ %= n_;
  }

  const Integer& n_;
  Integer value_ = 1, scratch_;
  u64 word_ = 1;
};

// The product of the values mAx + B in a dependency.
Integer left_side(const FactorBase& base, std::span<const UsedRelation> used, std::span<const Integer> ys,
                  u64 bit) {
  Product x(base.n);
  for (size_t i = 0; i < used.size(); ++i) {
    if (used[i].dependencies & bit) x.times(ys[i]);
  }
  return x.value();
}

// The square root of the product of their factorisations.
Integer right_side(const FactorBase& base, std::span<const UsedRelation> used, u64 bit) {
  std::vector<u32> exponents(base.primes.size()), large;
  u64 twos = 0;
  for (const auto& [harvest, relation, dependencies] : used) {
    if ((dependencies & bit) == 0) continue;
    twos += relation->twos;
    for (const u32 place : harvest->a_factors) ++exponents[place];
    for (const u32 place : harvest->places_of(*relation)) ++exponents[place];
    std::ranges::copy_if(relation->large, std::back_inserter(large), [](u32 p) { return p != 1; });
  }
  Product z(base.n);
  z.times_power(2, twos / 2);
  for (size_t i = 0; i < exponents.size(); ++i) z.times_power(base.primes[i], exponents[i] / 2);
  Numbering<u32> met;
  for (const u32 p : large) {
    // Every second occurrence of a prime counts.
    const auto [number, is_new] = met.insert(p);
    if (is_new) exponents.push_back(0);
    z.times_power(p, exponents[base.primes.size() + number]++ % 2);
  }
  return z.value();
}

std::vector<Integer> values_of(const FactorBase& base, std::span<const UsedRelation> used, const Job& job) {
  std::vector<Integer> ys(used.size());
  parallel_for(job.threads(), used.size() / kRelationsPerTask + 1, [&](size_t task) {
    std::optional<Family> family;
    for (size_t i = task * kRelationsPerTask; i < std::min(used.size(), (task + 1) * kRelationsPerTask);
         ++i) {
      if (!family || used[i].harvest != used[i - 1].harvest) family.emplace(base, used[i].harvest->a_factors);
      ys[i] = family->y(used[i].relation->signs, used[i].relation->x);
    }
  });
  return ys;
}

bool is_final(const Integer& part) { return mpz_perfect_power_p(part.mpz()) != 0 || is_probable_prime(part); }

}  // namespace

std::vector<Integer> split_by_squares(const FactorBase& base, std::span<const UsedRelation> used,
                                      unsigned dependencies, const Job& job) {
  const std::vector<Integer> ys = values_of(base, used, job);
  std::vector<Integer> open = {base.n}, parts;
  for (unsigned k = 0; k < dependencies && !open.empty() && !job.stopped(); ++k) {
    const Integer x = left_side(base, used, ys, u64{1} << k), z = right_side(base, used, u64{1} << k);
    if ((x * x - z * z) % base.n != 0) throw CheckFailed("the quadratic sieve's two squares differ");
    for (Integer& part : std::exchange(open, {})) {
      const Integer divisor = gcd(x - z, part);
      if (divisor == 1 || divisor == part) {
        open.push_back(std::move(part));
        continue;
      }
      for (const Integer& piece : {divisor, part / divisor})
        (is_final(piece) ? parts : open).push_back(piece);
    }
  }
  parts.insert(parts.end(), open.begin(), open.end());
  return parts;
}

}  // namespace crible::qs
