#include "factor/factoring.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "arith/number.hpp"
#include "arith/product_tree.hpp"
#include "factor/methods.hpp"
#include "factor/strategy.hpp"
#include "prime/bpsw.hpp"
#include "prime/perfect_power.hpp"
#include "prime/primes.hpp"
#include "split/trial.hpp"
#include "split/trial_word.hpp"

namespace crible {
namespace {

constexpr size_t kAlgebraBits = 110;    // a shorter number is split sooner than it is recognised
constexpr size_t kSlowTestBits = 2048;  // from here even the primality test is worth avoiding
constexpr u64 kFirstTrialCap = 1 << 20;

// A small part of what a primality test of that length costs.
u64 trial_bound(u64 bits) {
  if (bits <= 128) return kWordTrialBound;
  return std::clamp<u64>(bits * bits / 32, kTabledPrimeBound, u64{1} << 32);
}

std::string abbreviated(const Integer& n) {
  return n.bits() <= 200 ? n.to_string() : fmt::format("of {} bits", n.bits());
}

}  // namespace

Factoring::Factoring(Integer n, const FactorOptions& options, std::vector<Binomial> binomials)
    : options_(&options), binomials_(std::move(binomials)), result_{std::move(n), {}} {
  if (result_.n == 0) return;
  std::vector<Piece> parts = {{abs(result_.n)}};
  parts[0].effort.form = options.form.value_or(1);
  for (const Integer& divisor : options.known) {
    if (!divides(divisor, result_.n)) {
      throw InvalidInput(
          fmt::format("the known divisor {} does not divide the number", abbreviated(divisor)));
    }
    parts[0].method = "known";
    parts.push_back({abs(divisor), 0, "known", parts[0].effort});
  }
  add_coprime(std::move(parts));
}

// Two parts with a common factor g become g and their rests, so no prime is ever sought twice.
void Factoring::add_coprime(std::vector<Piece> parts) {
  const auto first = static_cast<std::ptrdiff_t>(pending_.size());
  while (!parts.empty()) {
    Piece part = std::move(parts.back());
    parts.pop_back();
    if (part.value == 1) continue;
    Integer common;
    const auto other = std::find_if(pending_.begin() + first, pending_.end(),
                                    [&](const Piece& p) { return (common = gcd(p.value, part.value)) != 1; });
    if (other == pending_.end()) {
      pending_.push_back(std::move(part));
      continue;
    }
    Piece shared{std::move(common), 0, part.method, part.effort};
    for (Piece* piece : {&part, &*other}) {
      shared.exponent +=
          piece->exponent * mpz_remove(piece->value.mpz(), piece->value.mpz(), shared.value.mpz());
      parts.push_back(std::move(*piece));
    }
    pending_.erase(other);
    parts.push_back(std::move(shared));
  }
}

void Factoring::retire(Piece piece, Primality status) {
  result_.factors.push_back({std::move(piece.value), piece.exponent, status, piece.method});
}

// Each of the four steps below says whether it changed anything. If so, what is left is pending.

bool Factoring::divide(Piece& piece, u64 bound, const Job& job) {
  if (piece.effort.trial >= bound) return false;
  Integer rest = piece.value;
  TrialResult trial = trial_divide(rest, piece.effort.trial, bound, job);
  // The primes of a factorial or a binomial coefficient go on, so the search does while it pays.
  while (options_->method == FactorMethod::automatic && rest.bits() > 256 && !options_->first &&
         !job.stopped() && trial.factors.size() > 8 && trial.factors.end()[-8].prime > trial.reached / 4) {
    const TrialResult more = trial_divide(rest, trial.reached, 4 * trial.reached, job);
    trial.factors.insert(trial.factors.end(), more.factors.begin(), more.factors.end());
    trial.reached = more.reached;
  }
  piece.effort.trial = trial.reached;
  if (trial.factors.empty()) return false;
  if (options_->first) {
    trial.factors.erase(trial.factors.begin() + 1, trial.factors.end());
    rest = piece.value / pow(trial.factors[0].prime, trial.factors[0].exponent);
    piece.effort.trial = trial.factors[0].prime;
  }
  for (const auto& [p, e] : trial.factors) retire({p, e * piece.exponent, "trial"}, Primality::prime);
  add_coprime({{std::move(rest), piece.exponent, "trial", piece.effort}});
  return split_ = true;
}

bool Factoring::divide_word(Piece& piece, const Job& job) {
  if (piece.effort.trial >= kWordTrialBound) return false;
  piece.effort.trial = kWordTrialBound;
  u64 primes[64], *end = primes;
  const u64 rest = trial_word_kernels(job.isa()).strip(piece.value.to_u64(), &end);
  if (end == primes) return false;
  for (const u64* p = primes; p != end; ++p) retire({*p, piece.exponent, "trial"}, Primality::prime);
  if (rest != 1) pending_.push_back({rest, piece.exponent, "trial", piece.effort});
  return split_ = true;
}

bool Factoring::take_root(Piece& piece, const Job& job) {
  Power power = as_power(piece.value, job, piece.effort.trial);
  if (power.exponent == 1) return false;
  pending_.push_back({std::move(power.base), piece.exponent * power.exponent, "power", piece.effort});
  return split_ = true;
}

bool Factoring::use_algebra(Piece& piece, const Job& job) {
  if (std::exchange(piece.effort.algebraic, true)) return false;
  const bool splits = options_->method == FactorMethod::automatic;
  if (splits ? piece.value.bits() <= kAlgebraBits : !uses_form(*options_)) return false;
  std::vector<Binomial> binomials = binomials_;
  if (binomials.empty()) {
    auto found = recognise_binomial(abs(result_.n), job);
    if (!found) found = recognise_multiple(piece.value, job);
    if (!found) return false;
    binomials.push_back(std::move(*found));
  }

  std::vector<Piece> parts = {piece};
  for (const Binomial& binomial : binomials) {
    for (const Piece& whole : std::exchange(parts, {})) {
      for (AlgebraicPart& part : split_algebraically(whole.value, binomial, job)) {
        parts.push_back({std::move(part.value), piece.exponent, "algebraic", whole.effort});
        parts.back().effort.form = std::max(part.form, whole.effort.form);
      }
    }
  }
  if (splits && parts.size() > 1) {
    add_coprime(std::move(parts));
    return split_ = true;
  }
  // A method that runs alone may not use the split, but it may use the form of the largest part.
  piece.effort.form = std::ranges::max(parts, {}, &Piece::value).effort.form;
  return false;
}

// The steps that come before the primality test.
bool Factoring::simplify(Piece& piece, const Job& job) {
  if (options_->method != FactorMethod::automatic) return divide(piece, 3, job) || take_root(piece, job);
  const size_t bits = piece.value.bits();
  if (bits <= 64 && !options_->first) return divide_word(piece, job) || take_root(piece, job);
  if (divide(piece, std::min(trial_bound(bits), kFirstTrialCap), job) || take_root(piece, job)) return true;
  return bits >= kSlowTestBits && (use_algebra(piece, job) || divide(piece, trial_bound(bits), job));
}

Piece* Factoring::next_composite(const Job& job) {
  while (!composite_ && !pending_.empty()) {
    std::swap(*std::ranges::min_element(pending_, {}, &Piece::value), pending_.back());
    Piece piece = std::move(pending_.back());
    pending_.pop_back();
    // Even a call that is out of time takes the cheap steps on a short number.
    const bool wanted = !(options_->first && split_);
    if (wanted && (piece.value.bits() < kSlowTestBits || !job.stopped()) && simplify(piece, job)) continue;

    if (piece.value.bits() >= kSlowTestBits && job.wants_progress()) {
      job.report({"bpsw", fmt::format("testing a factor of {} bits", piece.value.bits())});
    }
    const std::optional<bool> prime = is_probable_prime(piece.value, job);
    if (prime == true) {
      const Primality status = piece.value.fits_u64() ? Primality::prime : Primality::probable;
      retire(std::move(piece), status);
    } else if (!prime || is_halted(job)) {
      retire(std::move(piece), prime ? Primality::composite : Primality::unknown);
    } else if (!use_algebra(piece, job)) {
      composite_ = std::move(piece);
    }
  }
  return composite_ ? &*composite_ : nullptr;
}

void Factoring::resolve(Split split) {
  Piece piece = std::exchange(composite_, std::nullopt).value();
  if (split.parts.size() < 2) return retire(std::move(piece), Primality::composite);
  std::vector<Piece> parts;
  parts.reserve(split.parts.size());
  for (Integer& part : split.parts)
    parts.push_back({std::move(part), piece.exponent, split.method, piece.effort});
  add_coprime(std::move(parts));
  split_ = true;
}

Factorization Factoring::finish(const Job& job) {
  while (Piece* piece = next_composite(job)) {
    if (options_->method == FactorMethod::trial) {
      const u64 end = options_->b1.value_or(kMaxBound) + 1;
      bool found = false;
      while (!found && piece->effort.trial < end && !job.stopped()) {
        const u64 from = piece->effort.trial;
        if (job.wants_progress()) job.report({"trial", fmt::format("no factor below {}", from)});
        found = divide(*piece, std::min(end, from + std::clamp<u64>(from, 1024, 1 << 28)), job);
      }
      found ? composite_.reset() : resolve({});
    } else {
      resolve(options_->method == FactorMethod::automatic ? split_by_strategy(*piece, job)
                                                          : split_by_method(*piece, *options_, job));
    }
  }

  std::vector<Factor> sorted = std::exchange(result_.factors, {});
  std::ranges::stable_sort(sorted, {}, &Factor::value);
  std::vector<Integer> powers;
  powers.reserve(sorted.size());
  for (Factor& f : sorted) {
    powers.push_back(pow(f.value, f.exponent));
    if (!result_.factors.empty() && result_.factors.back().value == f.value) {
      result_.factors.back().exponent += f.exponent;
    } else {
      result_.factors.push_back(std::move(f));
    }
  }
  if (product(std::move(powers)) * result_.n.sign() != result_.n) {
    throw CheckFailed("the factors do not multiply back");
  }
  return std::move(result_);
}

}  // namespace crible
