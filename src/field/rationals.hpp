// Q. Fractions swell, so long computations clear denominators and work modulo primes instead.
#pragma once

#include <span>

#include "crible/rational.hpp"
#include "field/field.hpp"

namespace crible {

struct Rationals {
  using Element = Rational;
  using Sum = Rational;

  static Rational one() { return 1; }
  static Rational add(const Rational& a, const Rational& b) { return a + b; }
  static Rational sub(const Rational& a, const Rational& b) { return a - b; }
  static Rational neg(const Rational& a) { return -a; }
  static Rational mul(const Rational& a, const Rational& b) { return a * b; }
  static Rational inv(const Rational& a) { return {a.denominator(), a.numerator()}; }
  static void accumulate(Rational& sum, const Rational& a, const Rational& b) { sum = sum + a * b; }
  static Rational reduce(const Rational& sum) { return sum; }
  static Rational from_integer(const Integer& n) { return n; }
  /// A 32-bit integer.
  static Rational random(Random& random) { return static_cast<i32>(random.next()); }
  static Integer characteristic() { return 0; }
  static Integer size() { return 0; }
};

/// Fractions over their least common denominator.
struct Cleared {
  std::vector<Integer> numerators;
  Integer denominator = 1;
};

inline Cleared clear_denominators(std::span<const Rational> values) {
  Cleared result;
  for (const Rational& a : values)
    mpz_lcm(result.denominator.mpz(), result.denominator.mpz(), a.denominator().mpz());
  for (const Rational& a : values)
    result.numerators.push_back(a.numerator() * (result.denominator / a.denominator()));
  return result;
}

}  // namespace crible
