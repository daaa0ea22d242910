// What an algorithm may ask of a field. Fields are small immutable values that threads may share.
//
// Elements are canonical, so == compares them, and a value-initialised element is zero.
// A Sum gathers products without reducing each: Sum s{}; accumulate(s, a, b); ...; reduce(s).
#pragma once

#include <concepts>
#include <vector>

#include "core/random.hpp"
#include "crible/integer.hpp"

namespace crible {

template <class F>
concept Field = requires(const F f, const typename F::Element a, typename F::Sum sum, Integer n,
                         Random random) {
  requires std::regular<typename F::Element>;
  { f.one() } -> std::convertible_to<typename F::Element>;
  { f.add(a, a) } -> std::same_as<typename F::Element>;
  { f.sub(a, a) } -> std::same_as<typename F::Element>;
  { f.neg(a) } -> std::same_as<typename F::Element>;
  { f.mul(a, a) } -> std::same_as<typename F::Element>;
  { f.inv(a) } -> std::same_as<typename F::Element>;  // of a nonzero element
  f.accumulate(sum, a, a);
  { f.reduce(sum) } -> std::same_as<typename F::Element>;
  { f.from_integer(n) } -> std::same_as<typename F::Element>;
  { f.random(random) } -> std::same_as<typename F::Element>;  // uniform, if the field is finite
  { f.characteristic() } -> std::convertible_to<Integer>;
  { f.size() } -> std::convertible_to<Integer>;  // 0 if infinite
};

template <class F>
using Vector = std::vector<typename F::Element>;

template <class Element>
bool is_zero(const Element& a) {
  if constexpr (requires { a.empty(); }) {
    return a.empty();
  } else {
    return a == Element{};
  }
}

template <Field F>
typename F::Element random_nonzero(const F& field, Random& random) {
  for (;;) {
    if (auto a = field.random(random); !is_zero(a)) return a;
  }
}

template <Field F>
Vector<F> random_vector(const F& field, size_t size, Random& random) {
  Vector<F> v(size);
  for (auto& a : v) a = field.random(random);
  return v;
}

/// Over the length of a.
template <Field F>
typename F::Element dot(const F& field, const Vector<F>& a, const Vector<F>& b) {
  typename F::Sum sum{};
  for (size_t i = 0; i < a.size(); ++i) field.accumulate(sum, a[i], b[i]);
  return field.reduce(sum);
}

/// a += c * b, over the length of b.
template <Field F>
void add_multiple(const F& field, Vector<F>& a, const typename F::Element c, const Vector<F>& b) {
  if (is_zero(c)) return;
  auto* const to = a.data();
  const auto* const from = b.data();
  for (size_t i = 0, end = b.size(); i < end; ++i) to[i] = field.add(to[i], field.mul(c, from[i]));
}

}  // namespace crible
