#include "split/ecm_chance.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

namespace crible {
namespace {

/// The family's orders are as smooth as random numbers smaller by this natural logarithm.
constexpr double kTorsionGain = 3.4;

/// Dickman's function, from u * rho(u) = the integral of rho over [u - 1, u], by the trapezium rule.
double rho(double u) {
  constexpr size_t kSteps = 64, kEnd = 32 * kSteps;
  static const std::vector<double> table = [] {
    std::vector<double> values(kEnd + 1, 1.0);
    for (size_t i = kSteps + 1; i <= kEnd; ++i) {
      double sum = values[i - kSteps] / 2;
      for (size_t j = i - kSteps + 1; j < i; ++j) sum += values[j];
      values[i] = sum / (static_cast<double>(i) - 0.5);
    }
    return values;
  }();
  if (u < 0 || u * kSteps >= kEnd) return 0;
  const auto i = static_cast<size_t>(u * kSteps);
  return std::lerp(table[i], table[i + 1], u * kSteps - static_cast<double>(i));
}

}  // namespace

double ecm_chance(double b1, double b2, double digits) {
  const double size = std::max((digits - 0.5) * std::numbers::ln10 - kTorsionGain, 0.0);
  const double low = std::log(std::max(b1, 2.0)), high = std::max(low, std::log(b2 + 1));
  // The density of smooth numbers near e^x, with its first correction.
  const auto smooth = [&](double x) {
    return rho(x / low) - std::numbers::egamma * rho(x / low - 1) / std::max(x, 1.0);
  };
  // Stage 2 adds the orders with one prime e^t between the bounds; those primes have density dt / t.
  constexpr int kParts = 32;
  const double width = (high - low) / kParts;
  double chance = smooth(size);
  for (int i = 0; i < kParts; ++i) {
    const double t = low + (i + 0.5) * width;
    chance += smooth(size - t) * width / t;
  }
  return std::clamp(chance, 0.0, 1.0);
}

double ecm_depth(double b1, double b2, double curves) {
  double low = 0, high = 128;
  while (high - low > 0.01) {
    const double middle = (low + high) / 2;
    (curves * ecm_chance(b1, b2, middle) >= 1 ? low : high) = middle;
  }
  return low;
}

}  // namespace crible
