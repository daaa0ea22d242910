#include "core/memory.hpp"

#include <fmt/core.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>

#include "crible/error.hpp"

namespace crible {

double memory_limit() {
  double bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) == 0) bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
  }
  return bytes;
}

void require_memory(double bytes, std::string_view what) {
  if (const double limit = memory_limit(); bytes > limit) {
    throw InvalidInput(
        fmt::format("{} is too large: it needs {:.3g} GB, and the limit of memory is {:.3g} GB", what,
                    bytes / 1e9, limit / 1e9));
  }
}

}  // namespace crible
