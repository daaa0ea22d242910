// Twisted Edwards curves a x^2 + y^2 = 1 + d x^2 y^2, one in each lane, in the extended coordinates
// (X : Y : Z : T = XY/Z) of Hisil, Wong, Carter and Dawson. With a = -1 a doubling costs 3M + 4S and
// an addition 8M. Neither formula mentions d, so a curve is no more than a starting point, and
// setting one up needs no inversion.
//
// Modulo a prime p, X vanishes once the point is the identity. The addition also fails, giving all
// zeros, when its operands differ by a point of small order; that only reveals p a little sooner.
#pragma once

#include <span>

#include "arith/lane_ring.hpp"
#include "arith/pacer.hpp"
#include "split/ecm_plan.hpp"

namespace crible {

class EdwardsCurves {
 public:
  /// The pacer counts products.
  EdwardsCurves(const LaneRing& ring, Pacer& pacer);

  /// Starts each lane on curve number numbers[lane] >= 1 of the Suyama-11 family.
  void start_family(std::span<const u64> numbers);
  /// Starts each lane on Suyama's curve for its residue sigma. Those have a != -1, and cost a quarter more.
  void start_suyama(const u64* sigma);

  /// Multiplies the current point Q.
  void multiply(const Chain& chain) { multiply(point(kCurrent), point(kCurrent), chain); }
  /// The X of Q.
  const u64* x() const { return points_[0]; }

  /// Writes Y and Z of jQ, for the ascending j in `babies`, all prime to 6, to consecutive elements.
  void baby_steps(std::span<const u32> babies, u64* y, u64* z);
  /// Begins the walk first * step * Q, (first + 1) * step * Q, ...
  void start_giant_steps(u64 step, u64 first);
  /// Writes Y and Z of the next `count` points of that walk.
  void giant_steps(size_t count, u64* y, u64* z);

  /// Puts fractions y[i] / z[i] over one denominator, the product of the z[i], in two sweeps. This
  /// first sweep returns that product; the second also multiplies all numerators by `scale`, which it
  /// overwrites.
  void multiply_denominators(u64* product, u64* y, const u64* z, size_t count);
  void scale_numerators(u64* scale, u64* y, const u64* z, size_t count);

  /// Stage 2: the product of the plan's differences of y.
  void multiply_pairs(u64* product, const PairPlan& plan);

  const LaneRing& ring() const { return ring_; }

 private:
  /// Four consecutive elements.
  struct Point {
    u64 *x, *y, *z, *t;
  };
  enum PointName { kCurrent, kWalker, kOtherWalker, kStride, kTwice, kPoints };
  static constexpr size_t kTemporaries = 16;

  Point point(size_t name) { return point_in(points_, name); }
  static Point point_in(LaneArray& array, size_t i) {
    return {array[4 * i], array[4 * i + 1], array[4 * i + 2], array[4 * i + 3]};
  }

  void parameter_point(std::span<const u64> numbers, u64* x, u64* y, u64* z);
  void start_point(const u64* s, const u64* w, const u64* root);

  /// Leaves T out unless `with_t`; an addition needs it, a doubling does not.
  void twice(Point r, Point p, bool with_t);
  /// The form in which a point is the second operand of additions.
  void prepare(Point r, Point p);
  void add(Point r, Point p, Point prepared, bool negated, bool with_t);
  void finish(Point r, const u64* e, const u64* f, const u64* g, const u64* h, bool with_t);
  void multiply(Point r, Point p, const Chain& chain);

  const LaneRing& ring_;
  Pacer& pacer_;
  bool general_ = false;  // whether a_ holds a, which is otherwise -1
  LaneArray a_, points_, temporaries_, table_, steps_;
  u64 next_giant_ = 0;
};

}  // namespace crible
