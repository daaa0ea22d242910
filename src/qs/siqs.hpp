// The self-initialising quadratic sieve.
#pragma once

#include <vector>

#include "core/job.hpp"
#include "crible/integer.hpp"
#include "qs/parameters.hpp"

namespace crible {

/// 125 digits. The relations of a larger number would outgrow an ordinary machine's memory.
constexpr size_t kSiqsMaxBits = 416;

/// Splits n, which is odd, composite and no perfect power, into parts that multiply to it and may
/// still be composite. The only part is n itself if the job stops. InvalidInput past kSiqsMaxBits.
std::vector<Integer> siqs(const Integer& n, const Job& job);
/// The same, starting from other parameters than the tuned ones.
std::vector<Integer> siqs(const Integer& n, const Job& job, qs::Parameters parameters);

/// Roughly how long one thread takes.
double siqs_seconds(size_t bits);

}  // namespace crible
