// Fields chosen at run time, with their elements and polynomials as plain values.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "crible/context.hpp"
#include "crible/outcome.hpp"
#include "crible/rational.hpp"

namespace crible {

/// An element of any field: a fraction, or in an extension field a polynomial in t. Inputs are reduced
/// by the field that receives them. Results over a finite field have coefficients from 0 to p - 1.
class Scalar {
 public:
  Scalar() = default;
  Scalar(Rational value);
  Scalar(Integer value) : Scalar(Rational(std::move(value))) {}
  template <std::integral T>
  Scalar(T value) : Scalar(Rational(value)) {}
  /// From the coefficients of the powers of t, lowest first.
  static Scalar in_t(std::vector<Rational> coefficients);

  /// Without leading zeros, so zero has none.
  const std::vector<Rational>& coefficients() const noexcept { return coefficients_; }
  /// InvalidInput if it involves t.
  Rational to_rational() const;
  /// Such as "-2/3" or "t^2 + 1".
  std::string to_string() const;

  bool operator==(const Scalar&) const = default;

 private:
  std::vector<Rational> coefficients_;
};

struct Polynomial {
  /// Lowest degree first. Results have no leading zeros.
  std::vector<Scalar> coefficients;
  std::string variable = "x";

  /// As PARI/GP prints it: "x^2 - 1/2*x", "x^2 + (t + 1)*x + t".
  std::string to_string() const;

  bool operator==(const Polynomial&) const = default;
};

/// Q or a finite field. Copies are cheap, and threads may share one.
class ExactField {
 public:
  static ExactField rationals();
  /// InvalidInput unless p passes the Baillie-PSW test.
  static ExactField prime(const Integer& p);
  /// The field of p^degree elements with the default modulus, which docs/matrix.md defines and limits.
  static Outcome<ExactField> extension(const Integer& p, std::size_t degree, const Context& context = {});
  /// The same with a modulus of your own. One that is reducible modulo p is InvalidInput.
  static Outcome<ExactField> extension(const Integer& p, const Polynomial& modulus,
                                       const Context& context = {});

  /// 0 for Q.
  Integer characteristic() const;
  /// Monic, in t. It has no coefficients unless the field was made by extension().
  Polynomial modulus() const;
  /// The form in which results give this element. InvalidInput if it is not in the field.
  Scalar reduce(const Scalar& value) const;

  /// Private to the library.
  struct Data;
  const Data& data() const noexcept { return *data_; }

 private:
  explicit ExactField(Data data);

  std::shared_ptr<const Data> data_;
};

/// An element as people type it: "-2/3", "2^100", "t^2+1". Anything else is InvalidInput.
Scalar parse_scalar(std::string_view text, const ExactField& field);

/// A polynomial in any one variable, such as "3x^2 - (x+1)^5/2", or a list "[c0 c1 c2]". Anything else
/// is InvalidInput, whose message gives the column and cause.
Outcome<Polynomial> parse_polynomial(std::string_view text, const ExactField& field,
                                     const Context& context = {});

}  // namespace crible
