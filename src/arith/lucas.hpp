// Lucas sequences: U_k = (a^k - b^k)/(a - b) and V_k = a^k + b^k for the roots of x^2 - Px + Q.
//
// With Q = 1, V_k is the trace of a k-th power, and V_(j+k) = V_j V_k - V_(j-k) gives a ladder of
// two products a bit. Primality tests and Williams's p+1 both run on it.
#pragma once

#include <utility>

#include "arith/number.hpp"

namespace crible {

/// Sets (v, w) = (V_k, V_(k+1)) for the parameters (p, 1), unless `stop()` ends it with false.
template <class Ring, class Element, class Exponent, class Stop>
bool lucas_ladder(const Ring& ring, Element& v, Element& w, const Element& p, const Exponent& k,
                  Stop&& stop) {
  Element two = ring.one();
  ring.add(two, two, two);
  v = two;
  w = p;
  // The term to double is kept in v, by swaps that need no branch on words.
  bool swapped = false;
  const auto swap_if = [&](bool condition) {
    if constexpr (Word<Element>) {
      const Element difference = (v ^ w) & -static_cast<Element>(condition);
      v ^= difference;
      w ^= difference;
    } else if (condition) {
      std::swap(v, w);
    }
  };
  for (size_t i = bit_length(k); i-- > 0;) {
    if (stop()) return false;
    const bool bit = test_bit(k, i);
    swap_if(bit != std::exchange(swapped, bit));
    ring.mul(w, v, w);
    ring.sub(w, w, p);
    ring.sqr(v, v);
    ring.sub(v, v, two);
  }
  swap_if(swapped);
  return true;
}

struct LucasTerms {
  Integer u;
  Integer v;
};

/// U_k and V_k over the integers, for k >= 0.
LucasTerms lucas_terms(const Integer& p, const Integer& q, const Integer& k);

}  // namespace crible
