// Factors that algebra gives for free. a^e - b^e is the product of the cyclotomic values
// Phi_d(a, b) over the divisors d of e, and a^e + b^e of those where d divides 2e but not e. For
// some d the value splits again, into two Aurifeuillian halves.
#pragma once

#include <optional>
#include <vector>

#include "core/job.hpp"
#include "crible/integer.hpp"

namespace crible {

/// a^exponent + b^exponent if `plus`, else the difference; a and b are positive.
struct Binomial {
  Integer a;
  Integer b;
  u64 exponent;
  bool plus;
};

/// Looks for a binomial that n equals: with b = 1, with a small, or with b tiny beside a.
std::optional<Binomial> recognise_binomial(const Integer& n, const Job& job);
/// Looks for a^e +- 1, with a small, of which the odd n is a large divisor, as a repunit is.
std::optional<Binomial> recognise_multiple(const Integer& n, const Job& job);

struct AlgebraicPart {
  Integer value;
  u64 form;  ///< its prime factors are 1 modulo this, but for one that divides the exponent
};

/// Parts above 1 whose product is n > 1. It need not divide the binomial: the rest has form 1.
std::vector<AlgebraicPart> split_algebraically(const Integer& n, Binomial binomial, const Job& job);

}  // namespace crible
