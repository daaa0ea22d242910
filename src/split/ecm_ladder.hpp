// The bounds that find factors of each size soonest. `bench/ecm_tune ladder` regenerates the table.
#pragma once

#include <array>

#include "core/types.hpp"

namespace crible {

struct EcmRung {
  double digits;
  u64 b1;
  u64 b2;
  u64 curves;  ///< that take the depth from the rung below to this one
};

inline constexpr auto kEcmLadder = std::to_array<EcmRung>({
    {8, 74, 3200, 8},
    {11, 340, 21000, 8},
    {13, 810, 54000, 16},
    {15, 1800, 130000, 16},
    {17, 4000, 310000, 32},
    {19, 11000, 1700000, 32},
    {21, 26000, 7100000, 32},
    {23, 46000, 18000000, 56},
    {25, 96000, 77000000, 56},
    {27, 130000, 78000000, 120},
    {29, 270000, 320000000, 136},
    {31, 400000, 470000000, 232},
    {33, 820000, 1900000000, 256},
    {35, 1500000, 5200000000, 312},
    {38, 2500000, 7800000000, 856},
    {41, 4100000, 13000000000, 1816},
    {44, 7800000, 26000000000, 3224},
    {47, 15000000, 47000000000, 5568},
    {50, 30000000, 94000000000, 8840},
    {55, 85000000, 270000000000, 25000},
    {60, 240000000, 750000000000, 53240},
    {65, 660000000, 2000000000000, 109672},
});

}  // namespace crible
