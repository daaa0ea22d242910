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

// `bench/tune_siqs BITS` regenerates a row; the minima are flat, so the figures are rounded. The last
// two rows are extrapolated.
// clang-format off
constexpr auto kRows = std::to_array<Row>({
    // bits, {primes, interval, unsieved, slack, large, cofactor, a_bits}, seconds
    {  0, {    32, 0.04,    4,  3, 10.0, 10.0,  6.0}, 0.0001},
    { 64, {    48, 0.07,   14,  8, 12.0, 12.0,  7.5}, 0.00028},
    { 96, {   150, 0.17,  140, 20, 15.5, 15.5,  9.5}, 0.0009},
    {128, {   440, 0.39,  340, 26, 18.5, 18.5, 10.0}, 0.0048},
    {148, {   960, 0.55,  420, 29, 20.0, 20.0, 10.0}, 0.021},
    {166, {  2000, 0.67,  680, 34, 21.5, 21.5, 10.2}, 0.065},
    {200, {  6200, 0.80, 1800, 43, 23.7, 23.7, 10.7}, 0.7},
    {228, { 14000, 1.00, 3000, 52, 25.5, 25.5, 11.0}, 4.0},
    {229, {  8500, 1.00, 1600, 40, 25.8, 41.5, 11.0}, 4.2},   // two large primes from here
    {266, { 26000, 1.20, 1800, 42, 27.5, 47.0, 11.2}, 42},
    {299, { 58000, 1.50, 2500, 46, 29.0, 51.5, 11.5}, 330},
    {332, {130000, 1.80, 3000, 49, 30.0, 55.0, 12.0}, 2500},
    {365, {220000, 1.90, 3000, 51, 31.0, 58.0, 12.0}, 25000},
    {kSiqsMaxBits, {270000, 1.90, 3000, 53, 32.0, 61.0, 12.0}, 1000000},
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
