#include "factor/methods.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "qs/siqs.hpp"
#include "split/fermat.hpp"
#include "split/rho.hpp"
#include "split/smooth_order.hpp"
#include "split/squfof.hpp"

namespace crible {
namespace {

using M = FactorMethod;

constexpr u64 kFirstB1 = 1000;
constexpr u64 kB1Growth = 4;
constexpr u64 kMaxB1 = kMaxBound / 1000;
// A start of p+1 suits a given prime half the time.
constexpr u64 kWilliamsStarts = 3;
// Below this, the longer steps of x^m + c cost more than the shorter walk saves.
constexpr u64 kLeastRhoForm = 16;

void only_for(bool given, std::string_view name, FactorMethod method,
              std::initializer_list<FactorMethod> takers) {
  if (!given || std::ranges::find(takers, method) != takers.end()) return;
  std::vector<std::string_view> names;
  for (const FactorMethod taker : takers) names.push_back(to_string(taker));
  throw InvalidInput(fmt::format("{} does not apply to the method {}, only to {}", name, to_string(method),
                                 fmt::join(names, ", ")));
}

void in_range(std::optional<u64> value, std::string_view name, u64 least, u64 most) {
  if (value && (*value < least || *value > most)) {
    throw InvalidInput(fmt::format("{} must be from {} to {}", name, least, most));
  }
}

// Each bound gets its starts in turn. A cofactor resumes with the attempt that split it off.
std::optional<Integer> smooth_order(Piece& piece, const FactorOptions& options, const Job& job) {
  const Integer& n = piece.value;
  const u64 starts =
      options.method == M::pm1 ? 1 : options.curves.value_or(options.base ? 1 : kWilliamsStarts);
  for (u64& attempt = piece.effort.attempt; !job.stopped() && (!options.b1 || attempt < starts); ++attempt) {
    u64 b1 = options.b1.value_or(kFirstB1);
    for (u64 i = 0; i < attempt / starts; ++i) b1 = std::min(b1 * kB1Growth, kMaxB1);
    const SmoothBounds bounds{b1, options.b2.value_or(smooth_order_b2(b1)), piece.effort.form};
    std::optional<Integer> divisor;
    if (options.method == M::pm1) {
      divisor = pollard_pm1(n, options.base.value_or(3), bounds, job);
    } else {
      const bool given = options.base && attempt % starts == 0;
      divisor = williams_pp1(n, given ? *options.base : williams_start(n, attempt, job), bounds, job);
    }
    if (divisor) return divisor;
  }
  return std::nullopt;
}

// A limited run starts again on each cofactor, because the curves that were under way when one of
// them found a factor may hold further factors.
std::optional<Integer> elliptic_curves(Piece& piece, const FactorOptions& options, const Job& job) {
  if (options.curves) piece.effort.ecm = {};
  return ecm(piece.value, {options.b1, options.b2, options.curves, options.sigma}, piece.effort.ecm, job);
}

}  // namespace

void validate(const FactorOptions& options) {
  const FactorMethod method = options.method;
  if (static_cast<size_t>(method) >= kFactorMethodNames.size()) throw InvalidInput("no such method");
  only_for(options.b1.has_value(), "b1", method, {M::trial, M::pm1, M::pp1, M::ecm});
  only_for(options.b2.has_value(), "b2", method, {M::pm1, M::pp1, M::ecm});
  only_for(options.curves.has_value(), "curves", method, {M::pp1, M::ecm});
  only_for(options.base.has_value(), "base", method, {M::pm1, M::pp1});
  only_for(options.sigma.has_value(), "sigma", method, {M::ecm});
  only_for(options.form.has_value(), "form", method, {M::rho, M::pm1});
  in_range(options.b1, "b1", 1, kMaxB1);
  in_range(options.b2, "b2", 0, kMaxBound);
  in_range(options.curves, "curves", 1, kMaxBound);
  in_range(options.sigma, "sigma", 6, u64{1} << 63);
  in_range(options.form, "form", 1, kMaxBound);
  if (options.b2 && !options.b1) throw InvalidInput("b2 needs b1 as well");
  if (const int least = method == M::pm1 ? 2 : 3; options.base && abs(*options.base) < least) {
    throw InvalidInput(fmt::format("base must be at least {} in absolute value", least));
  }
  if (std::ranges::count(options.known, 0) != 0) throw InvalidInput("a known divisor cannot be 0");
}

bool uses_form(const FactorOptions& options) {
  return !options.form && (options.method == M::rho || options.method == M::pm1);
}

Split split_by_method(Piece& piece, const FactorOptions& options, const Job& job) {
  const Integer& n = piece.value;
  const std::string_view name = to_string(options.method);
  if (job.wants_progress()) job.report({std::string(name), fmt::format("on {} bits", n.bits())});
  switch (options.method) {
    case M::fermat:
      return split_at(fermat(n, ~u64{0}, job), n, name);
    case M::lehman:
      return split_at(lehman(n, job), n, name);
    case M::squfof:
      return split_at(squfof(n, job), n, name);
    case M::rho: {
      const u64 form = options.form || piece.effort.form >= kLeastRhoForm ? piece.effort.form : 1;
      return split_at(rho(n, ~u64{0}, form, job), n, name);
    }
    case M::pm1:
    case M::pp1:
      return split_at(smooth_order(piece, options, job), n, name);
    case M::ecm:
      return split_at(elliptic_curves(piece, options, job), n, name);
    case M::siqs:
      return {siqs(n, job), name};
    default:
      return {};
  }
}

}  // namespace crible
