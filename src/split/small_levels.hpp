// Bounds for factors of up to 64 bits. `bench/ecm_tune small` regenerates the table.
#pragma once

#include <array>

#include "core/types.hpp"

namespace crible {

struct SmallLevel {
  unsigned bits;  ///< of the factor
  u32 b1;
  u32 b2;
  double curves;  ///< expected, for one factor of that size
};

inline constexpr std::array<SmallLevel, 17> kSmallLevels = {{
    {10, 5, 0, 3.3},
    {14, 10, 170, 1.7},
    {18, 21, 670, 2.1},
    {20, 31, 1200, 2.3},
    {22, 48, 2200, 2.6},
    {24, 64, 2900, 3.4},
    {26, 90, 4200, 4.0},
    {28, 120, 6200, 5.0},
    {30, 170, 9300, 5.5},
    {32, 220, 13000, 6.7},
    {36, 390, 25000, 9.1},
    {40, 660, 44000, 12.2},
    {44, 1100, 77000, 16.8},
    {48, 1700, 130000, 25.0},
    {52, 2700, 210000, 32.1},
    {58, 5400, 440000, 48.5},
    {64, 10000, 850000, 72.1},
}};

}  // namespace crible
