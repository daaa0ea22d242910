// The arithmetic under the polynomial parser: a stack of polynomials over a field chosen at run time.
// Each operation checks the size of its result first. A failure is InvalidInput, and a stopped job
// throws EvaluationStopped.
#pragma once

#include "core/job.hpp"
#include "crible/field.hpp"

namespace crible {

constexpr size_t kMaxPolynomialDegree = 100'000'000;

class PolynomialStack {
 public:
  /// `job` must outlive it.
  static std::unique_ptr<PolynomialStack> over(const ExactField& field, const Job& job);
  virtual ~PolynomialStack() = default;

  /// Pushes value * x^degree.
  virtual void push(const Scalar& value, size_t degree = 0) = 0;
  /// These replace the top two.
  virtual void add(bool subtract) = 0;
  virtual void multiply() = 0;
  /// These change the top one. Only a constant other than zero has an inverse.
  virtual void invert() = 0;
  virtual void raise(const Integer& exponent) = 0;
  /// The coefficients of the top one. The stack is left empty.
  virtual std::vector<Scalar> finish() = 0;
};

}  // namespace crible
