// Blocks of 64 vectors over F2, one word a row, and the 64 x 64 matrices that combine them.
// Products go a byte at a time through tables of 256 sums (the method of the Four Russians).
#pragma once

#include <array>
#include <bit>
#include <span>

#include "core/types.hpp"

namespace crible {

struct Square64 {
  std::array<u64, 64> rows{};

  static Square64 identity() {
    Square64 result;
    for (size_t i = 0; i < 64; ++i) result.rows[i] = u64{1} << i;
    return result;
  }
  bool operator==(const Square64&) const = default;

  /// With the columns outside `mask` cleared.
  Square64 masked(u64 mask) const {
    Square64 result = *this;
    for (u64& row : result.rows) row &= mask;
    return result;
  }

  Square64 transposed() const {
    Square64 result = *this;
    u64 mask = 0xffffffff;
    for (size_t width = 32; width != 0; width /= 2, mask ^= mask << width) {
      for (size_t i = 0; i < 64; i = (i + width + 1) & ~width) {
        const u64 swapped = ((result.rows[i] >> width) ^ result.rows[i + width]) & mask;
        result.rows[i] ^= swapped << width;
        result.rows[i + width] ^= swapped;
      }
    }
    return result;
  }

  friend Square64 operator+(Square64 a, const Square64& b) {
    for (size_t i = 0; i < 64; ++i) a.rows[i] ^= b.rows[i];
    return a;
  }
};

/// Multiplies rows by one Square64, `Bits` bits a look-up.
template <size_t Bits>
class RowMultiplier {
 public:
  explicit RowMultiplier(const Square64& matrix) {
    for (size_t part = 0; part < kParts; ++part) {
      auto& sums = sums_[part];
      sums[0] = 0;
      for (size_t bit = 0; bit < Bits; ++bit) {
        const u64 row = matrix.rows[part * Bits + bit];
        for (size_t i = 0; i < size_t{1} << bit; ++i) sums[i + (size_t{1} << bit)] = sums[i] ^ row;
      }
    }
  }

  u64 operator()(u64 row) const {
    u64 sum = 0;
    for (size_t part = 0; part < kParts; ++part) sum ^= sums_[part][(row >> (part * Bits)) % (1 << Bits)];
    return sum;
  }

 private:
  static constexpr size_t kParts = 64 / Bits;
  std::array<std::array<u64, 1 << Bits>, kParts> sums_;
};

inline Square64 operator*(Square64 a, const Square64& b) {
  const RowMultiplier<4> times_b(b);
  for (u64& row : a.rows) row = times_b(row);
  return a;
}

/// The transpose of the block `a` times the block `b`.
inline Square64 inner_product(std::span<const u64> a, std::span<const u64> b) {
  std::array<std::array<u64, 256>, 8> sums{};
  for (size_t i = 0; i < a.size(); ++i) {
    const u64 left = a[i], right = b[i];
    for (size_t part = 0; part < 8; ++part) sums[part][(left >> (8 * part)) & 255] ^= right;
  }
  Square64 result;
  for (size_t part = 0; part < 8; ++part) {
    for (size_t bit = 8; bit-- > 0;) {
      const size_t half = size_t{1} << bit;
      u64 total = 0;
      for (size_t i = 0; i < half; ++i) {
        total ^= sums[part][half + i];
        sums[part][i] ^= sums[part][half + i];
      }
      result.rows[8 * part + bit] = total;
    }
  }
  return result;
}

}  // namespace crible
