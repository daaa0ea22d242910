// The methods that write n, or a multiple of it, as a difference of squares a^2 - b^2.
// Each takes an odd composite and returns a proper divisor, or nothing if it ran out or was stopped.
#pragma once

#include <optional>

#include "core/job.hpp"
#include "crible/integer.hpp"

namespace crible {

/// Fermat's method: tries about `steps` values of a from the square root up, which finds n = pq
/// when |p - q| is below sqrt(8 steps) n^(1/4).
std::optional<Integer> fermat(const Integer& n, u64 steps, const Job& job);

/// Lehman's method: trial division to the cube root, then a short Fermat search on 4kn for every k
/// up to it. It always succeeds, in about n^(1/3) steps.
std::optional<Integer> lehman(const Integer& n, const Job& job);

}  // namespace crible
