// A dense matrix, by rows. Over F2 a word holds 64 entries, the first in its lowest bit, and the bits
// past the last column are zero.
#pragma once

#include <cmath>
#include <new>

#include "field/prime_fields.hpp"
#include "matrix/dense/block.hpp"

namespace crible {

template <class F>
constexpr bool kIsBinary = std::same_as<F, BinaryField>;
/// Entries in a unit of storage.
template <class F>
constexpr size_t kPerUnit = kIsBinary<F> ? 64 : 1;
template <class F>
using UnitOf = std::conditional_t<kIsBinary<F>, u64, typename F::Element>;
/// Whether the units are machine words, as opposed to handles on the heap.
template <class F>
constexpr bool kInWords = std::same_as<UnitOf<F>, u64>;

template <class F>
constexpr size_t units_for(size_t columns) {
  return columns / kPerUnit<F> + (columns % kPerUnit<F> != 0);
}

/// Memory on a cache line; large amounts ask for huge pages, since a walk down a column would
/// otherwise miss the TLB at every row.
void* allocate_pages(size_t bytes);
void free_pages(void* pointer, size_t bytes);

template <class T>
struct PageAllocator {
  using value_type = T;

  PageAllocator() = default;
  template <class U>
  explicit PageAllocator(const PageAllocator<U>& /*other*/) {}

  T* allocate(size_t count) { return static_cast<T*>(allocate_pages(count * sizeof(T))); }
  void deallocate(T* pointer, size_t count) { free_pages(pointer, count * sizeof(T)); }
  bool operator==(const PageAllocator&) const = default;
};

template <Field F>
class DenseMatrix {
 public:
  using Element = typename F::Element;
  using Unit = UnitOf<F>;

  DenseMatrix() = default;
  /// Of zeros.
  DenseMatrix(size_t rows, size_t columns) : rows_(rows), columns_(columns), stride_(stride_for(columns)) {
    if (stride_ != 0 && rows > units_.max_size() / stride_) throw std::bad_alloc();
    units_.resize(rows * stride_);
  }

  size_t rows() const { return rows_; }
  size_t columns() const { return columns_; }
  Element get(size_t i, size_t j) const {
    if constexpr (kIsBinary<F>) {
      return (row(i)[j / 64] >> (j % 64)) & 1;
    } else {
      return row(i)[j];
    }
  }
  void set(size_t i, size_t j, Element value) {
    if constexpr (kIsBinary<F>) {
      u64& word = row(i)[j / 64];
      word = (word & ~(u64{1} << (j % 64))) | u64{value} << (j % 64);
    } else {
      row(i)[j] = std::move(value);
    }
  }
  bool operator==(const DenseMatrix&) const = default;

  /// About what such a matrix takes, if its entries are small.
  static double bytes_for(double rows, double columns) {
    constexpr size_t kHeapBytes = kInWords<F> ? 0 : 32;
    return rows * std::ceil(columns / kPerUnit<F>) * (sizeof(Unit) + kHeapBytes);
  }

  Unit* row(size_t i) { return units_.data() + i * stride_; }
  const Unit* row(size_t i) const { return units_.data() + i * stride_; }
  Block<Unit> block() { return {units_.data(), stride_, rows_, units_for<F>(columns_)}; }
  Block<const Unit> block() const { return {units_.data(), stride_, rows_, units_for<F>(columns_)}; }

 private:
  // Long rows take an odd number of cache lines, which spreads a column over all the cache's sets.
  static size_t stride_for(size_t columns) {
    const size_t units = units_for<F>(columns);
    return kInWords<F> && units >= 64 ? (((units - 1) / 8 + 1) | 1) * 8 : units;
  }

  size_t rows_ = 0, columns_ = 0, stride_ = 0;
  std::vector<Unit, PageAllocator<Unit>> units_;
};

}  // namespace crible
