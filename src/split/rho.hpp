// Pollard's rho with Brent's cycle search. The walk x -> x^2 + c repeats modulo a prime p after
// about sqrt(p) steps. If p = 1 mod m for an even m, then x^m + c takes only one value in m, and
// the walk is shorter by sqrt(m - 1).
#pragma once

#include <optional>

#include "core/job.hpp"
#include "crible/integer.hpp"

namespace crible {

/// A proper divisor of an odd composite that is no perfect power, or nothing after about `steps`
/// steps. `form` is a number m such that the prime factors are thought to be 1 mod m, or 1.
std::optional<Integer> rho(const Integer& n, u64 steps, u64 form, const Job& job);

}  // namespace crible
