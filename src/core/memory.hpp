// Refusing work that cannot fit in memory, before it starts.
#pragma once

#include <string_view>

namespace crible {

/// In bytes: the machine's memory, or the process's limit if that is less.
double memory_limit();

/// InvalidInput, saying that `what` is too large, if `bytes` is past that limit.
void require_memory(double bytes, std::string_view what);

}  // namespace crible
