// The public calls.
#include "crible/factor.hpp"

#include <algorithm>

#include "core/parallel.hpp"
#include "factor/factoring.hpp"
#include "factor/methods.hpp"
#include "factor/strategy.hpp"

namespace crible {
namespace {

constexpr size_t kSlice = 1024;  // enough numbers to keep the lanes full until nearly the end

// Takes one composite from each number at a time, for as long as the lanes make progress on it.
void share_lanes(std::vector<Factoring>& factorings, const Job& job) {
  std::vector<Factoring*> active;
  active.reserve(factorings.size());
  for (Factoring& factoring : factorings) active.push_back(&factoring);
  while (!active.empty() && !job.stopped()) {
    std::vector<Factoring*> owners;
    std::vector<Piece*> pieces;
    for (Factoring* factoring : active) {
      Piece* piece = factoring->next_composite(job);
      if (piece == nullptr || piece->value.bits() > kLaneBits) continue;
      owners.push_back(factoring);
      pieces.push_back(piece);
    }
    std::vector<Split> splits = split_in_lanes(pieces, job);
    active.clear();
    for (size_t i = 0; i < owners.size(); ++i) {
      if (splits[i].parts.empty()) continue;
      owners[i]->resolve(std::move(splits[i]));
      active.push_back(owners[i]);
    }
  }
}

void factor_slice(std::span<const Integer> numbers, std::span<const size_t> slice,
                  const FactorOptions& options, const Job& job, std::vector<Factorization>& results) {
  std::vector<Factoring> factorings;
  factorings.reserve(slice.size());
  for (const size_t i : slice) factorings.emplace_back(numbers[i], options);
  if (options.method == FactorMethod::automatic) share_lanes(factorings, job);
  for (size_t i = 0; i < slice.size(); ++i) results[slice[i]] = factorings[i].finish(job);
}

}  // namespace

bool Factorization::complete() const { return std::ranges::all_of(factors, &Factor::is_prime); }

std::vector<std::pair<Integer, u64>> Factorization::primes() const {
  std::vector<std::pair<Integer, u64>> result;
  for (const Factor& f : factors) {
    if (f.is_prime()) result.emplace_back(f.value, f.exponent);
  }
  return result;
}

std::string_view to_string(FactorMethod method) { return kFactorMethodNames.at(static_cast<size_t>(method)); }

std::string_view to_string(Primality status) {
  constexpr std::array<std::string_view, 4> kNames = {"prime", "probable", "composite", "unknown"};
  return kNames.at(static_cast<size_t>(status));
}

Factorization factor_with_hints(const Integer& n, std::vector<Binomial> binomials,
                                const FactorOptions& options, const Context& context) {
  validate(options);
  const Job job(context);
  return Factoring(n, options, std::move(binomials)).finish(job);
}

Factorization factor(const Integer& n, const Context& context) {
  return factor_with_hints(n, {}, {}, context);
}

Factorization factor(const Integer& n, const FactorOptions& options, const Context& context) {
  return factor_with_hints(n, {}, options, context);
}

std::vector<Factorization> factor_all(std::span<const Integer> numbers, const FactorOptions& options,
                                      const Context& context) {
  validate(options);
  const Job job(context);
  std::vector<size_t> small, large;
  for (size_t i = 0; i < numbers.size(); ++i)
    (numbers[i].bits() <= kOneThreadBits ? small : large).push_back(i);

  std::vector<Factorization> results(numbers.size());
  const size_t length = std::clamp<size_t>(small.size() / (4 * job.threads()), 1, kSlice);
  const size_t step = job.threads() == 1 ? kSlice : length;
  parallel_for(job.threads(), (small.size() + step - 1) / step, [&](size_t i) {
    const auto slice = std::span(small).subspan(i * step, std::min(step, small.size() - i * step));
    factor_slice(numbers, slice, options, job.nested(), results);
  });
  for (const size_t i : large) results[i] = Factoring(numbers[i], options).finish(job);
  return results;
}

}  // namespace crible
