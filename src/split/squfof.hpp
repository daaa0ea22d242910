// Shanks's square forms. The continued fraction of sqrt(kn) walks a cycle of quadratic forms; from
// the square root of a square form, a second walk reaches an ambiguous form, which holds a divisor.
// It takes about n^(1/4) steps on numbers near sqrt(kn), so one word serves up to about 120 bits.
#pragma once

#include <optional>

#include "core/job.hpp"
#include "crible/integer.hpp"

namespace crible {

/// A proper divisor of an odd composite that is no perfect power. Tries one multiplier k after
/// another until it succeeds or the job stops.
std::optional<Integer> squfof(const Integer& n, const Job& job);

}  // namespace crible
