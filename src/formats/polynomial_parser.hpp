// Polynomials and field elements as people type them. Exponents, factorials and function calls are
// integer expressions; all else is computed in the field, so 3^(10^30) is quick modulo a prime.
#pragma once

#include "formats/polynomial_stack.hpp"

namespace crible {

/// For many elements of one field.
class ScalarParser {
 public:
  explicit ScalarParser(ExactField field) : field_(std::move(field)), job_(context_) {}
  ScalarParser(const ScalarParser&) = delete;
  ScalarParser& operator=(const ScalarParser&) = delete;

  /// The value is in the field, but may be unreduced. Throws TextError.
  Scalar parse(std::string_view text);

 private:
  ExactField field_;
  Context context_{.threads = 1};
  Job job_;
  std::unique_ptr<PolynomialStack> stack_;
};

}  // namespace crible
