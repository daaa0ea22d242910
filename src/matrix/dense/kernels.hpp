// The matrix products over F2 and over word primes, on blocks small enough to pack into the caches.
#pragma once

#include "matrix/dense/block.hpp"
#include "simd/dispatch.hpp"

namespace crible {

/// The word kernel's product takes primes below this.
constexpr u64 kKernelPrimeBound = u64{1} << 50;

struct ProductKernel {
  /// c -= a b modulo p. The inner dimension is b.rows; any further bits of a are ignored.
  void (*subtract_product)(Block<u64> c, Block<const u64> a, Block<const u64> b, u64 p, u64* scratch);
  /// to = a + b or a - b, for any p. `to` may be a or b.
  void (*combine)(u64* to, const u64* a, const u64* b, size_t count, u64 p, bool subtract);
  /// The limits on c.rows and b.rows.
  size_t rows, depth;
  size_t scratch_words;
  /// A Strassen step pays once every dimension has this many entries; `dense_rate product` times one.
  size_t strassen_from;
};
CRIBLE_KERNEL_TABLE(ProductKernel, binary_product_kernel)
CRIBLE_KERNEL_TABLE(ProductKernel, word_product_kernel)

}  // namespace crible
