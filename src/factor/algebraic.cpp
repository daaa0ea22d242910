#include "factor/algebraic.hpp"

#include <numeric>

#include "arith/modular_power.hpp"
#include "arith/number.hpp"
#include "arith/poll.hpp"
#include "arith/word.hpp"
#include "prime/perfect_power.hpp"
#include "prime/primes.hpp"

namespace crible {
namespace {

// Above this the searches that take a root or a pass over n for each exponent are left out.
constexpr size_t kSearchedBits = 8192;
constexpr u64 kLargestMultipleBase = 30;

// The binomial with this a and e that equals n, if there is one.
std::optional<Binomial> complete(const Integer& n, const Integer& a, u64 e) {
  const Integer rest = n - pow(a, e);
  Integer b;
  if (rest == 0 || !mpz_root(b.mpz(), abs(rest).mpz(), e)) return std::nullopt;
  return Binomial{a, b, e, rest.sign() > 0};
}

// With b < a, n/a^e = 1 +- (b/a)^e. Doubles tell which b that means, unless the ratio is nearly 1.
std::optional<Binomial> search_small_bases(const Integer& n, u64 largest, const Job& job) {
  const double log_n = log2_of(n), noise = 1e-14 * log_n;
  for (u64 a = 3; a <= largest; ++a) {
    const double log_a = std::log2(static_cast<double>(a));
    const auto below = static_cast<u64>(log_n / log_a);
    for (u64 e = std::max<u64>(below, 3); e <= below + 1; ++e) {
      const double excess = std::fabs(std::exp2(log_n - static_cast<double>(e) * log_a) - 1);
      if (excess >= 1) continue;
      const double b = static_cast<double>(a) * std::pow(excess, 1 / static_cast<double>(e));
      if (excess > 2 * noise && std::fabs(b - std::round(b)) > b * noise / excess) continue;
      if (job.stopped()) return std::nullopt;
      if (auto found = complete(n, a, e)) return found;
    }
  }
  return std::nullopt;
}

// Makes a and b coprime, and moves a common power of theirs into the exponent.
void normalise(Binomial& x, const Job& job) {
  const Integer common = gcd(x.a, x.b);
  x.a /= common;
  x.b /= common;
  const auto exponent_of = [&](const Integer& v) { return v == 1 ? 0 : as_power(v, job).exponent; };
  const u64 k = std::max<u64>(1, std::gcd(exponent_of(x.a), exponent_of(x.b)));
  x = {iroot(x.a, k), iroot(x.b, k), x.exponent * k, x.plus};
}

// The s for which ab/s is a square, if it is made of primes of d; else 0.
u64 squarefree_part(Integer ab, u64 d) {
  u64 s = 1;
  for (u64 p = 2; d > 1; ++p) {
    if (p * p > d) p = d;
    if (d % p != 0) continue;
    while (d % p == 0) d /= p;
    if (mpz_remove(ab.mpz(), ab.mpz(), Integer(p).mpz()) % 2 != 0) s *= p;
  }
  return exact_sqrt(ab) ? s : 0;
}

// A divisor of n, where n divides Phi_d(a, b): one Aurifeuillian half if there are any, else 1.
//
// Modulo n, z = a/b is a primitive d-th root of unity, and it is s times the square of t/b. Take the
// fourth root of unity u for which uz has odd order. Then uz has a square root among its own
// powers, and us has one that is a Gauss sum. They agree up to a sign that differs from one prime
// to the next, and a gcd sorts the primes by that sign.
Integer aurifeuillian_half(const Integer& n, const Binomial& x, u64 d, const Job& job) {
  const u64 s = squarefree_part(x.a * x.b, d);
  if (s <= 1) return 1;
  const u64 period = s % 4 == 1 ? s : 2 * s;
  Integer z;
  if (d % period != 0 || d / period % 2 == 0 || !mpz_invert(z.mpz(), x.b.mpz(), n.mpz())) return 1;
  z = z * x.a % n;
  const auto z_to = [&](const Integer& k) { return modular_power(z, k % d, n, job).value_or(0); };
  const u64 odd_d = d >> trailing_zeros(d), odd_s = s >> trailing_zeros(s);

  Integer gauss = odd_s == 1, term = 1;
  const Integer root = z_to(d / odd_s);
  Poll stop(job, n.bits());
  for (u64 j = 1; j < odd_s; ++j) {
    if (stop()) return 1;
    term = term * root % n;
    gauss += term * jacobi(j, odd_s);
  }
  u64 k = 0;  // u = z^k
  while ((k + 1) % (d / odd_d) != 0) k += odd_d;
  if (s % 2 == 0) gauss *= 1 + z_to(k) * (odd_s % 4 == 1 ? 1 : -1);  // (1 +- i)^2 = +-2i
  const Integer t = isqrt(x.a * x.b / s);
  return gcd(gauss * t - x.b * z_to(Integer(k + 1) * ((odd_d + 1) / 2)), n);
}

std::vector<u64> cyclotomic_indices(const Binomial& x) {
  const u64 order = x.plus ? 2 * x.exponent : x.exponent;
  std::vector<u64> indices;
  for (u64 d = 1; d * d <= order; ++d) {
    if (order % d != 0) continue;
    indices.push_back(d);
    if (d * d != order) indices.push_back(order / d);
  }
  if (x.plus) std::erase_if(indices, [&](u64 d) { return x.exponent % d == 0; });
  std::sort(indices.begin(), indices.end());
  return indices;
}

}  // namespace

std::optional<Binomial> recognise_binomial(const Integer& n, const Job& job) {
  if (n < 5) return std::nullopt;
  for (const bool plus : {false, true}) {
    Power power = as_power(plus ? n - 1 : n + 1, job);
    if (power.exponent > 1) return Binomial{std::move(power.base), 1, power.exponent, plus};
  }
  // The search widens with the work that it might save.
  const u64 bits = n.bits(), largest = bits < 170 ? bits : bits < 220 ? 1000 : 10000;
  if (auto found = search_small_bases(n, largest, job)) return found;
  PrimeStream exponents(3);
  for (u64 e = exponents.next(); bits <= kSearchedBits && e * (bit_length(largest) - 1) < bits;
       e = exponents.next()) {
    const Integer a = iroot(n, e);
    if (auto found = complete(n, a, e)) return found;
    if (auto found = complete(n, a + 1, e)) return found;
  }
  return std::nullopt;
}

std::optional<Binomial> recognise_multiple(const Integer& n, const Job& job) {
  if (n.bits() > kSearchedBits) return std::nullopt;
  const Integer minus_one = n - 1;
  for (u64 a = 2; a <= std::min<u64>(kLargestMultipleBase, n.bits() / 16) && !job.stopped(); ++a) {
    const auto first = static_cast<u64>(log2_of(n) / std::log2(static_cast<double>(a)));
    Integer x = pow(a, first);
    for (u64 e = first; e <= 3 * first; ++e) {
      mpz_tdiv_r(x.mpz(), x.mpz(), n.mpz());
      if (x == minus_one || mpz_cmp_ui(x.mpz(), 1) == 0) return Binomial{a, 1, e, x == minus_one};
      mpz_mul_ui(x.mpz(), x.mpz(), a);
    }
  }
  return std::nullopt;
}

std::vector<AlgebraicPart> split_algebraically(const Integer& n, Binomial binomial, const Job& job) {
  normalise(binomial, job);
  std::vector<AlgebraicPart> parts;
  Integer rest = n;
  // The primes of Phi_d(a, b) are those of a^d - b^d that no smaller d has taken.
  for (const u64 d : cyclotomic_indices(binomial)) {
    if (rest == 1 || binomial.a == binomial.b || job.stopped()) break;
    const u64 k = binomial.plus ? d / 2 : d;
    const Integer b_power = pow(binomial.b, k);
    Integer part = gcd(rest, pow(binomial.a, k) + (binomial.plus ? b_power : -b_power));
    if (part == 1) continue;
    rest /= part;
    Integer half = aurifeuillian_half(part, binomial, d, job);
    if (half != 1 && half != part) {
      part /= half;
      parts.push_back({std::move(half), d});
    }
    parts.push_back({std::move(part), d});
  }
  if (rest != 1) parts.push_back({std::move(rest), 1});
  return parts;
}

}  // namespace crible
