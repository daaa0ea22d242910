#include "crible/rational.hpp"

#include <ostream>

#include "crible/error.hpp"

namespace crible {

Rational::Rational(Integer numerator, Integer denominator)
    : numerator_(std::move(numerator)), denominator_(std::move(denominator)) {
  if (denominator_.sign() == 0) throw InvalidInput("division by zero");
  if (mpz_cmp_ui(denominator_.mpz(), 1) == 0) return;
  Integer common = gcd(numerator_, denominator_);
  if (denominator_.sign() < 0) common = -std::move(common);
  for (Integer* part : {&numerator_, &denominator_}) mpz_divexact(part->mpz(), part->mpz(), common.mpz());
}

std::string Rational::to_string() const {
  return denominator_ == 1 ? numerator_.to_string() : numerator_.to_string() + "/" + denominator_.to_string();
}

Rational operator-(const Rational& a) { return {-a.numerator(), a.denominator()}; }

Rational operator+(const Rational& a, const Rational& b) {
  return {a.numerator() * b.denominator() + b.numerator() * a.denominator(),
          a.denominator() * b.denominator()};
}

Rational operator-(const Rational& a, const Rational& b) {
  return {a.numerator() * b.denominator() - b.numerator() * a.denominator(),
          a.denominator() * b.denominator()};
}

Rational operator*(const Rational& a, const Rational& b) {
  return {a.numerator() * b.numerator(), a.denominator() * b.denominator()};
}

Rational operator/(const Rational& a, const Rational& b) {
  return {a.numerator() * b.denominator(), a.denominator() * b.numerator()};
}

std::ostream& operator<<(std::ostream& out, const Rational& a) { return out << a.to_string(); }

}  // namespace crible
