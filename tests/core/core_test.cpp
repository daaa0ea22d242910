#include <fmt/format.h>
#include <gtest/gtest.h>

#include <numeric>

#include "core/work_units.hpp"
#include "crible/error.hpp"
#include "support/support.hpp"

namespace crible {
namespace {

TEST(Integer, BehavesAsBuiltInIntegersDo) {
  for (i64 a = -20; a <= 20; ++a) {
    for (i64 b = -6; b <= 6; ++b) {
      EXPECT_EQ(Integer(a) + b, a + b);
      EXPECT_EQ(Integer(a) - b, a - b);
      EXPECT_EQ(Integer(a) * b, a * b);
      EXPECT_EQ(Integer(a) < b, a < b);
      EXPECT_EQ(gcd(a, b), std::gcd(a, b));
      if (b == 0) continue;
      EXPECT_EQ(Integer(a) / b, a / b);
      EXPECT_EQ(Integer(a) % b, a % b);
    }
    EXPECT_EQ(Integer(a) >> 2, a >> 2);
  }
}

TEST(Integer, ConvertsText) {
  EXPECT_EQ(Integer("-018446744073709551616"), -pow(Integer(2), 64));
  EXPECT_EQ(fmt::format("{:>4}", Integer(-12)), " -12");
  for (const char* bad : {"", "-", "1 2", "0x1"}) EXPECT_THROW(Integer{bad}, InvalidInput);
}

TEST(Integer, RefusesWhatHasNoValue) {
  EXPECT_THROW(Integer(1) / 0, InvalidInput);
  EXPECT_THROW(Integer(1) % 0, InvalidInput);
  EXPECT_THROW(Integer(-1).to_u64(), InvalidInput);
}

const auto make_squarer = [] { return [](u64 unit, const Interrupt&) { return unit * unit; }; };

TEST(WorkUnits, EachUnitArrivesOnce) {
  for (const unsigned threads : {1, 2, 7}) {
    const Context context{.threads = threads};
    u64 sum = 0;
    const auto add = [&](u64, u64 square) {
      sum += square;
      return true;
    };
    EXPECT_EQ(run_units(Job(context), {1, 1001}, make_squarer, add), 1001U);
    EXPECT_EQ(sum, 333833500U);
  }
}

TEST(WorkUnits, AnEndlessStreamEndsOnRequestTimeoutOrError) {
  const Context plain{.threads = 1};
  EXPECT_EQ(run_units(Job(plain), {}, make_squarer, [](u64 unit, u64) { return unit < 9; }), 10U);

  const Context timed{.threads = 2, .timeout = std::chrono::milliseconds(5)};
  const Job job(timed);
  run_units(job, {}, make_squarer, [](u64, u64) { return true; });
  EXPECT_TRUE(job.stopped());

  const Context parallel{.threads = 2};
  const auto fail = [](u64 unit, u64) { return unit == 100 ? throw CheckFailed("unit") : true; };
  EXPECT_THROW(run_units(Job(parallel), {}, make_squarer, fail), CheckFailed);
}

}  // namespace
}  // namespace crible
