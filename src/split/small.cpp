// Numbers are sorted by limb count, and each class climbs through the levels of small_levels.hpp.
// At a level, every round runs one curve in each lane and takes one gcd for each.
#include "split/small.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <mutex>
#include <optional>
#include <vector>

#include "arith/number.hpp"
#include "arith/word_lanes.hpp"
#include "prime/bpsw.hpp"
#include "split/ecm_cost.hpp"
#include "split/edwards.hpp"
#include "split/small_levels.hpp"

namespace crible {
namespace {

constexpr size_t kVectors = LaneRing::kBatchVectors;
/// Up to here trial division costs less than setting up curves.
constexpr unsigned kTrialBits = 20;
/// On the way up, levels are this far apart, so each costs about an eighth of the next.
constexpr unsigned kClimbBits = 10;
/// After this many gcds that caught every factor, the bounds are too high for the number.
constexpr unsigned kMaxCollapses = 4;
/// A composite survives this many times the expected curves once in e^40 tries.
constexpr double kEffortBeforePrimalityTest = 40;

using Words = std::array<u64, 2>;
Words words_of(u128 n) { return {static_cast<u64>(n), static_cast<u64>(n >> 64)}; }

/// n as a GMP integer that needs no allocation.
struct View {
  explicit View(u128 n) : words(words_of(n)) { mpz_roinit_n(value, words.data(), 2); }
  Words words;
  mpz_t value;
};

u128 trial_divide(u128 n) {
  for (u64 d = 3; u128{d} * d <= n; d += 2) {
    if (n % d == 0) return d;
  }
  return 0;
}

struct LevelPlan {
  explicit LevelPlan(const SmallLevel& level)
      : chain(stage_one_multiplier(0, level.b1), 32), pairs(level.b1, level.b2) {}
  Chain chain;
  PairPlan pairs;
};

/// Made at first use and constant from then on.
const LevelPlan& plan_for(size_t level) {
  static std::array<std::once_flag, kSmallLevels.size()> made;
  static std::array<std::optional<LevelPlan>, kSmallLevels.size()> plans;
  std::call_once(made[level], [&] { plans[level].emplace(kSmallLevels[level]); });
  return *plans[level];  // NOLINT(bugprone-unchecked-optional-access): just made
}

size_t level_for(unsigned factor_bits) {
  size_t level = 0;
  while (level + 1 < kSmallLevels.size() && kSmallLevels[level].bits < factor_bits) ++level;
  return level;
}

struct Task {
  u128 n;
  size_t index;
  size_t level, last_level;
  u128 factor = 0;
  u64 curve = 1;        // the next one
  i64 curves_left = 0;  // at this level
  unsigned collapses = 0;
};

class Splitter {
 public:
  Splitter(Isa isa, unsigned bits, const SmallSearch& search)
      : search_(search),
        ring_(isa, bits, kVectors),
        curves_(ring_, pacer_),
        results_(ring_.array(2)),
        owners_(ring_.lanes()),
        loaded_(ring_.lanes()),
        numbers_(ring_.lanes()) {}

  void run(std::span<Task> tasks) {
    std::vector<Task*> queue;
    for (size_t level = 0; level < kSmallLevels.size(); ++level) {
      queue.clear();
      for (Task& task : tasks) {
        if (task.level != level || task.factor != 0) continue;
        const double effort = search_.effort > 0 ? search_.effort : kEffortBeforePrimalityTest;
        const double curves = kSmallLevels[level].curves * (level == task.last_level ? effort : 0.5);
        task.curves_left = static_cast<i64>(std::ceil(std::min(curves, 1e9)));
        queue.push_back(&task);
      }
      run_level(level, queue);
      for (Task* task : queue) {
        if (task->factor == 0) move_on(*task);
      }
    }
  }

 private:
  void move_on(Task& task) {
    if (task.collapses >= kMaxCollapses) return step_back(task);
    if (task.level != task.last_level) {
      const unsigned bits = kSmallLevels[task.level].bits + kClimbBits;
      task.level =
          bits + kClimbBits / 2 > kSmallLevels[task.last_level].bits ? task.last_level : level_for(bits);
      return;
    }
    if (search_.effort > 0 || is_probable_prime_wide(task.n)) return;
    persist(task, task.level);
    if (task.factor == 0) step_back(task);
  }

  /// Every prime factor is easy at this level. If that is so even at the lowest, they are tiny.
  void step_back(Task& task) {
    if (is_probable_prime_wide(task.n)) return;
    for (size_t level = task.level; level != 0 && task.factor == 0;) {
      level = level_for(kSmallLevels[level].bits * 2 / 3);
      persist(task, level);
    }
    if (task.factor == 0) task.factor = trial_divide(task.n);
  }

  /// Runs curves on one composite until it splits or collapses too often.
  void persist(Task& task, size_t level) {
    task.collapses = 0;
    task.curves_left = INT64_MAX;
    run_level(level, std::array{&task});
  }

  static bool wants_curve(const Task* task) {
    return task != nullptr && task->factor == 0 && task->curves_left > 0 && task->collapses < kMaxCollapses;
  }

  void run_level(size_t level, std::span<Task* const> queue) {
    std::fill(owners_.begin(), owners_.end(), nullptr);
    const size_t width = ring_.format().lanes;
    for (size_t next = 0, busy = 0;;) {
      // A task keeps its lane if it can. Once the queue is empty, the rest close ranks.
      for (size_t lane = 0; lane < owners_.size(); ++lane) {
        if (lane < busy && wants_curve(owners_[lane])) continue;
        owners_[lane] = next < queue.size() ? queue[next++] : nullptr;
      }
      busy = std::remove(owners_.begin(), owners_.end(), nullptr) - owners_.begin();
      if (busy == 0) return;

      // Spare lanes try further curves, up to about as many as each task is likely to need.
      const auto likely = static_cast<size_t>(std::ceil(kSmallLevels[level].curves / 2));
      size_t wanted = 0;
      for (size_t i = 0; i < busy; ++i) wanted += std::min<size_t>(likely, owners_[i]->curves_left);
      ring_.use_vectors(std::min(kVectors, (wanted + width - 1) / width));
      for (size_t lane = 0; lane < ring_.lanes(); ++lane) {
        Task& task = *(owners_[lane] = owners_[lane % busy]);
        if (loaded_[lane] != task.n) ring_.set_modulus(lane, words_of(loaded_[lane] = task.n));
        numbers_[lane] = task.curve++;
        --task.curves_left;
      }
      run_round(plan_for(level));
    }
  }

  void run_round(const LevelPlan& plan) {
    curves_.start_family(numbers_);
    curves_.multiply(plan.chain);
    curves_.multiply_pairs(results_[0], plan.pairs);
    for (size_t lane = 0; lane < ring_.lanes(); ++lane) {
      Task& task = *owners_[lane];
      if (task.factor != 0) continue;
      u128 divisor = gcd_in_lane(results_[0], lane, task.n);
      if (divisor == task.n) {
        divisor = gcd_in_lane(curves_.x(), lane, task.n);
        if (divisor == 1 || divisor == task.n) ++task.collapses;
      }
      if (divisor != 1 && divisor != task.n) task.factor = divisor;
    }
  }

  u128 gcd_in_lane(const u64* element, size_t lane, u128 n) {
    std::array<u64, 3> words{};
    ring_.read(words, element, lane);
    mpz_t value;
    mpz_roinit_n(value, words.data(), 3);
    if (mpz_sgn(value) == 0) return n;
    if (n >> 64 == 0)
      return mpn_gcd_1(words.data(), static_cast<mp_size_t>(mpz_size(value)), static_cast<u64>(n));
    mpz_gcd(divisor_.mpz(), value, View(n).value);
    return narrow<u128>(divisor_);
  }

  const SmallSearch& search_;
  LaneRing ring_;
  Pacer pacer_;
  EdwardsCurves curves_;
  LaneArray results_;
  std::vector<Task*> owners_;
  std::vector<u128> loaded_;
  std::vector<u64> numbers_;
  Integer divisor_;
};

template <Word Number>
void split_all(std::span<const Number> numbers, std::span<Number> factors, Isa isa,
               const SmallSearch& search) {
  struct SizeClass {
    unsigned bits = 0;
    std::vector<Task> tasks;
  };
  std::array<SizeClass, 6> by_limbs;  // the first is for the scalar multiplier
  for (size_t i = 0; i < numbers.size(); ++i) {
    const u128 n = numbers[i];
    const unsigned bits = bit_length(n);
    // The curves have bad reduction at these primes.
    const Number rest = numbers[i] % 210;
    factors[i] = rest % 2 == 0 ? 2 : rest % 3 == 0 ? 3 : rest % 5 == 0 ? 5 : rest % 7 == 0 ? 7 : 0;
    if (factors[i] >= n) factors[i] = 0;
    if (factors[i] != 0 || n < 4) continue;
    factors[i] = static_cast<Number>(bits <= kTrialBits ? trial_divide(n) : exact_sqrt(n).value_or(0));
    if (factors[i] != 0 || bits <= kTrialBits) continue;

    const unsigned last = std::min((bits + 1) / 2, search.effort > 0 ? search.to_bits : 64);
    unsigned first = last;
    while (first >= std::max(search.from_bits, 14U) + kClimbBits) first -= kClimbBits;
    SizeClass& size = by_limbs[prefers_word_lanes(isa, bits) ? 0 : lane_kernels(isa).format(bits).limbs];
    size.bits = std::max(size.bits, bits);
    size.tasks.push_back({n, i, level_for(first), level_for(last)});
  }
  for (SizeClass& size : by_limbs) {
    if (size.tasks.empty()) continue;
    Splitter(isa, size.bits, search).run(size.tasks);
    for (const Task& task : size.tasks) factors[task.index] = static_cast<Number>(task.factor);
  }
}

}  // namespace

void split_small(std::span<const u64> numbers, std::span<u64> factors, Isa isa, const SmallSearch& search) {
  split_all(numbers, factors, isa, search);
}

void split_small(std::span<const u128> numbers, std::span<u128> factors, Isa isa, const SmallSearch& search) {
  split_all(numbers, factors, isa, search);
}

double small_split_seconds(unsigned bits, unsigned factor_bits, Isa isa) {
  const SmallLevel& level = kSmallLevels[level_for(factor_bits)];
  // Either half of a balanced number will do, unless one curve finds both.
  const double curves = 2 * factor_bits >= bits ? level.curves / 2 + 0.5 : level.curves;
  return curves * (stage_one_products(level.b1) + pair_products(level.b1, level.b2)) *
         product_seconds(bits, isa);
}

}  // namespace crible
