// Every polynomial in a tree is monic, of a degree that is a power of two, and stored without its leading
// 1, so each level of a tree is `degree` coefficients. The trees are on X + y; the signs cancel.
#include "split/ecm_polynomial.hpp"

#include <algorithm>
#include <bit>
#include <vector>

#include "split/ecm_cost.hpp"

namespace crible {
namespace {

/// For each degree from 64, the largest step with at most that many baby steps below half of it.
constexpr u64 kSteps[] = {510,   1050,   2310,   4620,   9240,    19110,  39270,
                          79170, 159390, 330330, 690690, 1381380, 2852850};
constexpr size_t kFirstDegree = 64;
/// Primes that divide a step must belong to stage 1.
constexpr u64 kLargestStepPrime = 29;

class PolynomialStage {
 public:
  PolynomialStage(EdwardsCurves& curves, const Integer& n, size_t degree, const LaneTransformTables& tables,
                  Pacer& pacer)
      : curves_(curves),
        ring_(curves.ring()),
        n_(n),
        degree_(degree),
        pacer_(pacer),
        transforms_(ring_, tables, pacer),
        tree_(ring_.array(degree * std::bit_width(degree))),
        work_(ring_.array(5 * degree)),
        scalars_(ring_.array(5)),
        left_(transforms_.spectrum(2 * degree)),
        right_(transforms_.spectrum(2 * degree)),
        f_(transforms_.spectrum(degree)),
        reciprocal_(transforms_.spectrum(2 * degree)) {
    ring_.set_small(one_, 1);
  }

  void run(u64* product, u64 step, u64 first_giant, u64 giants) {
    ring_.copy(product_, curves_.x());
    std::vector<u32> babies = baby_steps(step, step * 5 / 8);
    babies.resize(degree_);  // a few beyond half the step fill the tree
    curves_.baby_steps(babies, level(0), work(0));
    normalise(level(0), work(0), degree_);
    for (size_t i = 0; (size_t{1} << i) < degree_; ++i)
      multiply_level(level(i + 1), level(i), size_t{1} << i, degree_);
    prepare_division();

    curves_.start_giant_steps(step, first_giant);
    for (u64 done = 0; done < giants; done += degree_) {
      // A last block that is short takes the smallest tree that holds it.
      const size_t count = std::min<u64>(degree_, giants - done),
                   size = std::max<size_t>(8, std::bit_ceil(count));
      u64 *g = work(0), *other = work(1);
      curves_.giant_steps(count, g, other);
      normalise(g, other, count);
      for (size_t i = count; i < size; ++i) ring_.copy(at(g, i), g);
      for (size_t m = 1; m < size; m *= 2) {
        multiply_level(other, g, m, size);
        std::swap(g, other);
      }
      if (size == degree_) {
        ring_.mul(g, g, one_);
        for (size_t i = 0; i < size; ++i) ring_.sub(at(g, i), at(g, i), at(f(), i));
      } else {
        ring_.copy(at(g, size), one_);
      }
      absorb(g, std::min(size + 1, degree_), done == 0);
    }
    evaluate();
    ring_.copy(product, product_);
  }

 private:
  u64* at(u64* polynomial, size_t i) const { return polynomial + i * ring_.stride(); }
  u64* level(size_t i) { return tree_[i * degree_]; }
  u64* work(size_t i) { return work_[i * degree_]; }
  u64* f() { return level(std::countr_zero(degree_)); }
  u64* h() { return work(4); }

  /// y = y / z. A z with no inverse shows in the product.
  void normalise(u64* y, const u64* z, size_t count) {
    curves_.multiply_denominators(t_, y, z, count);
    ring_.mul(product_, product_, t_);
    for (size_t lane = 0; lane < ring_.lanes(); ++lane) {
      Integer value = ring_.read(t_, lane);
      if (mpz_invert(value.mpz(), value.mpz(), n_.mpz()) == 0) value = 1;
      ring_.write(t_, lane, value);
    }
    ring_.to_residue(t_, t_);
    ring_.to_residue(t_, t_);
    curves_.scale_numerators(t_, y, z, count);
  }

  /// Multiplies neighbours of degree m. The two lowest levels need no transform, and leave weights of up
  /// to 4.
  void multiply_level(u64* to, u64* from, size_t m, size_t size) {
    for (size_t i = 0; i < size; i += 2 * m) {
      u64 *a = at(from, i), *b = at(a, m), *r = at(to, i);
      if (m > 2) {
        transforms_.forward(left_, 2 * m, a, m, one_);
        transforms_.forward(right_, 2 * m, b, m, one_);
        transforms_.product(r, left_, right_, 0, 2 * m);
        ring_.sub(r, r, one_);  // the leading 1 wrapped round
        continue;
      }
      ring_.mul(r, a, b);
      ring_.add(at(r, 2 * m - 1), at(a, m - 1), at(b, m - 1));
      if (m == 2) {
        ring_.mul(t_, a, at(b, 1));
        ring_.mul(u_, at(a, 1), b);
        ring_.mul(at(r, 2), at(a, 1), at(b, 1));
        ring_.add(at(r, 1), t_, u_);
        ring_.add(t_, a, b);
        ring_.add(at(r, 2), at(r, 2), t_);
      }
      pacer_.spend(m * m);
    }
  }

  /// Transforms F modulo X^d - 1, and the quotient of X^(2d - 1) by F.
  void prepare_division() {
    const size_t d = degree_;
    ring_.mul(f(), f(), one_);  // to weight 1, like the other coefficients
    // Newton's iteration doubles the known top of the quotient, from its leading 1 down.
    u64 *quotient = work(0), *error = work(1);
    ring_.copy(at(quotient, d - 1), one_);
    for (size_t m = 1; m < d; m *= 2) {
      transforms_.forward(right_, 2 * m, at(quotient, d - m), m);
      transforms_.forward(left_, 2 * m, at(f(), d - 2 * m + 1), 2 * m - 1, one_);
      transforms_.product(error, left_, right_, m - 1, m);
      for (size_t i = 0; i < m; ++i) ring_.sub(at(error, i), zero_, at(error, i));
      transforms_.forward(left_, 2 * m, error, m);
      transforms_.product(at(quotient, d - 2 * m), left_, right_, m - 1, m);
    }
    transforms_.forward(reciprocal_, 2 * d, quotient, d);
    ring_.copy(error, f(), d);
    ring_.add(error, error, one_);
    transforms_.forward(f_, d, error, d);
  }

  /// H = H * g modulo F, for g of `count` coefficients, which may lie in work(0) or work(1).
  void absorb(u64* g, size_t count, bool first) {
    const size_t d = degree_;
    if (first) {
      ring_.copy(h(), g, count);
      return;
    }
    u64 *low = work(2), *high = work(3), *quotient = work(0);
    transforms_.forward(left_, 2 * d, h(), d);
    transforms_.forward(right_, 2 * d, g, count);
    transforms_.product(low, left_, right_, 0, 2 * d);
    transforms_.forward(left_, 2 * d, high, d);
    transforms_.product(quotient, left_, reciprocal_, d - 1, d);
    // The remainder has degree below d, so it is known from its image modulo X^d - 1.
    transforms_.forward(left_, d, quotient, d);
    transforms_.product(quotient, left_, f_, 0, d);
    for (size_t i = 0; i < d; ++i) {
      ring_.add(at(h(), i), at(low, i), at(high, i));
      ring_.sub(at(h(), i), at(h(), i), at(quotient, i));
    }
  }

  /// Bernstein's scaled remainder tree: a node of degree m holds the first m terms of (H mod node) / node
  /// in powers of 1/X, with 1/X last. Times a node's one child, that gives its other child's.
  void evaluate() {
    u64 *parents = work(0), *children = work(1);
    transforms_.forward(left_, 2 * degree_, h(), degree_);
    transforms_.product(parents, left_, reciprocal_, degree_ - 1, degree_);
    for (size_t m = degree_ / 2; m != 0; m /= 2) {
      u64* nodes = level(std::countr_zero(m));
      for (size_t i = 0; i < degree_; i += 2 * m) {
        u64* parent = at(parents, i);
        if (m > 2) transforms_.forward(right_, 2 * m, parent, 2 * m);
        for (const size_t side : {size_t{0}, m}) {
          u64 *sibling = at(nodes, i + m - side), *child = at(children, i + side);
          if (m <= 2) {
            short_middle_product(child, parent, sibling, m);
            continue;
          }
          transforms_.forward(left_, 2 * m, sibling, m, one_);
          transforms_.product(child, left_, right_, m, m);
        }
      }
      std::swap(parents, children);
    }
    for (size_t i = 0; i < degree_; ++i) ring_.mul(product_, product_, at(parents, i));
  }

  /// Weights grow to 3 for m = 2, and then to 4.
  void short_middle_product(u64* r, u64* series, u64* monic, size_t m) {
    for (size_t j = 0; j < m; ++j) {
      for (size_t i = 0; i < m; ++i) {
        ring_.mul(t_, at(monic, i), at(series, m + j - i));
        ring_.add(at(r, j), i == 0 ? at(series, j) : at(r, j), t_);
      }
    }
    pacer_.spend(m * m);
  }

  EdwardsCurves& curves_;
  const LaneRing& ring_;
  const Integer& n_;
  size_t degree_;
  Pacer& pacer_;
  LanePolynomials transforms_;
  LaneArray tree_, work_, scalars_;
  u64 *zero_ = scalars_[0], *one_ = scalars_[1], *product_ = scalars_[2], *t_ = scalars_[3],
      *u_ = scalars_[4];
  Spectrum left_, right_, f_, reciprocal_;
};

u64 first_giant(u64 b1, u64 step) { return (b1 + step / 2) / step; }
u64 giant_count(u64 b1, u64 b2, u64 step) { return (b2 + step / 2) / step - first_giant(b1, step) + 1; }

}  // namespace

StageTwo choose_stage_two(u64 b1, u64 b2, size_t bits, Isa isa) {
  StageTwo best = {0, 0, pair_products(static_cast<double>(b1), static_cast<double>(b2))};
  const LaneFormat format = lane_kernels(isa).format(bits);
  if (format.limbs == 0 || bits > LaneTransformTables::kMaxBits || b1 < kLargestStepPrime || b2 <= b1)
    return best;
  const size_t primes = LaneTransformTables::primes_for(bits, size_t{1} << 20);
  size_t degree = kFirstDegree;
  for (const u64 step : kSteps) {
    const size_t vectors = (std::bit_width(degree) + 5) * format.limbs + 7 * primes;
    if (degree * (vectors * format.lanes + 4 * primes) * sizeof(u64) > kStageTwoBytes) break;
    const double products =
        polynomial_products(degree, step, giant_count(b1, b2, step), format.limbs, primes, isa);
    if (products < best.products) best = {degree, step, products};
    degree *= 2;
  }
  return best;
}

void polynomial_stage_two(u64* product, EdwardsCurves& curves, const Integer& n, u64 b1, u64 b2,
                          const StageTwo& method, const LaneTransformTables& tables, Pacer& pacer) {
  PolynomialStage(curves, n, method.degree, tables, pacer)
      .run(product, method.step, first_giant(b1, method.step), giant_count(b1, b2, method.step));
}

}  // namespace crible
