// Starting points. Suyama's curve for the parameter s has an order divisible by 12, and in Edwards's
// form it has
//
//   a = -(s - 5)(s + 1)(s + 3)(3s - 5),   x = 2s / ((s - 1)(s + 5)(s^2 + 5)),
//   y = (u^3 - v^3) / (u^3 + v^3),        with u = s^2 - 5 and v = 4s.
//
// Where -a is a square r^2, scaling x by r makes a = -1. That is the Suyama-11 family of Barbulescu,
// Bos, Bouvier, Kleinjung and Montgomery, whose orders hold 2^(11/3) on average against Suyama's
// 2^(10/3). Its pairs (s, r) are the points of y^2 = x^3 - 9747x + 285714, through
//
//   s = 5 + 1080 / (x - 213),   r = 720y / (x - 213)^2,
//
// and curve number k comes from k times the point (15, 378).
#include <algorithm>
#include <bit>

#include "split/edwards.hpp"

namespace crible {

void EdwardsCurves::parameter_point(std::span<const u64> numbers, u64* x, u64* y, u64* z) {
  const LaneRing& ring = ring_;
  u64 *u = temporaries_[0], *v = temporaries_[1], *vv = temporaries_[2], *b = temporaries_[3];
  u64 *c = temporaries_[4], *other_x = temporaries_[5], *one = temporaries_[6],
      *coefficient = temporaries_[7];
  const Point base = point(kStride), next = point(kWalker);
  ring.set_small(one, 1);
  ring.set_small(coefficient, 9747 / 3);
  ring.set_small(base.x, 15);
  ring.set_small(base.y, 378);
  ring.set_small(base.t, 3);

  // The third point, negated, on the line of slope u/v through (x : y : z) and (other_x : ... : z).
  const auto chord = [&] {
    ring.sqr(vv, v);
    ring.sqr(b, u);
    ring.mul(b, b, z);
    ring.add(c, x, other_x);
    ring.mul(c, c, vv);
    ring.sub(b, b, c);
    ring.mul(b, b, one);
    ring.mul(next.x, v, b);
    ring.mul(c, vv, x);
    ring.sub(c, c, b);
    ring.mul(c, c, u);
    ring.mul(vv, vv, v);
    ring.mul(b, vv, y);
    ring.sub(c, c, b);
    ring.mul(next.y, c, one);
    ring.mul(next.z, vv, z);
    pacer_.spend(16);
  };
  const auto keep = [&](const u64* words, unsigned bit) {
    ring.select(x, next.x, words, bit);
    ring.select(y, next.y, words, bit);
    ring.select(z, next.z, words, bit);
  };

  // A lane joins in below the top bit of its number.
  u64 *doubles = temporaries_[8], *adds = temporaries_[9], all = 0;
  for (size_t lane = 0; lane < ring.lanes(); ++lane) {
    doubles[lane] = std::bit_floor(numbers[lane]) - 1;
    adds[lane] = numbers[lane] & doubles[lane];
    all |= adds[lane];
  }
  ring.copy(x, base.x);
  ring.copy(y, base.y);
  ring.copy(z, one);
  for (unsigned bit = std::bit_width(*std::max_element(doubles, doubles + ring.lanes())); bit-- != 0;) {
    ring.sqr(u, x);
    ring.sqr(b, z);
    ring.mul(b, b, coefficient);
    ring.sub(u, u, b);
    ring.mul(u, u, base.t);
    ring.add(v, y, y);
    ring.mul(v, v, z);
    ring.copy(other_x, x);
    chord();
    keep(doubles, bit);
    if (((all >> bit) & 1) == 0) continue;
    ring.mul(u, base.y, z);
    ring.sub(u, u, y);
    ring.mul(other_x, base.x, z);
    ring.sub(v, other_x, x);
    chord();
    keep(adds, bit);
  }
}

/// The point for the parameter s/w, both of weight 1, with x scaled by root / w^2.
void EdwardsCurves::start_point(const u64* s, const u64* w, const u64* root) {
  const LaneRing& ring = ring_;
  u64 *u = temporaries_[0], *v = temporaries_[1], *five_w = temporaries_[2], *b = temporaries_[3];
  u64 *x_top = temporaries_[4], *x_bottom = temporaries_[5], *y_top = temporaries_[6],
      *y_bottom = temporaries_[7];
  ring.set_small(five_w, 5);
  ring.mul(five_w, five_w, w);
  ring.sqr(u, s);
  ring.mul(b, five_w, w);
  ring.add_sub(x_bottom, u, u, b);
  ring.sub(b, s, w);
  ring.mul(x_bottom, x_bottom, b);
  ring.add(b, s, five_w);
  ring.mul(x_bottom, x_bottom, b);
  ring.add(b, s, s);
  ring.mul(v, b, w);
  ring.mul(x_top, v, root);
  ring.add(v, v, v);
  ring.sqr(b, u);
  ring.mul(u, u, b);
  ring.sqr(b, v);
  ring.mul(v, v, b);
  ring.add_sub(y_bottom, y_top, u, v);
  finish(point(kCurrent), x_top, y_bottom, x_bottom, y_top, true);
}

void EdwardsCurves::start_family(std::span<const u64> numbers) {
  general_ = false;
  u64 *x = temporaries_[10], *y = temporaries_[11], *z = temporaries_[12];
  u64 *s = temporaries_[13], *w = temporaries_[14], *c = temporaries_[15];
  parameter_point(numbers, x, y, z);
  const auto times = [&](u64* r, const u64* a, u32 factor) {
    ring_.set_small(c, factor);
    ring_.mul(r, a, c);
  };
  times(w, z, 213);
  ring_.sub(w, x, w);
  times(w, w, 1);
  times(s, z, 1080 / 5);
  ring_.add(s, s, w);
  times(s, s, 5);
  ring_.mul(y, y, z);
  times(y, y, 720);
  start_point(s, w, y);
}

void EdwardsCurves::start_suyama(const u64* sigma) {
  general_ = true;
  u64 *one = temporaries_[10], *five = temporaries_[11], *b = temporaries_[12], *c = temporaries_[13];
  ring_.set_small(one, 1);
  ring_.set_small(five, 5);
  ring_.sub(b, five, sigma);
  ring_.add(c, sigma, one);
  ring_.mul(a_[0], b, c);
  ring_.set_small(c, 3);
  ring_.add(b, sigma, c);
  ring_.mul(a_[0], a_[0], b);
  ring_.mul(b, sigma, c);
  ring_.sub(b, b, five);
  ring_.mul(a_[0], a_[0], b);
  start_point(sigma, one, one);
}

}  // namespace crible
