#include "prime/bpsw.hpp"

#include <vector>

#include "arith/lucas.hpp"
#include "arith/modular_power.hpp"
#include "arith/poll.hpp"
#include "arith/residue_ring.hpp"
#include "prime/primes.hpp"

namespace crible {
namespace {

constexpr size_t kUninterruptedBits = 3000;  // a few hundredths of a second

const Job& endless_job() {
  static const Context context;
  static const Job job(context);
  return job;
}

// Settles n if it is below 59^2 or has a prime factor below 59.
template <class Number>
std::optional<bool> screen(const Number& n) {
  if (n < 64) return n >= 2 && test_bit(u64{0x28208a20a08a28ac}, residue(n, 64));
  if (!test_bit(n, 0)) return false;
  const u64 r = residue(n, u64{3} * 5 * 7 * 11 * 13 * 17 * 19 * 23 * 29 * 31 * 37 * 41 * 43 * 47 * 53);
  const auto has_any = [r](auto... p) { return ((r % p == 0) | ...); };
  if (has_any(3U, 5U, 7U, 11U, 13U, 17U, 19U, 23U, 29U, 31U, 37U, 41U, 43U, 47U, 53U)) return false;
  return n < 59 * 59 ? std::optional(true) : std::nullopt;
}

template <Word W>
bool strong_base2(const WordRing<W>& ring) {
  const W n = ring.modulus(), minus_one = n - ring.one();
  const size_t twos = trailing_zeros(n - 1);
  W x = ring.one();
  for (size_t i = bit_length(n); i-- > twos;) {
    ring.sqr(x, x);
    ring.add(x, x, x & -static_cast<W>(test_bit(n, i)));
  }
  if (x == ring.one()) return true;
  for (size_t i = 1; i < twos && x != minus_one; ++i) ring.sqr(x, x);
  return x == minus_one;
}

std::optional<bool> strong_base2(const Integer& n, const Job& job) {
  const Integer minus_one = n - 1;
  const size_t twos = trailing_zeros(minus_one);
  auto x = modular_power(2, minus_one >> twos, n, job);
  if (!x) return std::nullopt;
  if (*x == 1) return true;
  Poll stop(job, n.bits());
  for (size_t i = 1; i < twos && *x != minus_one && *x != 1; ++i) {
    if (stop()) return std::nullopt;
    *x = *x * *x % n;
  }
  return *x == minus_one;
}

// Selfridge takes P = 1 and Q = (1 - D)/4 for the first D of 5, -7, 9, ... with (D/n) = -1.
// Returns Q, or 0 if the search shows that n is composite.
template <class Number>
i64 selfridge_q(const Number& n) {
  for (u64 d = 5;; d += 2) {
    const int symbol = jacobi(residue(n, d), d);  // equals (D/n), since D = 1 mod 4
    if (symbol < 0) return (d & 2) ? static_cast<i64>(d + 1) / 4 : -static_cast<i64>(d - 1) / 4;
    if (symbol == 0 && n != d) return 0;
    if (d == 17 && exact_sqrt(n)) return 0;  // a square has no such D
  }
}

// Let n + 1 = 2^s d with d = 2m + 1. The test asks for U_d = 0, or V_(2^r d) = 0 with r < s.
// W_k = V_2k / Q^k is the V sequence of (1/Q - 2, 1), which needs no powers of Q; and U_d and V_d
// are W_(m+1) - W_m and W_(m+1) + W_m, up to units.
template <class Ring, class Stop>
std::optional<bool> strong_lucas(const Ring& ring, Stop stop) {
  using Number = typename Ring::Number;
  const Number& n = ring.modulus();
  const i64 signed_q = selfridge_q(n);
  if (signed_q == 0) return false;
  const auto q = static_cast<u64>(std::abs(signed_q));
  auto p = ring.one(), v = p, w = p;
  if (q > 1) {
    const u64 r = residue(n, q), t = q - inverse_mod(r, q);  // q divides tn + 1
    if (t == q) return false;
    p = ring.from(n / q * t + (r * t + 1) / q);
  }
  const auto zero = ring.zero();
  auto two = ring.one();
  ring.add(two, two, two);
  if (signed_q < 0) ring.sub(p, zero, p);
  ring.sub(p, p, two);

  const Number half = (n >> 1) + 1;
  const size_t s = trailing_zeros(half) + 1;
  if (!lucas_ladder(ring, v, w, p, Number(half >> (s - 1) >> 1), stop)) return std::nullopt;
  auto x = zero;
  ring.add(x, v, w);
  if (v == w || x == zero) return true;
  ring.mul(x, v, w);
  ring.sub(x, x, p);
  for (size_t r = 1; r < s; ++r) {
    if (x == zero) return true;
    if (stop()) return std::nullopt;
    ring.sqr(x, x);
    ring.sub(x, x, two);
  }
  return false;
}

template <Word W>
bool word_test(W n) {
  if (const auto settled = screen(n)) return *settled;
  const WordRing<W> ring(n);
  return strong_base2(ring) && strong_lucas(ring, NeverStop{}) == true;
}

// Walks from the odd number `start` in steps of 2 or -2. Long numbers are sieved in windows first.
std::optional<Integer> scan(Integer start, int step, const Job& job) {
  const u64 bits = start.bits(), window = 2 * bits;
  const u64 bound = bits <= 128 ? 0 : std::min<u64>(bits * bits / 16, 1 << 26);
  for (;; start += Integer(window) * step) {
    std::vector<bool> composite(window);
    PrimeStream primes(3, bound);
    Poll stop(job, 8 * isqrt(bits));
    for (u64 p = primes.next(); p < bound; p = primes.next()) {
      if (stop()) return std::nullopt;
      const u64 r = residue(start, p);
      for (u64 i = (step > 0 ? p - r : r) * (p / 2 + 1) % p; i < window; i += p) composite[i] = true;
    }
    for (u64 i = 0; i < window; ++i) {
      if (composite[i]) continue;
      if (bound != 0 && job.stopped()) return std::nullopt;
      Integer candidate = start + Integer(i) * step;
      if (is_probable_prime(candidate, job) == true) return candidate;
    }
  }
}

}  // namespace

bool is_prime(u64 n) { return word_test(n); }

bool is_probable_prime_wide(u128 n) { return n >> 64 == 0 ? is_prime(static_cast<u64>(n)) : word_test(n); }

bool is_probable_prime(const Integer& n) { return is_probable_prime(n, endless_job()) == true; }

std::optional<bool> is_probable_prime(const Integer& n, const Job& job) {
  if (n.sign() <= 0) return false;
  if (n.bits() <= 128) return is_probable_prime_wide(narrow<u128>(n));
  if (const auto settled = screen(n)) return settled;
  const Job& clock = n.bits() <= kUninterruptedBits ? endless_job() : job;
  if (clock.stopped()) return std::nullopt;
  const auto passed = strong_base2(n, clock);
  return passed == true ? strong_lucas(BigRing(n), Poll(clock, n.bits())) : passed;
}

bool is_strong_probable_prime_base2(const Integer& n) {
  if (n.bits() <= 64) return strong_base2(WordRing(narrow<u64>(n)));
  return n.bits() <= 128 ? strong_base2(WordRing(narrow<u128>(n))) : strong_base2(n, endless_job()) == true;
}

bool is_strong_lucas_probable_prime(const Integer& n) {
  return with_ring(n, [](const auto& ring) { return strong_lucas(ring, NeverStop{}) == true; });
}

std::optional<Integer> next_prime(const Integer& n, const Job& job) {
  return n < 2 ? Integer(2) : scan(n + (n.is_odd() ? 2 : 1), 2, job);
}

std::optional<Integer> previous_prime(const Integer& n, const Job& job) {
  return n <= 3 ? Integer(2) : scan(n - (n.is_odd() ? 2 : 1), -2, job);
}

}  // namespace crible
