// Times the parts of ECM on one thread. Each figure is the best of several runs.
//
//   ecm_rate products [ISA]            a product and a square by size, against the multiplier's limit
//   ecm_rate small [ISA]               splitting semiprimes of up to 128 bits, in batches and alone
//   ecm_rate curves BITS B1 B2 [ISA]   the two stages of a curve, against the model in ecm_cost.hpp
#include <fmt/core.h>

#include <chrono>
#include <cmath>
#include <string>

#include "arith/number.hpp"
#include "core/random.hpp"
#include "split/ecm_batch.hpp"
#include "split/ecm_cost.hpp"
#include "split/small.hpp"

namespace {

using namespace crible;

double best_seconds(int runs, auto work) {
  double best = HUGE_VAL;
  for (int i = 0; i < runs; ++i) {
    const auto start = std::chrono::steady_clock::now();
    work();
    best = std::min(best, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  return best;
}

Integer random_prime(Random& random, size_t bits) {
  Integer p = random.bits(bits - 1) + (Integer(1) << (bits - 1));
  mpz_nextprime(p.mpz(), p.mpz());
  return p;
}

/// The time of one product of two limbs, when the core does nothing but multiply; 0 if not measured.
double limb_product_seconds([[maybe_unused]] Isa isa) {
#ifdef __x86_64__
  const auto repeat = [](auto ten_products) {
    return best_seconds(200,
                        [&] {
                          for (int i = 0; i < 20000; ++i) ten_products();
                        }) /
           200000;
  };
  if (isa == Isa::avx512) {  // registers that compiled code does not use here
    return repeat([] {
      asm volatile(
          ".rept 2; .irp r,16,17,18,19,20,21,22,23,24,25; vpmadd52luq %zmm30,%zmm31,%zmm\\r; .endr; .endr");
    });
  }
  if (isa == Isa::avx2)
    return repeat([] { asm volatile(".rept 10; vpmuldq %%ymm0,%%ymm1,%%ymm2; .endr" ::: "xmm2"); });
#endif
  return 0;
}

void time_products(Isa isa) {
  Random random(1);
  fmt::print("  bits limbs  ns/product  ns/square  model  share of the limit\n");
  for (const size_t bits :
       {44, 55, 64, 96, 128, 200, 300, 400, 498, 600, 800, 1000, 2000, 4000, 8000, 15000, 30000}) {
    const LaneRing ring(isa, 2 * random.bits(bits - 2) + (Integer(1) << (bits - 1)) + 1);
    LaneArray e = ring.array(5);
    for (size_t i = 0; i < 5; ++i) ring.write(e[i], 0, random.bits(bits - 1));
    const size_t count = 1 + 10'000'000 / (bits * bits + 10000);
    const auto time = [&](auto step) {
      return best_seconds(1000,
                          [&] {
                            for (size_t i = 0; i < count; ++i) step(e[i % 4]);
                          }) /
             static_cast<double>(count);
    };
    const double product = time([&](u64*x) { ring.mul(x, x, e[4]); }),
                 square = time([&](u64*x) { ring.sqr(x, x); });
    const auto limbs = static_cast<double>(ring.format().limbs),
               each = 1e9 / static_cast<double>(ring.lanes());
    const double limit = ring.lanes() > 1 ? 2 * limbs * limbs * limb_product_seconds(isa) : 0;
    fmt::print("{:6} {:5} {:11.1f} {:10.1f} {:6.1f} {:5.0f}%\n", bits, limbs, product * each, square * each,
               product_seconds(bits, isa) * 1e9, 100 * limit / product);
  }
}

void time_small(Isa isa) {
  Random random(1);
  fmt::print("  bits  us/split  model  us alone  ns/base-2 test\n");
  for (const unsigned bits : {32, 40, 44, 48, 52, 55, 60, 64, 72, 80, 88, 96, 104, 112, 128}) {
    const double model = small_split_seconds(bits, bits / 2, isa);
    std::vector<u128> numbers(std::clamp<size_t>(static_cast<size_t>(0.05 / model), 16, 2000)),
        factors(numbers.size());
    for (u128& n : numbers)
      n = narrow<u128>(random_prime(random, bits / 2) * random_prime(random, bits - bits / 2));
    std::vector<u8> passed(numbers.size());
    const SmallSearch search = {.from_bits = bits / 2};
    const auto count = static_cast<double>(numbers.size());
    const double batch = best_seconds(3, [&] { split_small(numbers, factors, isa, search); });
    const double alone = best_seconds(2, [&] {
      for (const u128& n : numbers) split_small({&n, 1}, {factors.data(), 1}, isa, search);
    });
    const double test = best_seconds(20, [&] { base_two_test(numbers, passed, isa); });
    fmt::print("{:6} {:9.1f} {:6.1f} {:9.1f} {:9.0f}\n", bits, batch / count * 1e6, model * 1e6,
               alone / count * 1e6, test / count * 1e9);
  }
}

void time_curves(size_t bits, u64 b1, u64 b2, Isa isa) {
  Random random(1);
  const Integer n = random_prime(random, bits);
  const LaneRing ring(isa, n);
  Pacer pacer;
  EdwardsCurves curves(ring, pacer);
  EcmPlan plan(n, b1, b2, isa);
  LaneArray product = ring.array(1);
  curves.start_family(std::vector<u64>(ring.lanes(), 12345));
  const auto lanes = static_cast<double>(ring.lanes());
  const double first = best_seconds(5, [&] { plan.stage_one(curves); }) / lanes;
  const double second = best_seconds(8, [&] { plan.stage_two(product[0], curves, pacer); }) / lanes;
  const StageTwo method = choose_stage_two(b1, b2, bits, isa);
  const double each = product_seconds(bits, isa);
  fmt::print("ms a curve: stage 1 {:.3f} (model {:.3f}), stage 2 {:.3f} (model {:.3f}, degree {})\n",
             first * 1e3, stage_one_products(static_cast<double>(b1)) * each * 1e3, second * 1e3,
             method.products * each * 1e3, method.degree);
}

}  // namespace

int main(int argc, char** argv) {
  const std::string mode = argc > 1 ? argv[1] : "";
  Isa isa = best_isa();
  for (const Isa named : {Isa::portable, Isa::avx2, Isa::avx512}) {
    if (to_string(named) == argv[argc - 1] && is_supported(named)) isa = named;
  }
  const auto number = [&](int i) { return static_cast<u64>(std::atof(argv[i])); };
  fmt::print("{}\n", to_string(isa));
  if (mode == "products") {
    time_products(isa);
  } else if (mode == "small") {
    time_small(isa);
  } else if (mode == "curves" && argc >= 5) {
    time_curves(number(2), number(3), number(4), isa);
  } else {
    fmt::print(stderr, "usage: ecm_rate (products | small | curves BITS B1 B2) [ISA]\n");
    return 2;
  }
}
