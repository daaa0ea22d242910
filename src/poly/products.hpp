// Products of coefficient lists, lowest degree first, by the best method for each field.
// Both factors are nonempty, and the product has exactly a.size() + b.size() - 1 coefficients.
#pragma once

#include <algorithm>
#include <memory>
#include <span>

#include "crible/context.hpp"
#include "field/prime_fields.hpp"
#include "field/rationals.hpp"

namespace crible {

template <class F>
using Coefficients = std::span<const typename F::Element>;

template <Field F>
Vector<F> schoolbook_product(const F& field, Coefficients<F> a, Coefficients<F> b) {
  Vector<F> product(a.size() + b.size() - 1);
  for (size_t k = 0; k < product.size(); ++k) {
    typename F::Sum sum{};
    for (size_t i = k < b.size() ? 0 : k - b.size() + 1, end = std::min(k + 1, a.size()); i < end; ++i) {
      field.accumulate(sum, a[i], b[k - i]);
    }
    product[k] = field.reduce(sum);
  }
  return product;
}

/// Karatsuba's three half-size products, down to `least` coefficients, where leaf(a, b) takes over.
/// Only the group's add and sub are used, so the coefficients may also be words of packed bits.
template <class Group, class Leaf>
Vector<Group> karatsuba_product(const Group& group, Coefficients<Group> a, Coefficients<Group> b,
                                size_t least, Leaf&& leaf) {
  if (a.size() < b.size()) std::swap(a, b);
  if (b.size() <= least) return leaf(a, b);
  const size_t half = (a.size() + 1) / 2;
  const auto recurse = [&](Coefficients<Group> x, Coefficients<Group> y) {
    return karatsuba_product(group, x, y, least, leaf);
  };
  const auto add_at = [&](Vector<Group>& to, size_t offset, Coefficients<Group> from) {
    for (size_t i = 0, end = std::min(from.size(), to.size() - offset); i < end; ++i)
      to[offset + i] = group.add(to[offset + i], from[i]);
  };
  const auto folded = [&](Coefficients<Group> x) {
    Vector<Group> sum(x.begin(), x.begin() + half);
    add_at(sum, 0, x.subspan(half));
    return sum;
  };
  const bool balanced = b.size() > half;
  Vector<Group> product = recurse(a.first(half), balanced ? b.first(half) : b);
  const Vector<Group> high = recurse(a.subspan(half), balanced ? b.subspan(half) : b);
  const size_t high_offset = balanced ? 2 * half : half;
  Vector<Group> middle;
  if (balanced) {
    middle = recurse(folded(a), folded(b));
    for (size_t i = 0; i < product.size(); ++i) middle[i] = group.sub(middle[i], product[i]);
    for (size_t i = 0; i < high.size(); ++i) middle[i] = group.sub(middle[i], high[i]);
  }
  product.resize(high_offset + high.size());
  add_at(product, high_offset, high);
  add_at(product, half, middle);
  return product;
}

/// Over Z, by Kronecker's substitution into one product of integers.
std::vector<Integer> integer_product(std::span<const Integer> a, std::span<const Integer> b);

/// Over F2, on words of 64 coefficients. The product has a.size() + b.size() words.
std::vector<u64> carryless_product(std::span<const u64> a, std::span<const u64> b, Isa isa);

/// Each field specialises this. Threads may share one.
template <class F>
class Multiplier;

/// Schoolbook, then Karatsuba, then transforms modulo as many primes as the coefficients need.
template <>
class Multiplier<WordField> {
 public:
  explicit Multiplier(Isa isa);
  std::vector<u64> operator()(const WordField& field, std::span<const u64> a, std::span<const u64> b) const;

 private:
  class Transforms;
  std::shared_ptr<Transforms> transforms_;
};

template <>
class Multiplier<BigField> {
 public:
  explicit Multiplier(Isa /*isa*/) {}
  std::vector<Integer> operator()(const BigField& field, std::span<const Integer> a,
                                  std::span<const Integer> b) const;
};

template <>
class Multiplier<Rationals> {
 public:
  explicit Multiplier(Isa /*isa*/) {}
  std::vector<Rational> operator()(const Rationals& field, std::span<const Rational> a,
                                   std::span<const Rational> b) const;
};

}  // namespace crible
