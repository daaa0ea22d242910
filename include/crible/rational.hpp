// A fraction in lowest terms, with a positive denominator.
#pragma once

#include "crible/integer.hpp"

namespace crible {

class Rational {
 public:
  Rational() = default;
  Rational(Integer value) : numerator_(std::move(value)) {}
  template <std::integral T>
  Rational(T value) : numerator_(value) {}
  /// A zero denominator is InvalidInput.
  Rational(Integer numerator, Integer denominator);

  const Integer& numerator() const noexcept { return numerator_; }
  const Integer& denominator() const noexcept { return denominator_; }
  /// Such as "-2/3", or "5".
  std::string to_string() const;

  bool operator==(const Rational&) const = default;

 private:
  Integer numerator_, denominator_ = 1;
};

Rational operator-(const Rational& a);
Rational operator+(const Rational& a, const Rational& b);
Rational operator-(const Rational& a, const Rational& b);
Rational operator*(const Rational& a, const Rational& b);
/// A zero divisor is InvalidInput.
Rational operator/(const Rational& a, const Rational& b);
std::ostream& operator<<(std::ostream& out, const Rational& a);

}  // namespace crible

template <>
struct fmt::formatter<crible::Rational> : fmt::formatter<fmt::string_view> {
  template <class FormatContext>
  auto format(const crible::Rational& value, FormatContext& context) const {
    return fmt::formatter<fmt::string_view>::format(value.to_string(), context);
  }
};
