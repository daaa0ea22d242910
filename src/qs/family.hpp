// Self-initialisation: the polynomials that share one leading coefficient A = q_0 ... q_(s-1).
//
// With B_j = gamma_j A / q_j, a square root of kn modulo q_j and 0 modulo the others, every sum of
// +-B_j is a square root of kn modulo A. The last sign is fixed, which leaves 2^(s-1) polynomials,
// and changing one sign moves all the roots modulo a prime by a fixed step.
#pragma once

#include <vector>

#include "core/random.hpp"
#include "qs/factor_base.hpp"

namespace crible::qs {

struct Family {
  /// `chosen` are places in the factor base.
  Family(const FactorBase& base, std::vector<u32> chosen);

  u32 polynomials() const { return u32{1} << (factors.size() - 1); }
  /// mAx + B, where bit j of `signs` makes B_j negative.
  Integer y(u32 signs, i32 x) const;

  std::vector<u32> factors;
  std::vector<u32> gammas;
  std::vector<Integer> terms;  ///< B_j
  Integer a;
  u32 m;
  bool plus_a = false;  ///< whether A is added to B, to make it odd when m is 2
  Integer b;            ///< with every sign positive
};

/// Draws the primes of A so that a polynomial's values are as small as the interval allows.
class FamilyChooser {
 public:
  /// Only the first `usable` primes may divide A.
  FamilyChooser(const FactorBase& base, size_t usable, u32 interval, double prime_bits);

  size_t factor_count() const { return count_; }
  double log2_target() const { return log2_target_; }
  std::vector<u32> choose(Random random) const;

 private:
  std::vector<u32> places_;  // of the primes that may divide A
  std::vector<double> logs_;
  double log2_target_;
  size_t count_;
  size_t pool_begin_, pool_end_;
};

}  // namespace crible::qs
