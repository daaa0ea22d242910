#include "prime/perfect_power.hpp"

#include "arith/number.hpp"
#include "arith/word.hpp"
#include "prime/bpsw.hpp"
#include "prime/primes.hpp"

namespace crible {
namespace {

constexpr size_t kFilteredBits = 512;  // below this a root costs no more than the filter
constexpr size_t kInterruptibleBits = 1 << 14;

bool may_be_power(const Integer& n, u64 k) {
  if (n.bits() < kFilteredBits) return true;
  double odds = 1;  // that a random number gets this far
  for (u64 q = 2 * k + 1; odds > 1e-6; q += 2 * k) {
    if (!is_prime(q)) continue;
    if (pow_mod(residue(n, q), (q - 1) / k, q) > 1) return false;
    odds /= static_cast<double>(k);
  }
  return true;
}

}  // namespace

Power as_power(Integer n, const Job& job, u64 least_prime) {
  const u64 least_bits = bit_length(std::max<u64>(least_prime, 2)) - 1;
  Power power{std::move(n)};
  PrimeStream exponents(2, power.base.bits());
  Integer root;
  for (u64 k = exponents.next(); k * least_bits < power.base.bits(); k = exponents.next()) {
    if (power.base.bits() > kInterruptibleBits && job.stopped()) break;
    while (trailing_zeros(power.base) % k == 0 && may_be_power(power.base, k) &&
           mpz_root(root.mpz(), power.base.mpz(), k)) {
      std::swap(power.base, root);
      power.exponent *= k;
    }
  }
  return power;
}

}  // namespace crible
