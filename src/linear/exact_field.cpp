#include "linear/exact_field.hpp"

#include <fmt/format.h>

#include "prime/bpsw.hpp"

namespace crible {
namespace {

std::string short_name(const Integer& n) {
  return n.bits() <= 256 ? n.to_string() : fmt::format("a number of {} bits", n.bits());
}

void require_prime(const Integer& p) {
  if (!is_probable_prime(p)) throw InvalidInput(fmt::format("{} is not prime", short_name(p)));
}

void require_extension(const Integer& p, size_t degree) {
  if (degree < 1) throw InvalidInput("a field's degree must be 1 or more");
  if (degree > kMaxFieldDegree)
    throw InvalidInput(fmt::format("the field's degree {} is past the limit of {}", degree, kMaxFieldDegree));
  if (p > 1 && log2_of(p) * static_cast<double>(degree) > kMaxFieldBits)
    throw InvalidInput(fmt::format("the field's size is past the limit of 2^{}", kMaxFieldBits));
  require_prime(p);
}

}  // namespace

Scalar::Scalar(Rational value) {
  if (value.numerator().sign() != 0) coefficients_.push_back(std::move(value));
}

Scalar Scalar::in_t(std::vector<Rational> coefficients) {
  while (!coefficients.empty() && coefficients.back().numerator().sign() == 0) coefficients.pop_back();
  Scalar result;
  result.coefficients_ = std::move(coefficients);
  return result;
}

Rational Scalar::to_rational() const {
  if (coefficients_.size() > 1)
    throw InvalidInput("a polynomial in t is an element of an extension field only");
  return coefficients_.empty() ? Rational() : coefficients_[0];
}

Integer residue_of(const Scalar& value, const Integer& p) {
  const Rational fraction = value.to_rational();
  Integer inverse;
  if (mpz_invert(inverse.mpz(), fraction.denominator().mpz(), p.mpz()) == 0)
    throw InvalidInput(fmt::format("the denominator is zero modulo {}, and has no inverse", short_name(p)));
  return modulo(fraction.numerator() * inverse, p);
}

ExactField::ExactField(Data data) : data_(std::make_shared<const Data>(std::move(data))) {}

ExactField ExactField::rationals() { return ExactField(Data{Rationals()}); }

ExactField ExactField::prime(const Integer& p) {
  require_prime(p);
  return with_prime_field(p, [](const auto& field) { return ExactField(Data{field}); });
}

Outcome<ExactField> ExactField::extension(const Integer& p, size_t degree, const Context& context) {
  const Job job(context);
  require_extension(p, degree);
  return outcome_of(ExtensionField::of_degree(p, degree, job),
                    [](ExtensionField field) { return ExactField(Data{std::move(field)}); });
}

Outcome<ExactField> ExactField::extension(const Integer& p, const Polynomial& modulus,
                                          const Context& context) {
  const Job job(context);
  require_extension(p, std::max<size_t>(modulus.coefficients.size(), 2) - 1);
  std::vector<Integer> residues;
  residues.reserve(modulus.coefficients.size());
  for (const Scalar& value : modulus.coefficients) residues.push_back(residue_of(value, p));
  return outcome_of(ExtensionField::with_modulus(p, residues, job),
                    [](ExtensionField field) { return ExactField(Data{std::move(field)}); });
}

Integer ExactField::characteristic() const {
  return visit_field(*this, [](const auto& field) -> Integer { return field.characteristic(); });
}

Polynomial ExactField::modulus() const {
  Polynomial result{{}, "t"};
  if (const auto* field = std::get_if<ExtensionField>(&data_->field))
    result.coefficients.assign(field->modulus().begin(), field->modulus().end());
  return result;
}

Scalar ExactField::reduce(const Scalar& value) const {
  return visit_field(*this, [&](const auto& field) { return to_scalar(field, to_element(field, value)); });
}

}  // namespace crible
