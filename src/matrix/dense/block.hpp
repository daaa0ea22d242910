// A rectangle of a matrix that is stored by rows. Its width counts units of storage: a word of 64
// entries over F2, and one entry otherwise.
#pragma once

#include "core/types.hpp"

namespace crible {

template <class Unit>
struct Block {
  Unit* data;
  size_t stride, rows, width;

  [[gnu::always_inline]] Unit* operator[](size_t i) const { return data + i * stride; }
  Block part(size_t top, size_t left, size_t height, size_t units) const {
    return {data + top * stride + left, stride, height, units};
  }
  Block strip(size_t top, size_t height) const { return part(top, 0, height, width); }
  operator Block<const Unit>() const { return {data, stride, rows, width}; }
};

}  // namespace crible
