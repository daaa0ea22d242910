// The ring of polynomials over a field. A Poly is opaque, since over F2 it is packed: algorithms go
// through the ring. Polys are canonical, so == compares them, and an empty one is zero.
// `length` is the degree plus one. Rings are immutable, and threads may share one.
#pragma once

#include "poly/products.hpp"

namespace crible {

template <Field F>
class Polynomials {
 public:
  using Scalars = F;
  using Element = typename F::Element;
  using Poly = Vector<F>;

  Polynomials(F field, Isa isa) : field_(std::move(field)), multiplier_(isa) {}

  const F& field() const { return field_; }
  /// Coefficients run from the lowest degree.
  Poly from(Vector<F> coefficients) const { return trimmed(std::move(coefficients)); }
  Vector<F> coefficients(const Poly& a) const { return a; }
  size_t length(const Poly& a) const { return a.size(); }
  Element coefficient(const Poly& a, size_t i) const { return i < a.size() ? a[i] : Element{}; }

  Poly add(Poly a, const Poly& b) const {
    a.resize(std::max(a.size(), b.size()));
    for (size_t i = 0; i < b.size(); ++i) a[i] = field_.add(a[i], b[i]);
    return trimmed(std::move(a));
  }
  Poly sub(Poly a, const Poly& b) const {
    a.resize(std::max(a.size(), b.size()));
    for (size_t i = 0; i < b.size(); ++i) a[i] = field_.sub(a[i], b[i]);
    return trimmed(std::move(a));
  }
  Poly mul(const Poly& a, const Poly& b) const {
    return a.empty() || b.empty() ? Poly() : multiplier_(field_, a, b);
  }
  Poly scaled(Poly a, const Element& c) const {
    for (Element& value : a) value = field_.mul(value, c);
    return trimmed(std::move(a));
  }
  /// a += c x^shift b.
  void add_shifted(Poly& a, const Poly& b, const Element& c, size_t shift) const {
    a.resize(std::max(a.size(), b.size() + shift));
    for (size_t i = 0; i < b.size(); ++i) a[i + shift] = field_.add(a[i + shift], field_.mul(c, b[i]));
    a = trimmed(std::move(a));
  }
  /// The coefficients from `begin` up to `end`, moved down to degree 0.
  Poly slice(const Poly& a, size_t begin, size_t end = ~size_t{0}) const {
    return trimmed(
        Poly(a.begin() + std::min(begin, a.size()), a.begin() + std::min(std::max(begin, end), a.size())));
  }
  /// x^(length - 1) a(1/x), for a no longer than that.
  Poly reversed(Poly a, size_t length) const {
    a.resize(length);
    std::ranges::reverse(a);
    return trimmed(std::move(a));
  }

 private:
  static Poly trimmed(Poly a) {
    while (!a.empty() && is_zero(a.back())) a.pop_back();
    return a;
  }

  F field_;
  Multiplier<F> multiplier_;
};

/// The same over F2, with 64 coefficients to a word.
template <>
class Polynomials<BinaryField> {
 public:
  using Scalars = BinaryField;
  using Element = u8;
  using Poly = std::vector<u64>;

  Polynomials(BinaryField field, Isa isa) : field_(field), isa_(isa) {}

  const BinaryField& field() const { return field_; }
  static Poly from(const std::vector<u8>& coefficients);
  static std::vector<u8> coefficients(const Poly& a);
  static size_t length(const Poly& a) { return a.empty() ? 0 : 64 * a.size() - std::countl_zero(a.back()); }
  static u8 coefficient(const Poly& a, size_t i) { return i / 64 < a.size() && test_bit(a[i / 64], i % 64); }

  static Poly add(Poly a, const Poly& b) {
    add_shifted(a, b, 1, 0);
    return a;
  }
  static Poly sub(Poly a, const Poly& b) { return add(std::move(a), b); }
  Poly mul(const Poly& a, const Poly& b) const;
  static Poly scaled(const Poly& a, u8 c) { return c != 0 ? a : Poly(); }
  static void add_shifted(Poly& a, const Poly& b, u8 c, size_t shift);
  static Poly slice(const Poly& a, size_t begin, size_t end = ~size_t{0});
  static Poly reversed(Poly a, size_t length);

 private:
  BinaryField field_;
  Isa isa_;
};

template <class Ring>
using PolyOf = typename Ring::Poly;

/// x^shift a.
template <class Ring>
PolyOf<Ring> shifted(const Ring& ring, const PolyOf<Ring>& a, size_t shift) {
  PolyOf<Ring> result;
  ring.add_shifted(result, a, ring.field().one(), shift);
  return result;
}

/// x^degree.
template <class Ring>
PolyOf<Ring> monomial(const Ring& ring, size_t degree) {
  return shifted(ring, ring.from({ring.field().one()}), degree);
}

/// Of a nonzero polynomial.
template <class Ring>
auto leading(const Ring& ring, const PolyOf<Ring>& a) {
  return ring.coefficient(a, ring.length(a) - 1);
}

template <class Ring>
PolyOf<Ring> monic(const Ring& ring, const PolyOf<Ring>& a) {
  return a.empty() ? a : ring.scaled(a, ring.field().inv(leading(ring, a)));
}

}  // namespace crible
