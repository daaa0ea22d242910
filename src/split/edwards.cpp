// The group law and the walks of stage 2. Comments give the weights of lane_ring.hpp.
#include "split/edwards.hpp"

#include <bit>
#include <cstdlib>
#include <utility>

namespace crible {

EdwardsCurves::EdwardsCurves(const LaneRing& ring, Pacer& pacer)
    : ring_(ring),
      pacer_(pacer),
      a_(ring.array(1)),
      points_(ring.array(4 * kPoints)),
      temporaries_(ring.array(kTemporaries)),
      table_(ring.array(0)),
      steps_(ring.array(0)) {}

void EdwardsCurves::finish(Point r, const u64* e, const u64* f, const u64* g, const u64* h, bool with_t) {
  ring_.mul(r.y, g, h);
  ring_.mul(r.x, e, f);
  if (with_t) ring_.mul(r.t, e, h);
  ring_.mul(r.z, f, g);
  pacer_.spend(8);
}

void EdwardsCurves::twice(Point r, Point p, bool with_t) {
  u64 *e = temporaries_[0], *f = temporaries_[1], *g = temporaries_[2], *h = temporaries_[3];
  ring_.add(e, p.x, p.y);
  ring_.sqr(h, p.y);
  ring_.sqr(g, p.x);
  ring_.sqr(e, e);
  ring_.sqr(f, p.z);
  if (general_) {
    u64* sum = temporaries_[4];
    ring_.add(sum, h, g);
    ring_.sub(e, e, sum);
    ring_.mul(g, g, a_[0]);
    ring_.add_sub(g, h, h, g);
  } else {
    ring_.add_sub(h, g, h, g);  // Y^2 - aX^2 and Y^2 + aX^2: 2
    ring_.sub(e, e, h);         // 2XY: 3
  }
  ring_.add(f, f, f);
  ring_.sub(f, f, g);  // 4
  finish(r, e, f, g, h, with_t);
}

void EdwardsCurves::prepare(Point r, Point p) {
  if (general_) {
    if (r.x != p.x) ring_.copy(r.x, p.x, 4);
    return;
  }
  ring_.add_sub(r.y, r.x, p.y, p.x);
  ring_.add(r.z, p.z, p.z);
  ring_.add(r.t, p.t, p.t);
}

void EdwardsCurves::add(Point r, Point p, Point prepared, bool negated, bool with_t) {
  u64 *e = temporaries_[0], *f = temporaries_[1], *g = temporaries_[2], *h = temporaries_[3];
  ring_.mul(e, p.t, prepared.z);
  ring_.mul(h, p.z, prepared.t);
  if (general_) {
    u64 *other = temporaries_[4], *unused = temporaries_[5];
    const auto combine = [&](u64* result, bool subtract) {
      ring_.add_sub(subtract ? unused : result, subtract ? result : unused, result, other);
    };
    ring_.mul(f, p.x, prepared.y);
    ring_.mul(other, p.y, prepared.x);
    combine(f, !negated);
    ring_.mul(g, p.y, prepared.y);
    ring_.mul(other, p.x, prepared.x);
    ring_.mul(other, other, a_[0]);
    combine(g, negated);
  } else {
    ring_.add_sub(g, f, p.y, p.x);
    ring_.mul(f, f, negated ? prepared.x : prepared.y);
    ring_.mul(g, g, negated ? prepared.y : prepared.x);
    ring_.add_sub(g, f, g, f);
  }
  ring_.add_sub(e, h, e, h);
  if (negated) std::swap(e, h);
  finish(r, e, f, g, h, with_t);  // all of weight 2
}

void EdwardsCurves::multiply(Point r, Point p, const Chain& chain) {
  table_.grow(4 * chain.table_size);
  const Point doubled = point(kTwice);
  ring_.copy(table_[0], p.x, 4);
  if (chain.table_size > 1) {
    twice(doubled, p, true);
    prepare(doubled, doubled);
  }
  for (size_t i = 1; i < chain.table_size; ++i)
    add(point_in(table_, i), point_in(table_, i - 1), doubled, false, true);
  ring_.copy(r.x, point_in(table_, chain.first / 2).x, 4);
  for (size_t i = 0; i < chain.table_size; ++i) prepare(point_in(table_, i), point_in(table_, i));

  for (const Chain::Step& step : chain.steps) {
    for (u32 left = step.doublings; left != 0; --left) twice(r, r, left == 1);
    if (step.digit == 0) continue;
    add(r, r, point_in(table_, std::abs(step.digit) / 2), step.digit < 0, &step == &chain.steps.back());
  }
}

void EdwardsCurves::baby_steps(std::span<const u32> babies, u64* y, u64* z) {
  // Two walks, through 6i + 1 and 6i + 5.
  const Point q = point(kCurrent), stride = point(kStride), doubled = point(kTwice);
  const Point walkers[2] = {point(kWalker), point(kOtherWalker)};
  u32 at[2] = {1, 5};
  ring_.copy(walkers[0].x, q.x, 4);
  twice(doubled, q, true);
  prepare(doubled, doubled);
  add(stride, q, doubled, false, true);
  add(walkers[1], stride, doubled, false, true);
  twice(stride, stride, true);
  prepare(stride, stride);
  for (const u32 j : babies) {
    const size_t i = j % 6 == 1 ? 0 : 1;
    for (; at[i] < j; at[i] += 6) add(walkers[i], walkers[i], stride, false, true);
    ring_.copy(y, walkers[i].y);
    ring_.copy(z, walkers[i].z);
    y += ring_.stride();
    z += ring_.stride();
  }
}

void EdwardsCurves::start_giant_steps(u64 step, u64 first) {
  const auto times = [&](Point r, Point p, u64 k) {  // without a table, for these few bits
    const Point prepared = point(kTwice);
    prepare(prepared, p);
    ring_.copy(r.x, p.x, 4);
    for (int bit = std::bit_width(k) - 2; bit >= 0; --bit) {
      const bool set = ((k >> bit) & 1) != 0;
      twice(r, r, set || bit == 0);
      if (set) add(r, r, prepared, false, true);
    }
  };
  times(point(kStride), point(kCurrent), step);
  times(point(kWalker), point(kStride), std::max<u64>(first, 1));
  prepare(point(kStride), point(kStride));
  next_giant_ = first;
}

void EdwardsCurves::giant_steps(size_t count, u64* y, u64* z) {
  const Point walker = point(kWalker);
  for (size_t i = 0; i < count; ++i, ++next_giant_, y += ring_.stride(), z += ring_.stride()) {
    ring_.copy(y, next_giant_ == 0 ? walker.z : walker.y);  // the identity has y = 1
    ring_.copy(z, walker.z);
    if (next_giant_ == 1) twice(walker, walker, true);
    if (next_giant_ > 1) add(walker, walker, point(kStride), false, true);
  }
}

void EdwardsCurves::multiply_denominators(u64* product, u64* y, const u64* z, size_t count) {
  ring_.copy(product, z);
  for (size_t at = ring_.stride(); at < count * ring_.stride(); at += ring_.stride()) {
    ring_.mul(y + at, y + at, product);
    ring_.mul(product, product, z + at);
    pacer_.spend(2);
  }
}

void EdwardsCurves::scale_numerators(u64* scale, u64* y, const u64* z, size_t count) {
  for (size_t at = count * ring_.stride(); at != 0;) {
    at -= ring_.stride();
    ring_.mul(y + at, y + at, scale);
    ring_.mul(scale, scale, z + at);
    pacer_.spend(2);
  }
}

void EdwardsCurves::multiply_pairs(u64* product, const PairPlan& plan) {
  ring_.copy(product, x());
  if (plan.pairs.empty()) return;
  const size_t babies = plan.babies.size(), count = babies + plan.ends.size();
  steps_.grow(2 * count);
  u64 *y = steps_[0], *z = steps_[count];
  baby_steps(plan.babies, y, z);
  start_giant_steps(plan.step, plan.first_giant);
  giant_steps(plan.ends.size(), steps_[babies], steps_[count + babies]);

  // Two running products, so that each overlaps the other's latency.
  u64 *products[2] = {product, temporaries_[0]}, *differences[2] = {temporaries_[1], temporaries_[2]};
  multiply_denominators(products[1], y, z, count);
  ring_.copy(differences[0], steps_[count]);  // any common scale will do
  scale_numerators(differences[0], y, z, count);
  size_t at = 0;
  for (size_t g = 0; g < plan.ends.size(); ++g) {
    for (; at < plan.ends[g]; ++at) {
      ring_.sub(differences[at % 2], steps_[babies + g], steps_[plan.pairs[at]]);
      ring_.mul(products[at % 2], products[at % 2], differences[at % 2]);
      pacer_.spend(1);
    }
  }
  ring_.mul(product, product, products[1]);
}

}  // namespace crible
