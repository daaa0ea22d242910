// The sieve's work unit: one family of polynomials in, its relations out.
#pragma once

#include <memory>

#include "core/work_units.hpp"
#include "qs/plan.hpp"

namespace crible::qs {

/// (mAx + B)^2 - kn = +-2^twos * A * (its listed primes) * (its large primes).
struct Relation {
  u64 fingerprint;  ///< nonzero, and equal for relations with the same |mAx + B|
  u32 signs;
  i32 x;
  LargePrimes large;
  u32 first;  ///< where its primes start in Harvest::places
  u8 count;
  u8 twos;
  bool negative;
};

struct Harvest {
  std::vector<u32> a_factors;
  std::vector<Relation> relations;
  std::vector<u32> places;  ///< in the factor base, with multiplicity
  u32 polynomials = 0;

  std::span<const u32> places_of(const Relation& r) const { return {places.data() + r.first, r.count}; }
};

class Siever {
 public:
  Siever(const Plan& plan, const Job& job);

  Harvest operator()(u64 unit, const Interrupt& interrupt);

 private:
  // mAx + B modulo 2^128, and B / mA: with these no long number is needed for a candidate.
  struct Polynomial {
    u32 signs;
    u128 slope, offset;
    double shift;
  };
  struct Divisor {
    u128 inverse, limit;
  };

  void start(const Family& family);
  void examine(const Polynomial& polynomial, u32 position);
  void divide_out(u128& cofactor, u32 place, const Divisor& divisor);
  Harvest finish();

  const Plan& plan_;
  const Job& job_;
  const QsSieveKernels& kernels_;
  std::unique_ptr<u8[]> memory_;
  Workspace work_{};
  std::vector<u16> positions_;
  std::vector<u32> found_;
  std::vector<Divisor> divisors_;  // for the smallest primes, which may divide more than once

  // Of the family in hand.
  u128 kn_, a_ = 0;
  double kn_over_a_ = 0, a_scaled_ = 0;
  std::vector<Divisor> a_divisors_;
  Harvest pending_;
  std::vector<u128> cofactors_;
};

}  // namespace crible::qs
