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
    {9, 160, 5500, 8},
    {12, 600, 26000, 16},
    {15, 2000, 120000, 24},
    {20, 11000, 1900000, 80},
    {25, 50000, 13000000, 216},
    {30, 250000, 130000000, 432},
    {35, 1000000, 1000000000, 904},
    {40, 3000000, 5700000000, 2352},
    {50, 43000000, 100000000000, 8000},
});

}  // namespace crible
