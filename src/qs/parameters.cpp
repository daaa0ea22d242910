#include "qs/parameters.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "qs/siqs.hpp"

namespace crible {
namespace {

struct Row {
  size_t bits;
  qs::Parameters parameters;
  double seconds;
};

// clang-format off
constexpr auto kRows = std::to_array<Row>({
    {  0, {32, 0.02, 3, 3, 10, 10, 5}, 0.0001},
    {64, {64, 0.10, 10, 8, 14, 14, 6}, 0.0003},
    {96, {192, 0.25, 60, 18, 17, 17, 7.5}, 0.001},
    {128, {500, 0.40, 200, 26, 20, 20, 8.5}, 0.004},
    {166, {1800, 0.70, 700, 38, 22, 22, 9.5}, 0.05},
    {200, {5000, 0.90, 2000, 46, 24, 24, 10.5}, 0.5},
    {232, {11000, 1.00, 3000, 48, 25, 42, 11}, 4},
    {266, {24000, 1.20, 3000, 50, 27, 48, 11}, 35},
    {299, {50000, 1.50, 3000, 52, 28, 52, 11.5}, 300},
    {332, {90000, 1.80, 3000, 52, 29, 55, 12}, 2500},
    {kSiqsMaxBits, {250000, 1.90, 3000, 54, 31, 60, 12}, 400000},
});
// clang-format on

// The rows around `bits`, and how far it is from the first to the second.
struct Between {
  const Row& low;
  const Row& high;
  double share;

  double linear(double qs::Parameters::*field) const {
    return std::lerp(low.parameters.*field, high.parameters.*field, share);
  }
  double geometric(double a, double b) const { return a * std::pow(b / a, share); }
};

Between locate(size_t bits) {
  const auto* high =
      std::find_if(kRows.begin() + 1, kRows.end() - 1, [&](const Row& row) { return row.bits >= bits; });
  const Row& low = high[-1];
  return {low, *high, static_cast<double>(bits - low.bits) / static_cast<double>(high->bits - low.bits)};
}

}  // namespace

qs::Parameters qs::parameters_for(size_t bits) {
  const Between at = locate(bits);
  return {.primes = at.geometric(at.low.parameters.primes, at.high.parameters.primes),
          .interval = at.linear(&Parameters::interval),
          .unsieved = at.linear(&Parameters::unsieved),
          .slack_bits = at.linear(&Parameters::slack_bits),
          .large_bits = at.linear(&Parameters::large_bits),
          .cofactor_bits = at.linear(&Parameters::cofactor_bits),
          .a_prime_bits = at.linear(&Parameters::a_prime_bits)};
}

double siqs_seconds(size_t bits) {
  const Between at = locate(bits);
  return at.geometric(at.low.seconds, at.high.seconds);
}

}  // namespace crible
