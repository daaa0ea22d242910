#pragma once

#include "core/types.hpp"
#include "simd/dispatch.hpp"

namespace crible {

struct CarrylessKernels {
  /// The schoolbook product over F2, into a_size + b_size words. Neither size is 0.
  void (*multiply)(u64* product, const u64* a, size_t a_size, const u64* b, size_t b_size);
};
CRIBLE_KERNEL_TABLE(CarrylessKernels, carryless_kernels)

}  // namespace crible
