#include "split/trace_stage2.hpp"

#include <numeric>

#include "arith/lucas.hpp"
#include "arith/poll.hpp"
#include "arith/residue_ring.hpp"
#include "core/work_units.hpp"
#include "prime/primes.hpp"

namespace crible {
namespace {

constexpr size_t kTermsPerGcd = 4096;
constexpr u64 kUnitLength = 1 << 22;  // of the range of primes that a thread takes at a time
constexpr double kMaxTableBits = 8.0 * (1 << 28);

// D balances D/4 baby steps against (b2 - b1)/D giant steps. Its primes must not be above b1.
u64 giant_stride(u64 b1, u64 b2, size_t bits) {
  u64 best = 2;
  for (const u64 d : {6, 30, 210, 2310, 30030}) {
    const bool fits = static_cast<double>(d) / 10 * static_cast<double>(bits) <= kMaxTableBits;
    if (b1 >= std::min<u64>(d / 2, 13) && d * best <= 4 * (b2 - b1) && fits) best = d;
  }
  return best;
}

template <class Ring>
class Stage2 {
 public:
  using Element = typename Ring::Element;

  Stage2(Ring ring, const Integer& trace, u64 stride, Poll stop)
      : ring_(std::move(ring)),
        v1_(element(ring_, trace)),
        stride_(stride),
        babies_(stride / 4 + 1),
        stop_(stop) {
    Element v2 = v1_, previous = v1_, current = v1_;  // V_-1 = V_1
    lucas_ladder(ring_, v2, scratch_, v1_, u64{2}, NeverStop{});
    for (u64 j = 1; j <= stride / 2 && !stop_(); j += 2) {
      if (std::gcd(j, stride) == 1) babies_[j / 2] = current;
      advance(previous, current, v2);
    }
    lucas_ladder(ring_, v_stride_, scratch_, v1_, stride, stop_);
  }

  // Covers the primes in (from, to].
  Stage2Find cover(u64 from, u64 to) {
    PrimeStream primes(from + 1, to);
    u64 p = primes.next();
    u64 middle = (p + stride_ / 2) / stride_ * stride_;
    Element giant = v1_, next_giant = v1_;
    if (stop_() || !lucas_ladder(ring_, giant, next_giant, v_stride_, middle / stride_, stop_)) return {};
    std::vector<u64> paid(babies_.size(), 1);  // the last middle for which each j was used
    while (p <= to) {
      const u64 first = middle;
      const Element first_giant = giant, second_giant = next_giant;
      Element product = ring_.one();
      terms_.clear();
      for (; p <= to && terms_.size() < kTermsPerGcd; p = primes.next()) {
        for (; p > middle + stride_ / 2; middle += stride_) advance(giant, next_giant, v_stride_);
        const u64 j = p > middle ? p - middle : middle - p;
        if (std::exchange(paid[j / 2], middle) == middle) continue;
        if (stop_()) return {};
        ring_.sub(scratch_, giant, babies_[j / 2]);
        ring_.mul(product, product, scratch_);
        terms_.emplace_back(middle, j);
      }
      Integer divisor = ring_.gcd_with_modulus(product);
      if (divisor == to_integer(ring_.modulus())) return replay(first, first_giant, second_giant);
      if (divisor != 1) return {std::move(divisor)};
    }
    return {};
  }

 private:
  // (V_k, V_(k+s)) becomes (V_(k+s), V_(k+2s)).
  void advance(Element& current, Element& next, const Element& v_step) {
    ring_.mul(scratch_, next, v_step);
    ring_.sub(current, scratch_, current);
    std::swap(current, next);
  }

  Stage2Find replay(u64 at, Element giant, Element next_giant) {
    for (const auto& [middle, j] : terms_) {
      for (; at < middle; at += stride_) advance(giant, next_giant, v_stride_);
      if (stop_(16)) break;
      ring_.sub(scratch_, giant, babies_[j / 2]);
      Integer divisor = ring_.gcd_with_modulus(scratch_);
      if (divisor != 1) return {std::move(divisor), {middle + j, middle > j ? middle - j : j}};
    }
    return {};
  }

  Ring ring_;
  Element v1_, v_stride_ = v1_, scratch_ = v1_;
  u64 stride_;
  std::vector<Element> babies_;  // V_j at j/2
  std::vector<std::pair<u64, u64>> terms_;
  Poll stop_;
};

}  // namespace

Stage2Find trace_stage2(const Integer& n, const Integer& trace, u64 b1, u64 b2, const Job& job,
                        const std::function<void(u64)>& on_progress) {
  if (b1 < 2) {  // the strides are even, so they cannot reach the prime 2
    if (Integer divisor = gcd(trace + 2, n); divisor != 1) return {std::move(divisor), {2}};
    if (b2 <= (b1 = 2)) return {};
  }
  const u64 stride = giant_stride(b1, b2, n.bits());
  Stage2Find result;
  with_ring(n, [&](const auto& ring) {
    const auto make_worker = [&] {
      return
          [&, stage = Stage2(ring, trace, stride, Poll(job, n.bits()))](u64 unit, const Interrupt&) mutable {
            return stage.cover(b1 + unit * kUnitLength, std::min(b2, b1 + (unit + 1) * kUnitLength));
          };
    };
    run_units(job, {0, (b2 - b1 - 1) / kUnitLength + 1}, make_worker, [&](u64 unit, Stage2Find find) {
      on_progress(b1 + (unit + 1) * kUnitLength);
      if (find.divisor != 1 && (result.divisor == 1 || result.divisor == n)) result = std::move(find);
      return result.divisor == 1;
    });
  });
  return result;
}

}  // namespace crible
