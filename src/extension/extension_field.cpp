#include "extension/extension_field.hpp"

#include <fmt/format.h>

#include "crible/error.hpp"
#include "poly/irreducible.hpp"

namespace crible {
namespace {

using Element = ExtensionField::Element;

template <class Ring>
PolyOf<Ring> from_integers(const Ring& ring, std::span<const Integer> integers) {
  Vector<typename Ring::Scalars> coefficients;
  for (const Integer& n : integers) coefficients.push_back(ring.field().from_integer(n));
  return ring.from(std::move(coefficients));
}

template <class Ring>
std::vector<Integer> to_integers(const Ring& ring, const PolyOf<Ring>& a) {
  const auto coefficients = ring.coefficients(a);
  return {coefficients.begin(), coefficients.end()};
}

template <class Ring>
class Quotient final : public ExtensionField::Arithmetic {
 public:
  using Poly = PolyOf<Ring>;

  Quotient(const Ring& ring, const Poly& modulus)
      : ring_(ring),
        modulus_(ring, modulus),
        degree_(ring.length(modulus) - 1),
        limbs_((ring.field().size().bits() + 63) / 64) {}

  Element from(std::span<const Integer> coefficients) const override {
    return pack(modulus_.reduce(from_integers(ring_, coefficients)));
  }
  std::vector<Integer> coefficients(const Element& a) const override { return to_integers(ring_, unpack(a)); }
  Element add(const Element& a, const Element& b) const override {
    return pack(ring_.add(unpack(a), unpack(b)));
  }
  Element sub(const Element& a, const Element& b) const override {
    return pack(ring_.sub(unpack(a), unpack(b)));
  }
  Element unreduced_product(const Element& a, const Element& b) const override {
    return pack(ring_.mul(unpack(a), unpack(b)));
  }
  Element reduce(const Element& a) const override { return pack(modulus_.reduce(unpack(a))); }
  Element inverse(const Element& a) const override {
    return pack(inverse_modulo(ring_, unpack(a), modulus_.polynomial()));
  }
  Element random(Random& random) const override {
    return pack(ring_.from(random_vector(ring_.field(), degree_, random)));
  }

  std::vector<Element> convolve(std::span<const Element> a, std::span<const Element> b) const override {
    const auto unpacked = [&](std::span<const Element> values) {
      std::vector<Poly> polys;
      for (const Element& value : values) polys.push_back(unpack(value));
      return polys;
    };
    std::vector<Element> product;
    for (Poly& value : kronecker_product(modulus_, unpacked(a), unpacked(b)))
      product.push_back(pack(std::move(value)));
    return product;
  }

 private:
  // A polynomial over F2 or a word field is a vector of words already. Larger coefficients are padded.
  static constexpr bool kWords = std::same_as<Poly, Element>;

  Element pack(Poly a) const {
    if constexpr (kWords) {
      return a;
    } else {
      Element words(a.size() * limbs_);
      for (size_t i = 0; i < a.size(); ++i)
        std::copy_n(mpz_limbs_read(a[i].mpz()), mpz_size(a[i].mpz()), &words[i * limbs_]);
      return words;
    }
  }
  decltype(auto) unpack(const Element& words) const {
    if constexpr (kWords) {
      return words;
    } else {
      Poly a;
      mpz_t view;
      for (size_t i = 0; i < words.size(); i += limbs_)
        a.emplace_back(mpz_roinit_n(view, &words[i], static_cast<mp_size_t>(limbs_)));
      return a;
    }
  }

  Ring ring_;
  Divisor<Ring> modulus_;
  size_t degree_, limbs_;
};

}  // namespace

template <class Ring>
ExtensionField::ExtensionField(const Ring& ring, const PolyOf<Ring>& modulus)
    : arithmetic_(std::make_shared<const Quotient<Ring>>(ring, modulus)),
      modulus_(to_integers(ring, modulus)),
      characteristic_(ring.field().size()),
      size_(pow(characteristic_, degree())),
      one_(from_integer(1)) {}

std::optional<ExtensionField> ExtensionField::with_modulus(const Integer& p, std::span<const Integer> modulus,
                                                           const Job& job) {
  return with_prime_field(p, [&](const auto& field) -> std::optional<ExtensionField> {
    const Polynomials ring(field, job.isa());
    const auto f = monic(ring, from_integers(ring, modulus));
    if (ring.length(f) < 2) throw InvalidInput(fmt::format("the field's modulus is constant modulo {}", p));
    const std::optional<bool> irreducible = is_irreducible(ring, f, job);
    if (!irreducible) return std::nullopt;
    if (!*irreducible) throw InvalidInput(fmt::format("the field's modulus is reducible modulo {}", p));
    return ExtensionField(ring, f);
  });
}

std::optional<ExtensionField> ExtensionField::of_degree(const Integer& p, size_t degree, const Job& job) {
  return with_prime_field(p, [&](const auto& field) -> std::optional<ExtensionField> {
    const Polynomials ring(field, job.isa());
    const auto f = first_irreducible(ring, degree, job);
    return f ? std::optional(ExtensionField(ring, *f)) : std::nullopt;
  });
}

}  // namespace crible
