// A Context resolved for one call: its clock is running, and "automatic" has become a choice.
// Public functions make one Job and hand it down. Copies are cheap and share the deadline.
#pragma once

#include <chrono>

#include "core/types.hpp"
#include "crible/context.hpp"

namespace crible {

class Job {
 public:
  /// `context` must outlive the job and its copies.
  explicit Job(const Context& context);
  explicit Job(Context&&) = delete;

  unsigned threads() const { return threads_; }
  u64 seed() const { return seed_; }
  /// Never Isa::automatic.
  Isa isa() const { return isa_; }

  /// Whether to give up now. Costs a clock read; poll it at least every few tenths of a second.
  bool stopped() const {
    return context_->stop.stop_requested() || (context_->timeout && seconds() >= context_->timeout->count());
  }
  /// Since the call began.
  double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

  /// Whether anyone listens; ask before formatting a report.
  bool wants_progress() const { return reports_; }
  /// Call it from serial code or from a work-unit consumer, so that reports never overlap.
  void report(const Progress& progress) const {
    if (reports_) context_->on_progress(progress);
  }

  /// For work done inside a parallel region: one thread and no reports.
  Job nested() const;
  /// An independent seed for a part of the job.
  Job reseeded(u64 stream) const;

 private:
  using Clock = std::chrono::steady_clock;

  const Context* context_;
  Clock::time_point start_;
  unsigned threads_;
  u64 seed_;
  Isa isa_;
  bool reports_;
};

}  // namespace crible
