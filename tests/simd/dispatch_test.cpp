#include <gtest/gtest.h>

#include "simd/identity.hpp"
#include "support/support.hpp"

namespace crible {
namespace {

TEST(Dispatch, PicksTheKernelsCompiledForTheInstructionSet) {
  for (const Isa isa : test::all_isas()) EXPECT_EQ(kernel_identity(isa).isa, isa);
  EXPECT_TRUE(is_supported(best_isa()));
  EXPECT_NE(best_isa(), Isa::automatic);
}

}  // namespace
}  // namespace crible
