// From residues back to integers and fractions.
#pragma once

#include <optional>
#include <span>

#include "core/job.hpp"
#include "crible/rational.hpp"
#include "field/prime_fields.hpp"

namespace crible {

/// The primes below a bound, from the largest down. The bound must leave enough of them.
class DescendingPrimes {
 public:
  explicit DescendingPrimes(u64 bound) : last_(bound) {}
  u64 next();

 private:
  u64 last_;
};

/// A list of integers, learnt modulo one prime after another.
class ChineseRemainders {
 public:
  explicit ChineseRemainders(size_t count) : values_(count) {}

  /// Takes a residue for each, modulo an odd prime not seen before.
  void add(const WordField& field, std::span<const u64> residues);
  /// The product of the primes.
  const Integer& modulus() const { return modulus_; }
  /// Of magnitude below half the modulus.
  const std::vector<Integer>& values() const { return values_; }

 private:
  std::vector<Integer> values_;
  Integer modulus_ = 1;
};

/// The residue of n in (-m/2, m/2].
Integer centred(Integer n, const Integer& m);

/// The most bits that reconstruct_rational allows each part of a fraction. It stays 16 short of half
/// the modulus, so that a random residue rarely passes.
inline size_t reconstruction_bits(const Integer& modulus) {
  return std::max<size_t>(modulus.bits() / 2, 16) - 16;
}

/// The fraction n/d with n = d * residue and parts of at most reconstruction_bits. Nothing if there is
/// none, or if the job stops. Subquadratic.
std::optional<Rational> reconstruct_rational(const Integer& residue, const Integer& modulus, const Job& job);

}  // namespace crible
