// Square roots modulo a one-word prime, by Tonelli and Shanks.
#pragma once

#include "core/types.hpp"

namespace crible {

/// The smaller root of a modulo the prime p. If a is no square the result is 0.
u64 sqrt_mod(u64 a, u64 p);

}  // namespace crible
