// Reading the clock costs as much as a short product, so loops ask about stopping only now and
// then: often enough for a quick stop, whether a step takes nanoseconds or a tenth of a second.
#pragma once

#include <algorithm>

#include "core/job.hpp"

namespace crible {

class Poll {
 public:
  /// For a loop whose steps are a few products of numbers of `bits` bits.
  Poll(const Job& job, size_t bits) : job_(&job), period_(period(bits / 64 + 1)), left_(period_) {}

  /// Counts `steps` and says whether to give up. Once true it stays true.
  bool operator()(u64 steps = 1) {
    if (left_ > steps) {
      left_ -= steps;
      return false;
    }
    const bool stopped = job_->stopped();
    left_ = stopped ? 0 : period_;
    return stopped;
  }

 private:
  static u64 period(u64 limbs) { return std::max<u64>(1, (u64{1} << 18) / (limbs * limbs + 4)); }

  const Job* job_;
  u64 period_;
  u64 left_;
};

/// Stands in for a Poll where the work is short.
struct NeverStop {
  constexpr bool operator()(u64 /*steps*/ = 1) const { return false; }
};

}  // namespace crible
