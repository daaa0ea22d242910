// Integer expressions. The text is first compiled to a list of stack operations, so a slip anywhere
// in it is reported before any arithmetic starts.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "factor/algebraic.hpp"
#include "formats/functions.hpp"
#include "formats/scanner.hpp"

namespace crible {

constexpr size_t kMaxExpressionBits = size_t{1} << 28;
constexpr size_t kMaxExpressionDepth = 1000;

struct ExpressionValue {
  Integer value;
  /// The sums and differences of like powers that were met on the way.
  std::vector<Binomial> binomials;
};

class Expression {
 public:
  /// Throws TextError.
  explicit Expression(std::string text, Grouping grouping = Grouping::any);

  /// Nothing if the job stopped, which is noticed only between two of GMP's operations.
  /// Throws TextError.
  std::optional<ExpressionValue> evaluate(const Job& job, size_t max_bits = kMaxExpressionBits) const;

  /// The value if it takes only cheap operations on short numbers, and none of them fails.
  std::optional<ExpressionValue> evaluate_if_quick(const Job& job) const;

 private:
  class Parser;

  struct Step {
    size_t offset;
    const Function* function;  ///< null for a numeral
    size_t arguments;
    Numeral numeral;
  };

  std::string text_;
  std::vector<Step> steps_;
};

}  // namespace crible
