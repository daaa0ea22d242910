#include "qs/family.hpp"

#include <algorithm>
#include <cmath>

#include "arith/word.hpp"
#include "qs/kernels.hpp"

namespace crible::qs {

Family::Family(const FactorBase& base, std::vector<u32> chosen)
    : factors(std::move(chosen)), a(1), m(base.m) {
  for (const u32 i : factors) mpz_mul_ui(a.mpz(), a.mpz(), base.primes[i]);
  for (const u32 i : factors) {
    const u64 q = base.primes[i];
    Integer& term = terms.emplace_back();
    mpz_divexact_ui(term.mpz(), a.mpz(), q);
    gammas.push_back(static_cast<u32>(base.roots[i] * inverse_mod(mpz_fdiv_ui(term.mpz(), q), q) % q));
    mpz_mul_ui(term.mpz(), term.mpz(), gammas.back());
    b += term;
  }
  plus_a = m == 2 && !b.is_odd();
  if (plus_a) b += a;
}

Integer Family::y(u32 signs, i32 x) const {
  Integer value;
  mpz_mul_si(value.mpz(), a.mpz(), i64{x} * m);
  value += b;
  for (; signs != 0; signs &= signs - 1) mpz_submul_ui(value.mpz(), terms[std::countr_zero(signs)].mpz(), 2);
  return value;
}

FamilyChooser::FamilyChooser(const FactorBase& base, size_t usable, u32 interval, double prime_bits)
    : log2_target_(std::log2(std::sqrt(2 * mpz_get_d(base.kn.mpz())) / (base.m * (interval / 2.0)))) {
  for (u32 i = 0; i < usable; ++i) {
    if (base.roots[i] == 0) continue;
    places_.push_back(i);
    logs_.push_back(std::log2(base.primes[i]));
  }
  const double fewest = std::ceil(log2_target_ / logs_[logs_.size() * 3 / 4]);
  count_ = static_cast<size_t>(
      std::clamp<double>(std::max(std::round(log2_target_ / prime_bits), fewest), 1, kMaxFactors));
  const size_t centre =
      std::ranges::lower_bound(logs_, log2_target_ / static_cast<double>(count_)) - logs_.begin();
  const size_t width = std::min(std::max(2 * count_ + 8, centre * 2 / 3), logs_.size());
  pool_begin_ = std::min(centre - std::min(centre, width / 2), logs_.size() - width);
  pool_end_ = pool_begin_ + width;
}

std::vector<u32> FamilyChooser::choose(Random random) const {
  std::vector<u32> chosen;
  const auto taken = [&](size_t i) { return std::ranges::find(chosen, places_[i]) != chosen.end(); };
  // The last prime corrects the product. The tolerance grows, so that small numbers find families too.
  for (double tolerance = 0.05;; tolerance *= 1.5) {
    chosen.clear();
    double missing = log2_target_;
    while (chosen.size() < std::max<size_t>(count_ - 1, 1)) {
      const size_t i = pool_begin_ + random.below(pool_end_ - pool_begin_);
      if (taken(i)) continue;
      chosen.push_back(places_[i]);
      missing -= logs_[i];
    }
    if (chosen.size() == count_) return chosen;
    const size_t last = std::lower_bound(logs_.begin(), logs_.end() - 1, missing) - logs_.begin();
    if (taken(last) || std::abs(logs_[last] - missing) > tolerance) {
      if (tolerance > 100) return chosen;
      continue;
    }
    chosen.push_back(places_[last]);
    return chosen;
  }
}

}  // namespace crible::qs
