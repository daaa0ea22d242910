// The Baillie-PSW test: a strong test to base 2, then a strong Lucas test with Selfridge's
// parameters. No composite is known to pass both, and none below 2^64 does.
#pragma once

#include <optional>

#include "core/job.hpp"
#include "crible/integer.hpp"

namespace crible {

bool is_prime(u64 n);
/// False below 2.
bool is_probable_prime(const Integer& n);
/// The same test on two words, without allocation.
bool is_probable_prime_wide(u128 n);
/// Nothing if the job stopped first. Numbers of a few thousand bits always get their answer.
std::optional<bool> is_probable_prime(const Integer& n, const Job& job);

/// The two halves of the test, for odd n > 1.
bool is_strong_probable_prime_base2(const Integer& n);
bool is_strong_lucas_probable_prime(const Integer& n);

/// The nearest probable prime above n, or below n > 2. Nothing if the job stopped.
std::optional<Integer> next_prime(const Integer& n, const Job& job);
std::optional<Integer> previous_prime(const Integer& n, const Job& job);

}  // namespace crible
