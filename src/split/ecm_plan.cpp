#include "split/ecm_plan.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <primesieve.hpp>

namespace crible {
namespace {

Integer product(const u64* words, size_t count) {
  if (count > 8) return product(words, count / 2) * product(words + count / 2, count - count / 2);
  Integer result = 1;
  for (size_t i = 0; i < count; ++i) mpz_mul_ui(result.mpz(), result.mpz(), words[i]);
  return result;
}

/// A baby or giant step costs this many products, with its share of the common denominator.
constexpr double kPointCost = 12;

struct Spacing {
  u64 step;
  u64 reach;  // baby steps go up to reach * step / 2, which offers each prime `reach` partners
};

Spacing choose_spacing(u64 from, u64 to) {
  const double span = static_cast<double>(to - from), density = 1 / std::log(static_cast<double>(to) + 2);
  Spacing best = {6, 1};
  double best_cost = HUGE_VAL;
  struct Candidate {
    u64 step, totient, largest_prime;
  };
  static constexpr Candidate kCandidates[] = {
      {6, 2, 3},    {30, 8, 5},    {60, 16, 5},   {90, 24, 5},    {120, 32, 5},    {210, 48, 7},
      {420, 96, 7}, {630, 144, 7}, {840, 192, 7}, {1260, 288, 7}, {2310, 480, 11}, {4620, 960, 11}};
  for (const auto& [step, totient, largest_prime] : kCandidates) {
    if (step != 6 && largest_prime > from) break;
    const double chance = std::min(1.0, density * static_cast<double>(step) / static_cast<double>(totient));
    for (u64 reach = 1; reach <= 8; ++reach) {
      const double single = std::pow(1 - chance, std::pow(static_cast<double>(reach), 0.65));  // fitted
      const double babies = static_cast<double>(reach) * (8.0 * step / 6 + 4.0 * totient / 2);
      const double cost = babies + kPointCost * (span / step + reach) + span * density * (1 + single) / 2;
      if (cost < best_cost) {
        best_cost = cost;
        best = {step, reach};
      }
    }
  }
  return best;
}

}  // namespace

Chain::Chain(const Integer& k, size_t max_table) {
  // An addition costs 8 products and a table entry 9; windows of w bits come every w + 1 bits.
  const size_t bits = k.bits();
  const auto cost = [&](size_t w) { return 9 * (size_t{1} << (w - 2)) + 8 * bits / (w + 1); };
  size_t window = 2;
  while ((size_t{1} << (window - 1)) <= max_table && cost(window + 1) < cost(window)) ++window;

  const auto bits_at = [&](size_t at) {
    const auto word = static_cast<mp_size_t>(at / 64);
    const u128 pair = (u128{mpz_getlimbn(k.mpz(), word + 1)} << 64) | mpz_getlimbn(k.mpz(), word);
    return static_cast<i32>((pair >> (at % 64)) & ((1U << window) - 1));
  };
  size_t last = 0;
  i32 digit = 0, carry = 0;
  for (size_t at = 0; at < bits || carry != 0;) {
    const i32 value = bits_at(at) + carry;
    if (value % 2 == 0) {
      ++at;
      continue;
    }
    if (at != 0) steps.push_back({static_cast<u32>(at - last), digit});
    carry = value >> (window - 1);
    digit = value - (carry << window);
    table_size = std::max<size_t>(table_size, std::abs(digit) / 2 + 1);
    last = at;
    at += window;
  }
  first = digit;
  std::reverse(steps.begin(), steps.end());
}

Integer stage_one_multiplier(u64 from, u64 to) {
  std::vector<u64> words = {from == 0 && to != 0 ? u64{12} : u64{1}};
  const auto include = [&](u64 p) {
    if (u128{words.back()} * p >> 64 != 0) words.push_back(1);
    words.back() *= p;
  };
  primesieve::iterator primes(0, static_cast<u64>(std::sqrt(static_cast<double>(to))) + 1);
  for (u64 p = primes.next_prime(); p * p <= to; p = primes.next_prime()) {
    for (u128 power = p * p; power <= to; power *= p) {
      if (power > from) include(p);
    }
  }
  primesieve::iterator range(from == 0 ? 0 : from - 1, to);
  for (u64 p = range.next_prime(); p <= to; p = range.next_prime()) {
    if (p > from) include(p);
  }
  return product(words.data(), words.size());
}

std::vector<u32> baby_steps(u64 step, u64 limit) {
  std::vector<u32> babies;
  for (u64 j = 1; j < limit; j += 2) {
    if (std::gcd(j, step) == 1) babies.push_back(static_cast<u32>(j));
  }
  return babies;
}

PairPlan::PairPlan(u64 from, u64 to) {
  from = std::max<u64>(from, 3);
  if (to <= from) return;
  const Spacing spacing = choose_spacing(from, to);
  step = spacing.step;
  const u64 limit = spacing.reach * step / 2;
  babies = baby_steps(step, limit);
  std::vector<u16> index(limit);
  for (size_t i = 0; i < babies.size(); ++i) index[babies[i]] = static_cast<u16>(i);

  std::vector<u64> primes;
  primesieve::generate_primes(from + 1, to, &primes);
  std::vector<bool> waiting((to - from) / 2 + 1);
  const auto slot = [&](u64 odd) { return waiting[(odd - from) / 2]; };
  for (const u64 p : primes) slot(p) = true;

  // In ascending order, each prime takes the nearest partner that is still waiting.
  first_giant = (from + step / 2) / step;
  std::vector<std::vector<u16>> by_giant((to + step / 2) / step - first_giant + 1);
  for (const u64 p : primes) {
    if (!slot(p)) continue;
    u64 giant = (p + step / 2) / step;
    for (u64 g = p / step + 1; g * step - p < limit && 2 * g * step - p <= to; ++g) {
      if (!slot(2 * g * step - p)) continue;
      slot(2 * g * step - p) = false;
      giant = g;
      break;
    }
    by_giant[giant - first_giant].push_back(index[giant * step > p ? giant * step - p : p - giant * step]);
  }
  for (const auto& list : by_giant) {
    pairs.insert(pairs.end(), list.begin(), list.end());
    ends.push_back(static_cast<u32>(pairs.size()));
  }
}

}  // namespace crible
