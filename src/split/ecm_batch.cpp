#include "split/ecm_batch.hpp"

#include <algorithm>

#include "core/random.hpp"
#include "split/ecm_cost.hpp"

namespace crible {
namespace {

/// Stage 1 takes the primes in blocks of this span: long enough for the widest windows to pay, and
/// short enough to multiply out between two looks at the clock.
constexpr u64 kChainSpan = u64{1} << 19;
constexpr size_t kTableBytes = size_t{2} << 20;
constexpr double kPollSeconds = 0.002;

}  // namespace

EcmPlan::EcmPlan(const Integer& n, u64 b1, u64 b2, Isa isa) : n_(n), b1_(b1), b2_(b2), isa_(isa) {}

void EcmPlan::stage_one(EdwardsCurves& curves) {
  const size_t max_table = std::clamp<size_t>(kTableBytes / (32 * curves.ring().stride()), 8, 1024);
  for (u64 block = 0; block * kChainSpan < b1_; ++block) {
    const auto make = [&] {
      return Chain(stage_one_multiplier(block * kChainSpan, std::min(b1_, (block + 1) * kChainSpan)),
                   max_table);
    };
    if (block < chains_.size()) {
      curves.multiply(chains_[block].get(make));
    } else {
      curves.multiply(make());
    }
  }
}

void EcmPlan::stage_two(u64* product, EdwardsCurves& curves, Pacer& pacer) {
  const LaneRing& ring = curves.ring();
  const StageTwo method = choose_stage_two(b1_, b2_, ring.bits(), isa_);
  if (method.degree != 0) {
    const LaneTransformTables& tables =
        tables_.get([&] { return LaneTransformTables(ring, 2 * method.degree, isa_); });
    return polynomial_stage_two(product, curves, n_, b1_, b2_, method, tables, pacer);
  }
  // The steps of a span take about its square root in elements.
  const u64 elements = kStageTwoBytes / (16 * ring.stride());
  const u64 span = std::clamp<u64>(elements * std::min<u64>(elements, 4096), 1000, u64{1} << 22);
  const auto pairs_from = [&](u64 from) { return PairPlan(from, std::min(b2_, from + span)); };
  curves.multiply_pairs(product, pairs_.get([&] { return pairs_from(b1_); }));
  LaneArray part = ring.array(1);
  for (u64 from = b1_ + span; from < b2_; from += span) {
    curves.multiply_pairs(part[0], pairs_from(from));
    ring.mul(product, product, part[0]);
  }
}

// Consecutive members, so that no curve repeats, from a start that is cheap to reach.
u64 family_member(u64 seed, u64 curve) { return (Random(seed).next() >> 36) + 1 + curve; }

EcmBatch::EcmBatch(const Integer& n, const Job& job)
    : n_(n), job_(job), ring_(job.isa(), n), curves_(ring_, pacer_), elements_(ring_.array(1)) {}

BatchResult EcmBatch::run(const CurveRange& curves, EcmPlan& plan, const std::function<bool()>& interrupt) {
  const double seconds = product_seconds(ring_.bits(), job_.isa()) * static_cast<double>(ring_.lanes());
  pacer_ = Pacer(interrupt, static_cast<size_t>(kPollSeconds / seconds));
  try {
    std::optional<Integer> factor = run_stages(curves, plan);
    // Modulo tiny primes the family's own parameter curve has too few points to give distinct curves.
    if (!factor && collapsed_ && !curves.sigma) {
      factor = run_stages({curves.first, curves.count, 6 + family_member(job_.seed(), 0)}, plan);
    }
    return {std::move(factor), true};
  } catch (const Pacer::Stopped&) {
    return {};
  }
}

void EcmBatch::start(const CurveRange& curves) {
  std::vector<u64> members(ring_.lanes());
  for (size_t lane = 0; lane < ring_.lanes(); ++lane) {
    members[lane] = family_member(job_.seed(), curves.first + lane);
    if (curves.sigma) ring_.write(elements_[0], lane, (Integer(*curves.sigma) + curves.first + lane) % n_);
  }
  if (!curves.sigma) return curves_.start_family(members);
  ring_.to_residue(elements_[0], elements_[0]);
  curves_.start_suyama(elements_[0]);
}

std::optional<Integer> EcmBatch::run_stages(const CurveRange& curves, EcmPlan& plan) {
  const auto first_stage = [&](EcmPlan& bounds) {
    start(curves);
    bounds.stage_one(curves_);
    return curves_.x();
  };
  const auto second_stage = [&](EcmPlan& bounds) {
    bounds.stage_two(elements_[0], curves_, pacer_);
    return elements_[0];
  };

  if (auto factor = inspect(first_stage(plan), curves.count)) return factor;
  if (collapsed_) {
    const auto attempt = [&](u64 /*from*/, u64 to) {
      EcmPlan lower(n_, to - 1, 0, job_.isa());
      return first_stage(lower);
    };
    return bisect(0, plan.b1() + 1, attempt, curves.count);
  }
  if (plan.b2() <= plan.b1()) return std::nullopt;
  if (auto factor = inspect(second_stage(plan), curves.count)) return factor;
  if (!collapsed_) return std::nullopt;
  const auto attempt = [&](u64 from, u64 to) {
    EcmPlan part(n_, from, to, job_.isa());
    return second_stage(part);
  };
  return bisect(plan.b1(), plan.b2(), attempt, curves.count);
}

std::optional<Integer> EcmBatch::inspect(const u64* element, size_t lanes) {
  collapsed_ = false;
  for (size_t lane = 0; lane < lanes; ++lane) {
    Integer divisor = gcd(ring_.read(element, lane), n_);
    if (divisor == n_) {
      collapsed_ = true;
    } else if (divisor != 1) {
      return divisor;
    }
  }
  return std::nullopt;
}

std::optional<Integer> EcmBatch::bisect(u64 from, u64 to, const std::function<const u64*(u64, u64)>& attempt,
                                        size_t lanes) {
  // The collapse is usually near the bottom, so the bound doubles until it is passed.
  while (to - from > 1) {
    const u64 middle = std::min(2 * from + 1, from + (to - from) / 2);
    if (auto factor = inspect(attempt(from, middle), lanes)) return factor;
    (collapsed_ ? to : from) = middle;
  }
  collapsed_ = true;
  return std::nullopt;
}

}  // namespace crible
