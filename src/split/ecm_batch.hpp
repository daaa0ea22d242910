// One vector of curves through both stages, and what all such batches with the same bounds share.
#pragma once

#include <array>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "core/job.hpp"
#include "split/ecm_polynomial.hpp"
#include "split/edwards.hpp"

namespace crible {

/// The chains, pairs and transform tables for one pair of bounds. Its parts are made when a thread
/// first asks for them; those of very high bounds are made afresh each time instead of being kept.
class EcmPlan {
 public:
  EcmPlan(const Integer& n, u64 b1, u64 b2, Isa isa);

  u64 b1() const { return b1_; }
  u64 b2() const { return b2_; }
  /// Multiplies the curves' points by every prime power up to b1.
  void stage_one(EdwardsCurves& curves);
  /// Sets `product` to a multiple of each prime modulo which the point has a prime order in (b1, b2].
  void stage_two(u64* product, EdwardsCurves& curves, Pacer& pacer);

 private:
  /// Made at first use.
  template <class T>
  struct Lazy {
    std::once_flag once;
    std::unique_ptr<T> value;

    const T& get(auto make) {
      std::call_once(once, [&] { value = std::make_unique<T>(make()); });
      return *value;
    }
  };

  const Integer& n_;
  u64 b1_, b2_;
  Isa isa_;
  std::array<Lazy<Chain>, 64> chains_;
  Lazy<PairPlan> pairs_;
  Lazy<LaneTransformTables> tables_;
};

/// Curves first, first + 1, ...: of the seed's sequence, or with those amounts added to sigma.
struct CurveRange {
  u64 first;
  size_t count;
  std::optional<u64> sigma;
};

struct BatchResult {
  std::optional<Integer> factor;
  bool finished = false;  ///< rather than interrupted
};

/// The member of the Suyama-11 family that a seed uses as its curve number `curve`.
u64 family_member(u64 seed, u64 curve);

class EcmBatch {
 public:
  EcmBatch(const Integer& n, const Job& job);

  /// At most one vector of curves.
  BatchResult run(const CurveRange& curves, EcmPlan& plan, const std::function<bool()>& interrupt);

 private:
  void start(const CurveRange& curves);
  std::optional<Integer> run_stages(const CurveRange& curves, EcmPlan& plan);
  /// Looks for a proper factor in each lane; a lane that holds all of n at once goes to `collapsed_`.
  std::optional<Integer> inspect(const u64* element, size_t lanes);
  /// Narrows the bounds, which are all caught at `to` and none at `from`, until only some primes are.
  std::optional<Integer> bisect(u64 from, u64 to, const std::function<const u64*(u64, u64)>& attempt,
                                size_t lanes);

  const Integer& n_;
  const Job& job_;
  LaneRing ring_;
  Pacer pacer_;
  EdwardsCurves curves_;
  LaneArray elements_;
  bool collapsed_ = false;
};

}  // namespace crible
