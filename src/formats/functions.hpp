// The operations of integer expressions. Each checks its domain, and estimates the size of its
// result before computing it. A failure is InvalidInput, to which the parser adds the place.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "core/job.hpp"
#include "crible/integer.hpp"

namespace crible {

/// Thrown out of an evaluation whose job has stopped.
struct EvaluationStopped {};

struct Evaluation {
  const Job& job;
  size_t max_bits;

  /// Refuses a value whose binary logarithm is about `log2`, if that is clearly past the limit.
  void reserve(double log2) const;
  /// Refuses a value past the limit.
  void check(const Integer& value) const;
};

using Arguments = std::span<const Integer>;

struct Function {
  std::string_view name;  ///< or the sign of an operator
  size_t least_arguments;
  size_t most_arguments;
  Integer (*apply)(Arguments, const Evaluation&);
  bool slow = false;  ///< may run long even on small numbers
};

/// Null if there is none.
const Function* find_function(std::string_view name);
/// For messages.
std::string function_names();

}  // namespace crible
