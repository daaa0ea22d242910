// The smallest kernel table: it says what it was compiled for.
#pragma once

#include "simd/dispatch.hpp"

namespace crible {

struct KernelIdentity {
  Isa isa;
};
CRIBLE_KERNEL_TABLE(KernelIdentity, kernel_identity)

}  // namespace crible
