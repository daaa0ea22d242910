#include "linear/rational_recurrence.hpp"

#include <fmt/core.h>

#include "field/remainders.hpp"

namespace crible {
namespace {

// The bits of a modulus that proves every pause in the profile before its last rise.
double bits_to_prove(const std::vector<size_t>& profile, const std::vector<Integer>& terms) {
  double bits = 0;
  for (size_t n = 0, order = 0, height = 0; n < profile.size() && order < profile.back();
       order = profile[n++]) {
    height = std::max(height, terms[n].bits());
    const auto size = static_cast<double>(order + 1);
    if (2 * order <= n && profile[n] == order)
      bits = size * (static_cast<double>(height) + std::log2(size) / 2) + 2;
  }
  return bits;
}

// The coefficients share most of their denominator, so few of them need a reconstruction of their own.
std::optional<std::vector<Rational>> fractions_of(const ChineseRemainders& images, const Job& job) {
  const Integer& modulus = images.modulus();
  std::vector<Rational> fractions;
  Integer denominator = 1;
  for (const Integer& value : images.values()) {
    Integer numerator = centred(value * denominator, modulus);
    if (numerator.bits() > reconstruction_bits(modulus)) {
      const std::optional<Rational> fraction = reconstruct_rational(numerator, modulus, job);
      if (!fraction) return std::nullopt;
      numerator = fraction->numerator();
      denominator *= fraction->denominator();
    }
    if (job.stopped()) return std::nullopt;
    fractions.emplace_back(std::move(numerator), denominator);
  }
  if (fractions.back() != 1) return std::nullopt;
  return fractions;
}

}  // namespace

std::optional<Recurrence<Polynomials<Rationals>>> rational_recurrence(const std::vector<Rational>& terms,
                                                                      bool with_profile, const Job& job) {
  const Polynomials rationals(Rationals(), job.isa());
  const std::vector<Integer> integers = clear_denominators(terms).numerators;
  std::vector<size_t> profile;
  ChineseRemainders images(0);
  double next_try = 0;  // in bits of the modulus
  for (DescendingPrimes primes(u64{1} << 62); !job.stopped();) {
    const WordField field(primes.next());
    std::vector<u64> reduced(integers.size());
    for (size_t i = 0; i < reduced.size(); ++i) reduced[i] = field.from_integer(integers[i]);
    const auto image = shortest_recurrence(Polynomials(field, job.isa()), reduced, job);
    if (!image || image->profile < profile) continue;
    const size_t order = image->polynomial.size() - 1;
    if (images.values().empty() || image->profile != profile) {
      profile = image->profile;
      images = ChineseRemainders(order + 1);
      next_try = with_profile || 2 * order > terms.size() ? bits_to_prove(profile, integers) : 0;
    }
    images.add(field, image->polynomial);
    const auto bits = static_cast<double>(images.modulus().bits());
    if (job.wants_progress()) job.report({"recurrence", fmt::format("order {}, {} bits", order, bits)});
    if (bits < next_try) continue;
    next_try = 1.25 * bits;
    auto f = fractions_of(images, job);
    if (f && residual(rationals, *f, terms).empty())
      return Recurrence<Polynomials<Rationals>>{std::move(*f), std::move(profile)};
  }
  return std::nullopt;
}

}  // namespace crible
