// F_q as polynomials in t modulo an irreducible one, over any prime field.
//
// One type serves every characteristic, so that algorithms are compiled once for all of them: an
// operation here costs far more than the virtual call that reaches the prime field's code.
#pragma once

#include <memory>
#include <optional>

#include "core/job.hpp"
#include "poly/polynomials.hpp"

namespace crible {

class ExtensionField {
 public:
  /// The coefficients in a layout of the field's own.
  using Element = std::vector<u64>;
  using Sum = Element;

  /// Modulo the polynomial with these coefficients, lowest degree first, over the prime p. One that is
  /// constant or reducible modulo p is InvalidInput. Nothing if the job stops during the test.
  static std::optional<ExtensionField> with_modulus(const Integer& p, std::span<const Integer> modulus,
                                                    const Job& job);
  /// Modulo first_irreducible of this degree.
  static std::optional<ExtensionField> of_degree(const Integer& p, size_t degree, const Job& job);

  size_t degree() const { return modulus_.size() - 1; }
  /// Monic.
  const std::vector<Integer>& modulus() const { return modulus_; }
  /// Any number of any integers, lowest degree first.
  Element from_coefficients(std::span<const Integer> coefficients) const {
    return arithmetic_->from(coefficients);
  }
  /// In [0, p), without leading zeros.
  std::vector<Integer> coefficients(const Element& a) const { return arithmetic_->coefficients(a); }

  const Element& one() const { return one_; }
  Element add(const Element& a, const Element& b) const { return arithmetic_->add(a, b); }
  Element sub(const Element& a, const Element& b) const { return arithmetic_->sub(a, b); }
  Element neg(const Element& a) const { return sub({}, a); }
  Element mul(const Element& a, const Element& b) const {
    return reduce(arithmetic_->unreduced_product(a, b));
  }
  Element inv(const Element& a) const { return arithmetic_->inverse(a); }
  void accumulate(Sum& sum, const Element& a, const Element& b) const {
    sum = add(sum, arithmetic_->unreduced_product(a, b));
  }
  Element reduce(const Sum& sum) const { return arithmetic_->reduce(sum); }
  Element from_integer(const Integer& n) const { return from_coefficients({&n, 1}); }
  Element random(Random& random) const { return arithmetic_->random(random); }
  const Integer& characteristic() const { return characteristic_; }
  const Integer& size() const { return size_; }

  /// The product of two polynomials over this field, as one product over the prime field.
  std::vector<Element> convolve(std::span<const Element> a, std::span<const Element> b) const {
    return arithmetic_->convolve(a, b);
  }

  class Arithmetic {
   public:
    virtual ~Arithmetic() = default;
    virtual Element from(std::span<const Integer> coefficients) const = 0;
    virtual std::vector<Integer> coefficients(const Element& a) const = 0;
    virtual Element add(const Element& a, const Element& b) const = 0;
    virtual Element sub(const Element& a, const Element& b) const = 0;
    virtual Element unreduced_product(const Element& a, const Element& b) const = 0;
    virtual Element reduce(const Element& a) const = 0;
    virtual Element inverse(const Element& a) const = 0;
    virtual Element random(Random& random) const = 0;
    virtual std::vector<Element> convolve(std::span<const Element> a, std::span<const Element> b) const = 0;
  };

 private:
  template <class Ring>
  ExtensionField(const Ring& ring, const PolyOf<Ring>& modulus);

  std::shared_ptr<const Arithmetic> arithmetic_;
  std::vector<Integer> modulus_;
  Integer characteristic_, size_;
  Element one_;
};

template <>
class Multiplier<ExtensionField> {
 public:
  explicit Multiplier(Isa /*isa*/) {}
  auto operator()(const ExtensionField& field, Coefficients<ExtensionField> a,
                  Coefficients<ExtensionField> b) const {
    return field.convolve(a, b);
  }
};

/// Expands X(F) for each finite field: for explicit instantiations.
#define CRIBLE_EACH_FINITE_FIELD(X) X(BinaryField) X(WordField) X(BigField) X(ExtensionField)

}  // namespace crible
