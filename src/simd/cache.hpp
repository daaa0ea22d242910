#pragma once

#include "core/types.hpp"

namespace crible {

/// The size of the level 1 data cache: what the system reports, unless a timing probe finds more.
size_t l1_data_bytes();

}  // namespace crible
