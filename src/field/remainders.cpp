#include "field/remainders.hpp"

#include <array>

#include "prime/bpsw.hpp"

namespace crible {
namespace {

// A number, as a combination of the two that Euclid's algorithm began with.
using Combination = std::array<Integer, 3>;

// Euclid's algorithm on a >= b >= 0, until b has at most `bits` bits. Long stretches are found from the
// leading bits alone. That can spoil the sign of b, but the pair always generates the same lattice.
std::pair<Combination, Combination> shorten(Integer first, Integer second, size_t bits, const Job& job) {
  constexpr size_t kGuard = 64, kShortest = 128;
  Combination a = {std::move(first), 1, 0}, b = {std::move(second), 0, 1};
  Integer quotient;
  while (b[0].bits() > bits) {
    const size_t size = a[0].bits(), stretch = std::min((size - bits) / 2, size / 3);
    if (stretch >= kShortest && b[0].bits() + stretch > size) {
      if (job.stopped()) break;
      const size_t shift = size - 2 * stretch - kGuard;
      const auto [x, y] = shorten(a[0] >> shift, b[0] >> shift, stretch + kGuard, job);
      if (job.stopped()) break;
      for (size_t i = 0; i < 3; ++i) {
        Integer next = y[1] * a[i] + y[2] * b[i];
        a[i] = x[1] * a[i] + x[2] * b[i];
        b[i] = std::move(next);
      }
      if (b[0].sign() < 0) {
        for (Integer& n : b) n = -std::move(n);
      }
      if (b[0].bits() <= bits) break;
    }
    mpz_tdiv_qr(quotient.mpz(), a[0].mpz(), a[0].mpz(), b[0].mpz());
    for (size_t i = 1; i < 3; ++i) mpz_submul(a[i].mpz(), quotient.mpz(), b[i].mpz());
    std::swap(a, b);
  }
  return {std::move(a), std::move(b)};
}

}  // namespace

u64 DescendingPrimes::next() {
  while (!is_prime(--last_)) {
  }
  return last_;
}

void ChineseRemainders::add(const WordField& field, std::span<const u64> residues) {
  const u64 p = field.modulus(), inverse = field.inv(field.from_integer(modulus_));
  for (size_t i = 0; i < values_.size(); ++i) {
    const u64 digit = field.mul(field.sub(residues[i], field.from_integer(values_[i])), inverse);
    if (digit <= p / 2) {
      mpz_addmul_ui(values_[i].mpz(), modulus_.mpz(), digit);
    } else {
      mpz_submul_ui(values_[i].mpz(), modulus_.mpz(), p - digit);
    }
  }
  modulus_ *= p;
}

Integer centred(Integer n, const Integer& m) {
  n = modulo(std::move(n), m);
  if (n > m >> 1) n -= m;
  return n;
}

std::optional<Rational> reconstruct_rational(const Integer& residue, const Integer& modulus, const Job& job) {
  const Combination last = shorten(modulus, modulo(residue, modulus), modulus.bits() / 2, job).second;
  if (std::max(last[0].bits(), last[2].bits()) > reconstruction_bits(modulus) || job.stopped())
    return std::nullopt;
  Rational result(last[0], last[2]);
  return result.denominator() == abs(last[2]) ? std::optional(std::move(result)) : std::nullopt;
}

}  // namespace crible
