#include "split/ecm.hpp"

#include <gtest/gtest.h>

#include <numeric>
#include <set>
#include <sstream>

#include "crible/error.hpp"
#include "prime/bpsw.hpp"
#include "split/ecm_batch.hpp"
#include "split/ecm_chance.hpp"
#include "support/support.hpp"

namespace crible {
namespace {

std::optional<Integer> run(const Integer& n, const EcmOptions& options, Isa isa = Isa::automatic,
                           unsigned threads = 1) {
  const Context context = {.threads = threads, .isa = isa};
  EcmState state;
  return ecm(n, options, state, Job(context));
}

/// An odd number with no factor that a test's curves would find.
Integer hard_cofactor(Random& random, size_t bits) {
  if (bits > 400)
    return pow(test::random_prime(random, 200), bits / 200 - 1) *
           test::random_prime(random, 200 + bits % 200);
  return test::random_prime(random, bits);
}

struct Order {
  u64 p, curve, b1, b2;  // the point's order is b1-powersmooth but for the prime b2
};

/// From PARI, curves whose starting points have orders of the wanted shape. `sigma` gives Suyama's parameter.
std::vector<Order> orders(const std::string& sigma, int bits, u64 min_b2, u64 max_b2, int count) {
  std::vector<Order> found;
  for (const std::string& line : test::gp(
           fmt::format("c=0;k=5;while(c<{},k++;p=randomprime([2^{},2^{}]);s={};u=s^2-5;v=4*s;x=u^3/v^3;"
                       "A=(v-u)^3*(3*u+v)/"
                       "(4*u^3*v)-2;B=x^3+A*x^2+x;f=factor(ellorder(ellinit([0,A*B,0,B^2,0]),[x*B,B^2]));"
                       "m=#f~;q=f[m,1];b=vecmax(concat(30,vector(m-1,i,f[i,1]^f[i,2])));"
                       "if(f[m,2]==1&&b<2000&&q>b&&q>{}&&q<{},c++;print(p,\" \",k,\" \",b,\" \",q)))",
                       count, bits - 1, bits, sigma, min_b2, max_b2))) {
    Order& order = found.emplace_back();
    std::istringstream(line) >> order.p >> order.curve >> order.b1 >> order.b2;
  }
  EXPECT_EQ(found.size(), count);
  return found;
}

TEST(Ecm, ASigmaFindsItsFactorAtTheBoundsThatItsOrderNeeds) {
  Random random(1);
  for (const Order& order : orders("Mod(k,p)", 36, 20000, 50000, 3)) {
    for (const Isa isa : test::all_isas()) {
      const Integer n = hard_cofactor(random, 100) * order.p;
      EXPECT_EQ(run(n, {.b1 = order.b1, .b2 = order.b2, .sigma = order.curve}, isa), order.p);
      EXPECT_EQ(run(n, {.b1 = order.b1, .b2 = order.b2 / 2, .sigma = order.curve}, isa), std::nullopt);
      if (isa != best_isa()) continue;
      EXPECT_EQ(run(n, {.b1 = order.b2, .b2 = 0, .sigma = order.curve}, isa), order.p);
      EXPECT_EQ(run(n, {.b1 = order.b2 - 1, .b2 = 0, .sigma = order.curve}, isa), std::nullopt);
    }
  }
}

TEST(Ecm, FindsBrentsFactorOfTheTenthFermatNumberWithHisSigma) {
  const Integer n = ((Integer(1) << 1024) + 1) / 45592577 / 6487031809;
  EXPECT_EQ(run(n, {.b1 = 314263, .b2 = 4677853, .sigma = 14152267}),
            Integer("4659775785220018543264560743076778192897"));
}

TEST(Ecm, FamilyCurvesHaveTheOrdersThatPariGivesThemInBothKindsOfStageTwo) {
  Random random(2);
  const Context defaults;
  const std::string sigma = fmt::format("5+1080/(ellmul(ellinit([-9747,285714],p),[15,378],{}+k)[1]-213)",
                                        family_member(Job(defaults).seed(), 0));
  std::set<bool> polynomial;
  for (const u64 scale : {10'000, 2'000'000, 20'000'000}) {
    for (const Order& order : orders(sigma, 44, scale, 2 * scale, 3)) {
      for (const Isa isa : test::all_isas()) {
        if (isa == Isa::avx512 && scale > 2'000'000) continue;
        const Integer n = hard_cofactor(random, 80 + random.below(100)) * order.p;
        const Context context = {.threads = 1, .isa = isa};
        for (const u64 b2 : {order.b2, order.b2 / 2}) {
          EcmState state = {.curves = order.curve};
          EXPECT_EQ(ecm(n, {.b1 = order.b1, .b2 = b2, .curves = 1}, state, Job(context)) == order.p,
                    b2 == order.b2)
              << to_string(isa) << ' ' << order.p << ' ' << order.curve << ' ' << b2;
        }
        polynomial.insert(choose_stage_two(order.b1, order.b2, n.bits(), isa).degree != 0);
      }
    }
  }
  EXPECT_EQ(polynomial.size(), 2);
}

TEST(Ecm, PairsCoverEveryPrime) {
  for (const auto& [from, to] : {std::pair<u64, u64>{0, 50},
                                 {5, 6},
                                 {6, 400},
                                 {11, 150},
                                 {200, 7000},
                                 {3000, 400000},
                                 {1'000'000'000'000, 1'000'000'020'000}}) {
    const PairPlan plan(from, to);
    std::set<u64> covered;
    for (size_t g = 0, at = 0; g < plan.ends.size(); ++g) {
      const u64 centre = (plan.first_giant + g) * plan.step;
      for (; at < plan.ends[g]; ++at)
        covered.insert({centre - plan.babies[plan.pairs[at]], centre + plan.babies[plan.pairs[at]]});
    }
    for (u64 p = std::max<u64>(from, 3) + 1; p <= to; ++p)
      ASSERT_TRUE(!is_prime(p) || covered.contains(p)) << p;
  }
}

TEST(Ecm, ChainsSpellTheirMultipliers) {
  Random random(3);
  for (size_t bits = 1; bits < 20000; bits += bits / 4 + 1) {
    for (const Integer& k : {random.bits(bits) + 1, Integer(1) << bits, (Integer(1) << bits) - 1}) {
      const Chain chain(k);
      Integer value = chain.first;
      for (const Chain::Step& step : chain.steps) value = (value << step.doublings) + step.digit;
      ASSERT_EQ(value, k);
    }
  }
  EXPECT_EQ(stage_one_multiplier(0, 16), 12 * 720720);
  EXPECT_EQ(stage_one_multiplier(0, 49) * stage_one_multiplier(49, 5003), stage_one_multiplier(0, 5003));
}

TEST(Ecm, EveryInstructionSetAndSizeFindsTheSameFactorWithTheSameCurve) {
  Random random(4);
  const Integer p = 1000003;
  u64 curves = 1;
  const Integer first = p * hard_cofactor(random, 100);
  while (!run(first, {.b1 = 20, .b2 = 400, .curves = curves})) ++curves;
  for (const Isa isa : test::all_isas()) {
    for (size_t bits = 70; bits < 20000; bits += bits < 1100 ? 47 : bits) {
      if (isa == Isa::avx512 && bits > 3000) continue;
      const Integer n = p * hard_cofactor(random, bits);
      ASSERT_EQ(run(n, {.b1 = 20, .b2 = 400, .curves = curves}, isa, 2), p) << to_string(isa) << ' ' << bits;
      ASSERT_EQ(run(n, {.b1 = 20, .b2 = 400, .curves = curves - 1}, isa), std::nullopt);
    }
  }
}

TEST(Ecm, SplitsNumbersOfSpecialForm) {
  for (const Isa isa : test::all_isas()) {
    for (const Integer& n : {(Integer(1) << 512) + 1, (Integer(1) << 577) - 1, (Integer(1) << 4096) + 1}) {
      const Integer factor = run(n, {}, isa).value_or(1);
      EXPECT_TRUE(factor > 1 && factor < n && n % factor == 0);
    }
  }
}

TEST(Ecm, StepsBackWhenAGcdCatchesEveryFactor) {
  for (u64 n = 4; n < 3000; ++n) {
    if (is_prime(n)) continue;
    const Integer factor = run(n, {}).value_or(1);
    ASSERT_TRUE(factor > 1 && factor < n && n % factor == 0) << n;
  }
  EXPECT_TRUE(run(Integer(1000003) * 1000033, {.b1 = 200000, .curves = 1}));
  // Both primes need stage 2.
  const std::vector<Order> both = orders("Mod(11,p)", 36, 20000, 3'000'000, 2);
  EXPECT_EQ(run(Integer(both[0].p) * both[1].p, {.b1 = 2000, .b2 = 5'000'000, .sigma = 11}),
            both[both[0].b2 < both[1].b2 ? 0 : 1].p);
}

TEST(Ecm, TheLadderResumesAndReportsItsDepth) {
  Random random(5);
  const Integer n = hard_cofactor(random, 120) * hard_cofactor(random, 120);
  std::string detail;
  const Context context = {.on_progress = [&](const Progress& progress) { detail = progress.detail; }};
  EcmState state;
  EXPECT_FALSE(ecm_to_depth(n, 12, state, Job(context)));
  EXPECT_NEAR(state.depth, 12.5, 0.5);
  const u64 curves = state.curves;
  EXPECT_FALSE(ecm_to_depth(n, 12, state, Job(context)));
  EXPECT_EQ(state.curves, curves);
  EXPECT_FALSE(ecm_to_depth(n, 15, state, Job(context)));
  EXPECT_GT(state.curves, curves);
  EXPECT_TRUE(detail.starts_with("depth 15.")) << detail;
  EXPECT_GT(ecm_seconds(500, 0, 30, Isa::portable), 3 * ecm_seconds(500, 0, 25, Isa::portable));
  EXPECT_EQ(ecm_seconds(500, 30, 30, Isa::portable), 0);
  EXPECT_NEAR(ecm_depth(250000, 1.3e8, 430), 30, 1);
}

TEST(Ecm, StopsWhenTimeIsUpWhateverTheSizes) {
  Random random(6);
  for (const size_t bits : {300, 100000}) {
    const Context context = {.timeout = std::chrono::milliseconds(50)};
    const Integer n = hard_cofactor(random, bits);
    EcmState state;
    EXPECT_FALSE(ecm(n, {.b1 = kMaxEcmBound}, state, Job(context)));
    EXPECT_FALSE(ecm(n, {.b1 = 30, .b2 = kMaxEcmBound}, state, Job(context)));
    EXPECT_EQ(state.curves, 0);
  }
}

TEST(Ecm, RejectsBadOptions) {
  EXPECT_THROW(run(143, {.b2 = 100}), InvalidInput);
  EXPECT_THROW(run(143, {.b1 = ~u64{0}}), InvalidInput);
  EXPECT_THROW(run(143, {.sigma = 5}), InvalidInput);
}

}  // namespace
}  // namespace crible
