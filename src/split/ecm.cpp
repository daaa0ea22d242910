// A search is a schedule of runs of curves with equal bounds. All its work units form one stream, so
// that no thread waits for another at the end of a run.
#include "split/ecm.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <memory>

#include "core/work_units.hpp"
#include "crible/error.hpp"
#include "split/ecm_batch.hpp"
#include "split/ecm_chance.hpp"
#include "split/ecm_cost.hpp"
#include "split/ecm_ladder.hpp"

namespace crible {
namespace {

constexpr u64 kEndless = u64{1} << 56;
/// The widest vector. Runs on the ladder are multiples of it, so a curve has the same bounds on every CPU.
constexpr u64 kCurveGrain = 8;

struct Run {
  u64 b1, b2, curves;
  double from_depth = 0, to_depth = 0;  // on the ladder; otherwise equal
};

std::vector<Run> ladder_runs(double from, double to) {
  std::vector<Run> runs;
  double below = 0;
  for (const EcmRung& rung : kEcmLadder) {
    const bool top = &rung == &kEcmLadder.back();
    const double begin = std::max(from, below), end = top ? to : std::min(to, rung.digits);
    if (begin < end) {
      const double per_digit = static_cast<double>(rung.curves) / (rung.digits - below);
      const double grains = std::ceil(std::min((end - begin) * per_digit, 1e15) / kCurveGrain - 1e-9);
      const u64 curves = kCurveGrain * static_cast<u64>(grains);
      const double reached = begin + static_cast<double>(curves) / per_digit;
      if (curves != 0)
        runs.push_back({rung.b1, rung.b2, curves, begin, top ? reached : std::min(reached, rung.digits)});
    }
    below = rung.digits;
  }
  return runs;
}

/// Follows the ladder's ratio of B2 to B1.
u64 default_b2(u64 b1) {
  const EcmRung* rung = kEcmLadder.data();
  while (rung != &kEcmLadder.back() && rung->b1 < b1) ++rung;
  return static_cast<u64>(std::min<u128>(u128{b1} * rung->b2 / rung->b1, kMaxEcmBound));
}

class Search {
 public:
  Search(const Integer& n, std::optional<u64> sigma, EcmState& state, const Job& job)
      : n_(n), sigma_(sigma), state_(state), job_(job), lanes_(LaneRing(job.isa(), n).lanes()) {}

  std::optional<Integer> run(const std::vector<Run>& runs) {
    u64 units = 0, curve = state_.curves;
    for (const Run& run : runs) {
      stages_.emplace_back(run, units, curve, n_, job_.isa());
      units += (run.curves + lanes_ - 1) / lanes_;
      curve += run.curves;
    }
    const auto make_worker = [&] {
      return [this, batch = std::make_unique<EcmBatch>(n_, job_)](u64 unit, const Interrupt& interrupt) {
        Stage& stage = stage_of(unit);
        const u64 first = (unit - stage.first_unit) * lanes_;
        const CurveRange curves = {sigma_ ? first : stage.first_curve + first, curves_in(unit), sigma_};
        return batch->run(curves, stage.plan, interrupt);
      };
    };
    if (!runs.empty()) report(stages_.front());
    run_units(job_, {0, units}, make_worker, [&](u64 unit, BatchResult result) {
      if (result.factor && unit < factor_unit_) {
        factor_ = std::move(result.factor);
        factor_unit_ = unit;
      }
      if (result.finished) record(unit);
      return !factor_;
    });
    return factor_;
  }

 private:
  struct Stage {
    Stage(const Run& what, u64 unit, u64 curve, const Integer& n, Isa isa)
        : run(what), first_unit(unit), first_curve(curve), plan(n, what.b1, what.b2, isa) {}
    Run run;
    u64 first_unit, first_curve, done = 0;
    EcmPlan plan;
  };

  Stage& stage_of(u64 unit) {
    return *std::find_if(stages_.rbegin(), stages_.rend(),
                         [&](const Stage& s) { return s.first_unit <= unit; });
  }
  size_t curves_in(u64 unit) {
    const Stage& stage = stage_of(unit);
    return std::min<u64>(lanes_, stage.run.curves - (unit - stage.first_unit) * lanes_);
  }

  void record(u64 unit) {
    Stage& stage = stage_of(unit);
    const Run& run = stage.run;
    const auto done = static_cast<double>(stage.done += curves_in(unit));
    const double depth = run.to_depth > run.from_depth
                             ? std::lerp(run.from_depth, run.to_depth, done / static_cast<double>(run.curves))
                             : ecm_depth(static_cast<double>(run.b1), static_cast<double>(run.b2), done);
    state_.depth = std::max(state_.depth, depth);
    state_.curves =
        std::max(state_.curves, stage.first_curve + (unit - stage.first_unit) * lanes_ + curves_in(unit));
    report(stage);
  }

  void report(const Stage& stage) {
    if (!job_.wants_progress()) return;
    const Run& run = stage.run;
    Progress progress = {"ecm",
                         fmt::format("depth {:.1f} digits, B1={}, {}", state_.depth, run.b1, stage.done)};
    if (run.curves < kEndless / 1024) {
      if (stage.done == 0 || &stage != timed_)
        timed_ = &stage, timed_from_ = job_.seconds(), timed_done_ = stage.done;
      progress.detail += fmt::format("/{}", run.curves);
      progress.fraction = static_cast<double>(stage.done) / static_cast<double>(run.curves);
      if (stage.done > timed_done_) {
        progress.seconds_left = (job_.seconds() - timed_from_) *
                                static_cast<double>(run.curves - stage.done) /
                                static_cast<double>(stage.done - timed_done_);
      }
    }
    progress.detail += " curves";
    job_.report(progress);
  }

  const Integer& n_;
  std::optional<u64> sigma_;
  EcmState& state_;
  const Job& job_;
  size_t lanes_;
  std::deque<Stage> stages_;
  std::optional<Integer> factor_;
  u64 factor_unit_ = ~u64{0};
  const Stage* timed_ = nullptr;  // the rate is measured from this stage's first report
  double timed_from_ = 0;
  u64 timed_done_ = 0;
};

std::optional<Integer> search(const Integer& n, const std::vector<Run>& runs, std::optional<u64> sigma,
                              EcmState& state, const Job& job) {
  if (n < 4 || runs.empty()) return std::nullopt;
  // Every curve has bad reduction at these primes.
  for (const unsigned p : {2, 3, 5, 7}) {
    if (mpz_divisible_ui_p(n.mpz(), p) != 0) return n == p ? std::nullopt : std::optional<Integer>(p);
  }
  return Search(n, sigma, state, job).run(runs);
}

}  // namespace

std::optional<Integer> ecm(const Integer& n, const EcmOptions& options, EcmState& state, const Job& job) {
  if (options.b2 && !options.b1) throw InvalidInput("ecm: b2 needs b1");
  if (std::max(options.b1, options.b2) > kMaxEcmBound)
    throw InvalidInput("ecm: the bounds may be at most 10^18");
  if (options.sigma && *options.sigma < 6) throw InvalidInput("ecm: sigma must be at least 6");
  u64 curves = std::min(options.curves.value_or(options.sigma ? 1 : kEndless), kEndless);
  if (curves == 0) return std::nullopt;

  std::vector<Run> runs;
  if (options.b1) {
    runs.push_back({*options.b1, options.b2.value_or(default_b2(*options.b1)), curves});
  } else if (options.sigma) {
    for (const EcmRung& rung : kEcmLadder) runs.push_back({rung.b1, rung.b2, curves});
  } else {
    for (Run run : ladder_runs(state.depth, HUGE_VAL)) {
      if (curves < run.curves) {
        run.to_depth = std::lerp(run.from_depth, run.to_depth,
                                 static_cast<double>(curves) / static_cast<double>(run.curves));
        run.curves = curves;
      }
      runs.push_back(run);
      if ((curves -= run.curves) == 0) break;
    }
  }
  return search(n, runs, options.sigma, state, job);
}

std::optional<Integer> ecm_to_depth(const Integer& n, double depth, EcmState& state, const Job& job) {
  return search(n, ladder_runs(state.depth, depth), std::nullopt, state, job);
}

double ecm_seconds(size_t bits, double from_depth, double to_depth, Isa isa) {
  double products = 0;
  for (const Run& run : ladder_runs(from_depth, to_depth)) {
    const double stage_two = choose_stage_two(run.b1, run.b2, bits, isa).products;
    products +=
        static_cast<double>(run.curves) * (stage_one_products(static_cast<double>(run.b1)) + stage_two);
  }
  return products * product_seconds(bits, isa);
}

}  // namespace crible
