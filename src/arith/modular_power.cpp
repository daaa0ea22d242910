#include "arith/modular_power.hpp"

#include <utility>

#include "arith/number.hpp"
#include "arith/poll.hpp"

namespace crible {
namespace {

// GMP's own powering cannot be interrupted. It gets the jobs that take about a tenth of a second at
// most, measured as exponent bits times limbs squared.
constexpr double kShortWork = 1.5e8;
constexpr size_t kWindowBits = 4;

}  // namespace

std::optional<Integer> modular_power(const Integer& base, const Integer& exponent, const Integer& n,
                                     const Job& job) {
  const auto limbs = static_cast<double>(mpz_size(n.mpz()));
  Integer result = 1;
  if (static_cast<double>(exponent.bits()) * (limbs * limbs + 16) <= kShortWork) {
    mpz_powm(result.mpz(), base.mpz(), exponent.mpz(), n.mpz());
    return result;
  }
  Poll stop(job, n.bits());
  const Integer reduced = modulo(base, n);
  Integer powers[1 << kWindowBits] = {1};
  for (size_t i = 1; i < std::size(powers); ++i) {
    if (stop()) return std::nullopt;
    powers[i] = powers[i - 1] * reduced % n;
  }
  size_t window = 0;
  for (size_t i = exponent.bits(); i-- > 0;) {
    if (stop()) return std::nullopt;
    result *= result;
    result %= n;
    window = 2 * window + test_bit(exponent, i);
    if (i % kWindowBits != 0) continue;
    result *= powers[std::exchange(window, 0)];
    result %= n;
  }
  return result;
}

}  // namespace crible
