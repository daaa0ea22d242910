// Long work is a stream of numbered units: a range of curves, a family of polynomials.
// A unit's result is plain data that depends only on the job's seed and the unit's number, so any
// thread can compute any unit in any order, and a range of numbers says what has been done.
#pragma once

#include <algorithm>
#include <atomic>
#include <mutex>

#include "core/job.hpp"
#include "core/parallel.hpp"

namespace crible {

struct UnitRange {
  u64 begin = 0;
  u64 end = ~u64{0};
};

/// Tells a running unit that its result is no longer wanted, or that time is up.
class Interrupt {
 public:
  Interrupt(const Job& job, const std::atomic<bool>& enough) : job_(&job), enough_(&enough) {}
  bool operator()() const { return enough_->load(std::memory_order_relaxed) || job_->stopped(); }

 private:
  const Job* job_;
  const std::atomic<bool>* enough_;
};

/// Runs units until the range ends, the job stops, or `consume` has had enough.
///
///   make_worker() -> worker          once per thread; a worker owns its scratch memory
///   worker(unit, interrupt) -> result   may return early, with a partial result, if interrupted
///   consume(unit, result) -> bool    one call at a time; false asks for no more units. Units that
///                                    were in flight still arrive.
///
/// Returns the first unit that was never started.
template <class MakeWorker, class Consume>
u64 run_units(const Job& job, UnitRange range, MakeWorker&& make_worker, Consume&& consume) {
  std::atomic<u64> next = range.begin;
  std::atomic<bool> enough = false;
  std::mutex consuming;
  const Interrupt interrupt(job, enough);
  parallel_for(job.threads(), std::min<u64>(job.threads(), range.end - range.begin), [&](size_t) {
    if (interrupt() || next >= range.end) return;
    try {
      auto worker = make_worker();
      while (!interrupt()) {
        const u64 unit = next++;
        if (unit >= range.end) return;
        auto result = worker(unit, interrupt);
        const std::lock_guard lock(consuming);
        if (!consume(unit, std::move(result))) enough = true;
      }
    } catch (...) {
      enough = true;
      throw;
    }
  });
  return std::min<u64>(next, range.end);
}

}  // namespace crible
