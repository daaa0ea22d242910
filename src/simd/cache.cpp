// A virtual machine may report 32 KiB for a 48 KiB cache. On x86-64 a way is 4 KiB, so lines a page
// apart compete for one set, and a ring of them runs at full speed only if the set has ways enough.
#include "simd/cache.hpp"

#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <memory>

namespace crible {
namespace {

constexpr size_t kWay = 4096;

// The best time to chase a ring of `lines` lines of one set.
[[maybe_unused]] auto chase(size_t lines) {
  constexpr size_t kStride = kWay / sizeof(size_t);
  const auto memory = std::make_unique_for_overwrite<size_t[]>(lines * kStride);
  volatile size_t* const ring = memory.get();
  for (size_t i = 0; i < lines; ++i) ring[i * kStride] = (i + 3) % lines * kStride;
  auto best = std::chrono::steady_clock::duration::max();
  for (int trial = 0; trial < 12; ++trial) {
    const auto start = std::chrono::steady_clock::now();
    for (size_t step = 0, at = 0; step < 512; ++step) at = ring[at];
    best = std::min(best, std::chrono::steady_clock::now() - start);
  }
  return best;
}

size_t detect() {
  size_t bytes = 8 * kWay;
#ifdef _SC_LEVEL1_DCACHE_SIZE
  bytes = std::max<long>(sysconf(_SC_LEVEL1_DCACHE_SIZE), static_cast<long>(bytes));
#endif
#ifdef __x86_64__
  // A miss takes three times as long as a hit.
  if (bytes < 12 * kWay && chase(11) * 4 < chase(2) * 5) bytes = 12 * kWay;
#endif
  return bytes;
}

}  // namespace

size_t l1_data_bytes() {
  static const size_t bytes = detect();
  return bytes;
}

}  // namespace crible
