// Keeping the time limit when one of GMP's or primecount's operations outlasts it. The library
// stops by itself between operations; for the rest, the work runs on a thread that can be left
// behind, and its best answer so far is used.
#pragma once

#include <primecount.h>

#include <future>
#include <memory>
#include <mutex>
#include <thread>

#include "core/job.hpp"

namespace crible::cli {

template <class Result>
class BestSoFar {
 public:
  void set(Result result) {
    const std::lock_guard lock(mutex_);
    result_ = std::move(result);
  }
  Result take() {
    const std::lock_guard lock(mutex_);
    return std::move(result_);
  }

 private:
  std::mutex mutex_;
  Result result_{};
};

/// Returns work(context, best), or else what it last set as `best` when it overran the context's
/// limit. It may outlive the call, so it must own all that it uses.
template <class Result, class Work>
Result supervise(const Context& context, Work work) {
  constexpr std::chrono::milliseconds kLook(20), kGrace(700);
  const Job job(context);
  const auto best = std::make_shared<BestSoFar<Result>>();
  primecount_set_num_threads(static_cast<int>(job.threads()));
  std::packaged_task<Result()> task([context, best, work = std::move(work)] { return work(context, *best); });
  std::future<Result> result = task.get_future();
  std::thread(std::move(task)).detach();
  while (!job.stopped() && result.wait_for(kLook) != std::future_status::ready) {
  }
  return result.wait_for(kGrace) == std::future_status::ready ? result.get() : best->take();
}

}  // namespace crible::cli
