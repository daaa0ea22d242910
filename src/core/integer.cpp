#include "crible/integer.hpp"

#include <cstring>
#include <ostream>

#include "crible/error.hpp"

namespace crible {
namespace {

using BinaryOperation = void (*)(mpz_ptr, mpz_srcptr, mpz_srcptr);

Integer apply(BinaryOperation operation, const Integer& a, const Integer& b) {
  Integer result;
  operation(result.mpz(), a.mpz(), b.mpz());
  return result;
}

Integer& update(BinaryOperation operation, Integer& a, const Integer& b) {
  operation(a.mpz(), a.mpz(), b.mpz());
  return a;
}

const Integer& nonzero(const Integer& divisor) {
  if (divisor.sign() == 0) throw InvalidInput("division by zero");
  return divisor;
}

}  // namespace

Integer::Integer(std::string_view decimal) : Integer() {
  const bool negative = decimal.starts_with('-');
  if (negative || decimal.starts_with('+')) decimal.remove_prefix(1);
  if (decimal.empty() || decimal.find_first_not_of("0123456789") != std::string_view::npos) {
    throw InvalidInput("not a decimal integer");
  }
  mpz_set_str(value_, std::string(decimal).c_str(), 10);
  if (negative) mpz_neg(value_, value_);
}

std::uint64_t Integer::to_u64() const {
  if (!fits_u64()) throw InvalidInput("the value is not between 0 and 2^64-1");
  return mpz_get_ui(value_);
}

std::string Integer::to_string() const {
  std::string text(mpz_sizeinbase(value_, 10) + 2, '\0');
  mpz_get_str(text.data(), 10, value_);
  text.resize(std::strlen(text.c_str()));
  return text;
}

Integer& Integer::operator+=(const Integer& b) { return update(mpz_add, *this, b); }
Integer& Integer::operator-=(const Integer& b) { return update(mpz_sub, *this, b); }
Integer& Integer::operator*=(const Integer& b) { return update(mpz_mul, *this, b); }
Integer& Integer::operator/=(const Integer& b) { return update(mpz_tdiv_q, *this, nonzero(b)); }
Integer& Integer::operator%=(const Integer& b) { return update(mpz_tdiv_r, *this, nonzero(b)); }

Integer& Integer::operator<<=(std::size_t count) {
  mpz_mul_2exp(value_, value_, count);
  return *this;
}

Integer& Integer::operator>>=(std::size_t count) {
  mpz_fdiv_q_2exp(value_, value_, count);
  return *this;
}

Integer operator+(const Integer& a, const Integer& b) { return apply(mpz_add, a, b); }
Integer operator-(const Integer& a, const Integer& b) { return apply(mpz_sub, a, b); }
Integer operator*(const Integer& a, const Integer& b) { return apply(mpz_mul, a, b); }
Integer operator/(const Integer& a, const Integer& b) { return apply(mpz_tdiv_q, a, nonzero(b)); }
Integer operator%(const Integer& a, const Integer& b) { return apply(mpz_tdiv_r, a, nonzero(b)); }
Integer operator<<(Integer a, std::size_t count) { return std::move(a <<= count); }
Integer operator>>(Integer a, std::size_t count) { return std::move(a >>= count); }
std::ostream& operator<<(std::ostream& out, const Integer& a) { return out << a.to_string(); }

Integer operator-(Integer a) {
  mpz_neg(a.mpz(), a.mpz());
  return a;
}

Integer abs(Integer a) {
  mpz_abs(a.mpz(), a.mpz());
  return a;
}

Integer gcd(const Integer& a, const Integer& b) { return apply(mpz_gcd, a, b); }

Integer pow(const Integer& base, std::uint64_t exponent) {
  Integer result;
  mpz_pow_ui(result.mpz(), base.mpz(), exponent);
  return result;
}

}  // namespace crible
