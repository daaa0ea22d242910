// A signed integer of any size, with value semantics, over GMP.
#pragma once

#include <fmt/core.h>
#include <gmp.h>

#include <compare>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <iosfwd>
#include <string>
#include <string_view>
#include <type_traits>

namespace crible {

class Integer {
 public:
  Integer() noexcept { mpz_init(value_); }
  template <std::integral T>
  Integer(T value) {
    static_assert(sizeof(T) <= sizeof(long));
    if constexpr (std::is_signed_v<T>) {
      mpz_init_set_si(value_, value);
    } else {
      mpz_init_set_ui(value_, value);
    }
  }
  /// From decimal digits with an optional sign, else InvalidInput. parse_integer reads expressions.
  explicit Integer(std::string_view decimal);
  explicit Integer(mpz_srcptr value) { mpz_init_set(value_, value); }

  Integer(const Integer& other) { mpz_init_set(value_, other.value_); }
  Integer(Integer&& other) noexcept : Integer() { mpz_swap(value_, other.value_); }
  Integer& operator=(const Integer& other) {
    if (this != &other) mpz_set(value_, other.value_);
    return *this;
  }
  Integer& operator=(Integer&& other) noexcept {
    mpz_swap(value_, other.value_);
    return *this;
  }
  ~Integer() { mpz_clear(value_); }

  /// For GMP's own functions.
  mpz_srcptr mpz() const noexcept { return value_; }
  mpz_ptr mpz() noexcept { return value_; }

  int sign() const noexcept { return mpz_sgn(value_); }
  bool is_odd() const noexcept { return mpz_odd_p(value_); }
  /// The length of the absolute value in bits; 0 for zero.
  std::size_t bits() const noexcept { return sign() == 0 ? 0 : mpz_sizeinbase(value_, 2); }
  bool fits_u64() const noexcept { return mpz_fits_ulong_p(value_) != 0; }
  /// InvalidInput unless fits_u64().
  std::uint64_t to_u64() const;
  std::string to_string() const;

  Integer& operator+=(const Integer& b);
  Integer& operator-=(const Integer& b);
  Integer& operator*=(const Integer& b);
  Integer& operator/=(const Integer& b);
  Integer& operator%=(const Integer& b);
  Integer& operator<<=(std::size_t count);
  Integer& operator>>=(std::size_t count);

  friend bool operator==(const Integer& a, const Integer& b) noexcept {
    return mpz_cmp(a.value_, b.value_) == 0;
  }
  friend std::strong_ordering operator<=>(const Integer& a, const Integer& b) noexcept {
    return mpz_cmp(a.value_, b.value_) <=> 0;
  }

 private:
  mpz_t value_;
};

Integer operator-(Integer a);
Integer operator+(const Integer& a, const Integer& b);
Integer operator-(const Integer& a, const Integer& b);
Integer operator*(const Integer& a, const Integer& b);
/// Division and remainder truncate, as for built-in integers. A zero divisor is InvalidInput.
Integer operator/(const Integer& a, const Integer& b);
Integer operator%(const Integer& a, const Integer& b);
Integer operator<<(Integer a, std::size_t count);
/// Rounds down.
Integer operator>>(Integer a, std::size_t count);
std::ostream& operator<<(std::ostream& out, const Integer& a);

Integer abs(Integer a);
Integer gcd(const Integer& a, const Integer& b);
Integer pow(const Integer& base, std::uint64_t exponent);

}  // namespace crible

template <>
struct fmt::formatter<crible::Integer> : fmt::formatter<fmt::string_view> {
  template <class FormatContext>
  auto format(const crible::Integer& value, FormatContext& context) const {
    return fmt::formatter<fmt::string_view>::format(value.to_string(), context);
  }
};
