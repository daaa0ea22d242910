// The only door to oneTBB. With one thread nothing here starts it, which keeps short runs short.
#pragma once

#include <functional>

#include "core/types.hpp"

namespace crible {

constexpr unsigned kMaxThreads = 4096;

/// The cores that the process may use.
unsigned available_cores();

/// Calls body(0) ... body(count - 1) on up to `threads` threads and rethrows the first exception.
/// Calls may run one after another, so none may wait for another.
void parallel_for(unsigned threads, size_t count, const std::function<void(size_t)>& body);

}  // namespace crible
