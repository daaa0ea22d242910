#include "core/parallel.hpp"

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>
#include <sched.h>

#include <algorithm>
#include <memory>
#include <thread>

namespace crible {

unsigned available_cores() {
  static const unsigned cores = [] {
#ifdef __linux__
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
      return static_cast<unsigned>(CPU_COUNT(&allowed));
#endif
    return std::max(1U, std::thread::hardware_concurrency());
  }();
  return cores;
}

void parallel_for(unsigned threads, size_t count, const std::function<void(size_t)>& body) {
  threads = std::min(threads, available_cores());
  if (threads <= 1 || count <= 1) {
    for (size_t i = 0; i < count; ++i) body(i);
    return;
  }
  const auto loop = [&] { tbb::parallel_for(size_t{0}, count, body, tbb::simple_partitioner()); };
  if (tbb::this_task_arena::max_concurrency() == static_cast<int>(threads)) {
    tbb::this_task_arena::isolate(loop);
    return;
  }
  // An arena costs more to make than a short loop takes, so each calling thread keeps its last.
  thread_local std::shared_ptr<tbb::task_arena> last;
  if (!last || last->max_concurrency() != static_cast<int>(threads)) {
    last = std::make_shared<tbb::task_arena>(static_cast<int>(threads));
  }
  const auto arena = last;
  arena->execute(loop);
}

}  // namespace crible
