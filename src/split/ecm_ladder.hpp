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
    {8, 99, 4400, 8},
    {11, 430, 27000, 8},
    {13, 1000, 70000, 16},
    {15, 2200, 160000, 24},
    {17, 4700, 380000, 32},
    {19, 15000, 4700000, 24},
    {21, 26000, 7100000, 48},
    {23, 54000, 28000000, 56},
    {25, 96000, 77000000, 72},
    {27, 220000, 320000000, 80},
    {29, 300000, 320000000, 160},
    {31, 680000, 1900000000, 152},
    {33, 870000, 1900000000, 296},
    {35, 1500000, 5200000000, 384},
    {38, 3100000, 13000000000, 816},
    {41, 5000000, 18000000000, 1792},
    {44, 9000000, 31000000000, 3376},
    {47, 15000000, 47000000000, 6736},
    {50, 30000000, 94000000000, 10704},
    {55, 94000000, 290000000000, 27344},
    {60, 260000000, 810000000000, 58632},
    {65, 730000000, 2200000000000, 117664},
});

}  // namespace crible
