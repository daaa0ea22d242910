// Modular powers that can be interrupted, however long the numbers are.
#pragma once

#include <optional>

#include "core/job.hpp"
#include "crible/integer.hpp"

namespace crible {

/// base^exponent in [0, n), for n > 0 and an exponent of 0 or more. Nothing if the job stopped.
std::optional<Integer> modular_power(const Integer& base, const Integer& exponent, const Integer& n,
                                     const Job& job);

}  // namespace crible
