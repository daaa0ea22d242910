// Everything about a sieve that follows from the number and the parameters. Threads share one.
#pragma once

#include "core/aligned.hpp"
#include "qs/family.hpp"
#include "qs/kernels.hpp"
#include "qs/parameters.hpp"
#include "relations/cofactors.hpp"

namespace crible::qs {

class Plan {
 public:
  /// `base` must be complete and outlive the plan.
  Plan(const FactorBase& base, const Parameters& parameters);
  Plan(const Plan&) = delete;
  Plan& operator=(const Plan&) = delete;

  const FactorBase& base() const { return base_; }
  const Tables& tables() const { return tables_; }
  const FamilyChooser& chooser() const { return chooser_; }
  const CofactorBounds& bounds() const { return bounds_; }
  /// Of the medium primes, in the sieve's unit; never 0.
  const std::vector<u8>& logs() const { return logs_; }

 private:
  void set_thresholds(const Parameters& parameters);
  void describe_medium_primes(double unsieved);
  void describe_large_primes();

  const FactorBase& base_;
  Tables tables_;
  FamilyChooser chooser_;
  CofactorBounds bounds_;
  double scale_ = 1;  // the sieve's units in a bit
  AlignedVector<u16> primes16_, inverses_, limits_, spans_, weights_;
  AlignedVector<u32> shifted_;
  std::vector<u8> logs_, thresholds_;
  std::vector<Stride> strides_;
  std::vector<Slice> slices_;
};

}  // namespace crible::qs
