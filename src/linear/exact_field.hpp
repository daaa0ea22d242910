// The bridge between the public ExactField and Scalar, and the field types that algorithms are written over.
#pragma once

#include <variant>

#include "crible/field.hpp"
#include "extension/extension_field.hpp"

namespace crible {

/// An extension field's limits. Beyond them, finding or testing a modulus would take hours.
constexpr size_t kMaxFieldDegree = 4096;
constexpr size_t kMaxFieldBits = 65536;

struct ExactField::Data {
  std::variant<Rationals, BinaryField, WordField, BigField, ExtensionField> field;
};

/// Calls body(field) with the type behind it.
template <class Body>
auto visit_field(const ExactField& field, Body&& body) {
  return std::visit(std::forward<Body>(body), field.data().field);
}

/// The value of a scalar that is free of t, modulo p. A denominator that vanishes is InvalidInput.
Integer residue_of(const Scalar& value, const Integer& p);

/// InvalidInput if it is not in the field.
template <Field F>
typename F::Element to_element(const F& field, const Scalar& value) {
  const std::vector<Rational>& parts = value.coefficients();
  if (parts.size() == 1 && mpz_cmp_ui(parts[0].denominator().mpz(), 1) == 0)
    return field.from_integer(parts[0].numerator());
  if constexpr (std::same_as<F, Rationals>) {
    return value.to_rational();
  } else if constexpr (std::same_as<F, ExtensionField>) {
    std::vector<Integer> residues;
    residues.reserve(parts.size());
    for (const Rational& part : parts) residues.push_back(residue_of(part, field.characteristic()));
    return field.from_coefficients(residues);
  } else {
    return parts.empty() ? typename F::Element{}
                         : field.from_integer(residue_of(value, field.characteristic()));
  }
}

template <Field F>
Scalar to_scalar(const F& field, const typename F::Element& value) {
  if constexpr (std::same_as<F, ExtensionField>) {
    const std::vector<Integer> parts = field.coefficients(value);
    return Scalar::in_t({parts.begin(), parts.end()});
  } else {
    return is_zero(value) ? Scalar() : Scalar(value);
  }
}

template <Field F>
Vector<F> to_elements(const F& field, const std::vector<Scalar>& values) {
  Vector<F> result;
  result.reserve(values.size());
  for (const Scalar& value : values) result.push_back(to_element(field, value));
  return result;
}

template <Field F>
std::vector<Scalar> to_scalars(const F& field, const Vector<F>& values) {
  std::vector<Scalar> result;
  result.reserve(values.size());
  for (const auto& value : values) result.push_back(to_scalar(field, value));
  return result;
}

/// About what an element takes in memory, with its allocations; over Q, a small one.
template <Field F>
double element_bytes(const F& field) {
  using Element = typename F::Element;
  return sizeof(Element) + (std::integral<Element> ? 0 : 32 + static_cast<double>(field.size().bits()) / 8);
}

/// Likewise for a Scalar, on top of its element.
constexpr double kScalarBytes = 144;

/// convert(*value), or "gave up" for the nothing that a stopped algorithm returns.
template <class T, class Convert>
auto outcome_of(std::optional<T> value, Convert convert) {
  using Result = Outcome<decltype(convert(std::move(*value)))>;
  return value ? Result(convert(std::move(*value))) : Result::gave_up();
}

}  // namespace crible
