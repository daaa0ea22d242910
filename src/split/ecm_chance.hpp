// The chance that a curve finds a prime, from Dickman's estimate of how many numbers are smooth.
#pragma once

namespace crible {

/// For one curve of the Suyama-11 family and a typical prime of that many digits, near 10^(digits - 1/2).
double ecm_chance(double b1, double b2, double digits);

/// The size, in digits, of the prime that `curves` such curves are expected to find once.
double ecm_depth(double b1, double b2, double curves);

}  // namespace crible
