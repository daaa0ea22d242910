// The shortest linear recurrence of a sequence, over any field.
//
// A recurrence of order L is a monic f of degree L with sum f_j s_(i+j) = 0 wherever the terms reach.
// It is unique once there are 2L terms.
#pragma once

#include "poly/gcd.hpp"

namespace crible {

template <class Ring>
struct Recurrence {
  PolyOf<Ring> polynomial;
  /// The order after each term: the linear-complexity profile.
  std::vector<size_t> profile;
};

/// The quadratic algorithm of Berlekamp and Massey. Nothing if the job stops.
template <class Ring>
std::optional<Recurrence<Ring>> berlekamp_massey(const Ring& ring,
                                                 const Vector<typename Ring::Scalars>& terms,
                                                 const Job& job) {
  const auto& field = ring.field();
  Vector<typename Ring::Scalars> current = {field.one()}, previous = current;
  auto previous_inverse = field.one();
  Recurrence<Ring> result;
  size_t order = 0, gap = 1;
  for (size_t n = 0; n < terms.size(); ++n, ++gap) {
    if (job.stopped()) return std::nullopt;
    typename Ring::Scalars::Sum sum{};
    for (size_t i = 0; i < std::min(current.size(), order + 1); ++i)
      field.accumulate(sum, current[i], terms[n - i]);
    if (const auto discrepancy = field.reduce(sum); !is_zero(discrepancy)) {
      const bool grows = 2 * order <= n;
      auto before = grows ? current : decltype(current)();
      const auto factor = field.mul(discrepancy, previous_inverse);
      current.resize(std::max(current.size(), previous.size() + gap));
      for (size_t i = 0; i < previous.size(); ++i)
        current[i + gap] = field.sub(current[i + gap], field.mul(factor, previous[i]));
      if (grows) {
        order = n + 1 - order;
        previous = std::move(before);
        previous_inverse = field.inv(discrepancy);
        gap = 0;
      }
    }
    result.profile.push_back(order);
  }
  result.polynomial = ring.reversed(ring.from(std::move(current)), order + 1);
  return result;
}

/// The same algorithm with the same result, by divide and conquer: a run of its steps is a 2 x 2 matrix
/// of polynomials, and depends only on the discrepancies of the terms that it covers.
template <class Ring>
class FastBerlekampMassey {
 public:
  using Poly = PolyOf<Ring>;

  FastBerlekampMassey(const Ring& ring, const Job& job)
      : ring_(ring), job_(job), previous_inverse_(ring.field().one()) {}

  std::optional<Recurrence<Ring>> operator()(const Vector<typename Ring::Scalars>& terms) && {
    // The pair is (current, x^gap previous), which starts as (1, x).
    const Poly series = ring_.from(terms);
    const Steps steps =
        advance(series, ring_.slice(shifted(ring_, series, 1), 0, terms.size()), terms.size());
    if (job_.stopped()) return std::nullopt;
    result_.polynomial = ring_.reversed(ring_.add(steps.m[0], shifted(ring_, steps.m[1], 1)), order_ + 1);
    return std::move(result_);
  }

 private:
  using Steps = EuclidSteps<Ring>;
  static constexpr size_t kLeaf = 32;

  // `ours` and `theirs` are the next `count` discrepancies of the two polynomials.
  Steps advance(Poly ours, Poly theirs, size_t count) {
    if (job_.stopped()) return Steps(ring_);
    if (count <= kLeaf) return leaf(std::move(ours), std::move(theirs), count);
    const size_t half = count / 2;
    Steps steps = advance(ring_.slice(ours, 0, half), ring_.slice(theirs, 0, half), half);
    if (job_.stopped()) return steps;
    steps.apply(ring_, ours, theirs);
    const Steps rest =
        advance(ring_.slice(ours, half, count), ring_.slice(theirs, half, count), count - half);
    if (!job_.stopped()) steps.append(ring_, rest);
    return steps;
  }

  Steps leaf(Poly ours, Poly theirs, size_t count) {
    const auto& field = ring_.field();
    Steps steps(ring_);
    for (size_t i = 0; i < count; ++i) {
      const auto discrepancy = ring_.coefficient(ours, i);
      const auto factor = field.neg(field.mul(discrepancy, previous_inverse_));
      const size_t n = result_.profile.size();
      const bool grows = !is_zero(discrepancy) && 2 * order_ <= n;
      const auto update = [&](Poly& current, Poly& previous) {
        Poly next = shifted(ring_, grows ? current : previous, 1);
        ring_.add_shifted(current, previous, factor, 0);
        previous = std::move(next);
      };
      update(steps.m[0], steps.m[2]);
      update(steps.m[1], steps.m[3]);
      update(ours, theirs);
      theirs = ring_.slice(theirs, 0, count);
      if (grows) {
        order_ = n + 1 - order_;
        previous_inverse_ = field.inv(discrepancy);
      }
      result_.profile.push_back(order_);
    }
    return steps;
  }

  const Ring& ring_;
  const Job& job_;
  typename Ring::Element previous_inverse_;
  size_t order_ = 0;
  Recurrence<Ring> result_;
};

/// From this many terms the subquadratic form is faster.
constexpr size_t kFastBerlekampMasseyFrom = 1024;

template <class Ring>
std::optional<Recurrence<Ring>> shortest_recurrence(const Ring& ring,
                                                    const Vector<typename Ring::Scalars>& terms,
                                                    const Job& job) {
  if (terms.size() < kFastBerlekampMasseyFrom) return berlekamp_massey(ring, terms, job);
  return FastBerlekampMassey(ring, job)(terms);
}

}  // namespace crible
