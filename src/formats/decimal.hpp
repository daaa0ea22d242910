// Words in decimal, eight digits at a time: the digits are split in halves three times, all inside
// one register, and leading zeros are shifted out, so the usual numbers take no branch.
#pragma once

#include <bit>
#include <cstring>

#include "core/types.hpp"

namespace crible {

/// The bytes that write_decimal may touch.
constexpr size_t kDecimalRoom = 24;

/// Writes n at `out` and returns the end of its digits.
inline char* write_decimal(char* out, u64 n) {
  static_assert(std::endian::native == std::endian::little);
  constexpr u64 kEightDigits = 100'000'000;
  const bool leading = n < kEightDigits;
  if (!leading) {
    out = write_decimal(out, n / kEightDigits);
    n %= kEightDigits;
  }
  const u64 high = n / 10000, fours = high | (n - 10000 * high) << 32;
  const u64 hundreds = (fours * 10486 >> 20) & 0x7f0000007f, twos = hundreds | (fours - 100 * hundreds) << 16;
  const u64 tens = (twos * 103 >> 10) & 0x000f000f000f000f, digits = tens | (twos - 10 * tens) << 8;
  const int zeros = leading ? std::countr_zero(digits | u64{1} << 56) / 8 : 0;
  const u64 text = (digits | 0x3030303030303030) >> 8 * zeros;
  std::memcpy(out, &text, sizeof text);
  return out + 8 - zeros;
}

}  // namespace crible
