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
    {10, 5, 0, 2},
    {14, 11, 150, 2},
    {18, 25, 600, 2.5},
    {20, 35, 900, 3},
    {22, 50, 1400, 3.5},
    {24, 70, 2000, 4},
    {26, 90, 2700, 4.5},
    {28, 120, 4000, 5},
    {30, 160, 5500, 6},
    {32, 210, 7500, 7},
    {36, 360, 14000, 10},
    {40, 600, 26000, 13},
    {44, 1000, 48000, 18},
    {48, 1600, 80000, 25},
    {52, 2600, 140000, 34},
    {58, 5000, 300000, 55},
    {64, 9000, 600000, 85},
}};

}  // namespace crible
