// Factoring integers.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "crible/context.hpp"
#include "crible/error.hpp"
#include "crible/integer.hpp"

namespace crible {

/// With any method but `automatic`, only twos, perfect powers and primes are recognised besides.
enum class FactorMethod { automatic, trial, fermat, lehman, squfof, rho, pm1, pp1, ecm, siqs };

/// An option that the chosen method does not take is InvalidInput. Without bounds, they grow until
/// the number is factored or the context stops the call.
struct FactorOptions {
  FactorMethod method = FactorMethod::automatic;
  std::optional<std::uint64_t> b1;      ///< pm1, pp1, ecm: the first stage's bound. trial: the last divisor
  std::optional<std::uint64_t> b2;      ///< pm1, pp1, ecm: the second stage's bound; needs b1
  std::optional<std::uint64_t> curves;  ///< ecm: how many curves. pp1: how many starting values
  std::optional<Integer> base;          ///< pm1, pp1: the starting value
  std::optional<std::uint64_t> sigma;   ///< ecm: Suyama's parameter of the first curve
  std::optional<std::uint64_t> form;    ///< rho, pm1: the prime factors are 1 modulo this
  std::vector<Integer> known;           ///< divisors to start from, prime or not
  bool first = false;                   ///< stop after the first split
};

enum class Primality {
  prime,      ///< proven
  probable,   ///< passed the Baillie-PSW test
  composite,  ///< proven, and not split
  unknown,    ///< the call stopped during its test
};

struct Factor {
  Integer value;
  std::uint64_t exponent = 1;
  Primality status = Primality::unknown;
  /// What split it off: a method's name, or "known", "algebraic", "power", or "input" if nothing did.
  std::string_view method;

  bool is_prime() const { return status == Primality::prime || status == Primality::probable; }
};

/// n is its sign times the product of the factors, which have been multiplied back to check.
struct Factorization {
  Integer n;
  /// Ascending, coprime and above 1. There are none for 0, 1 and -1.
  std::vector<Factor> factors;

  /// Whether every factor is prime or probably prime.
  bool complete() const;
  /// Those that are, with their exponents.
  std::vector<std::pair<Integer, std::uint64_t>> primes() const;
};

Factorization factor(const Integer& n, const Context& context = {});
Factorization factor(const Integer& n, const FactorOptions& options, const Context& context = {});

/// Factors many numbers, in order. Small ones share vector lanes and threads, which is far faster
/// than one call for each. The context's time limit is for the whole call.
std::vector<Factorization> factor_all(std::span<const Integer> numbers, const FactorOptions& options = {},
                                      const Context& context = {});

/// "auto", "trial", "fermat", and so on.
std::string_view to_string(FactorMethod method);
std::string_view to_string(Primality status);

}  // namespace crible
