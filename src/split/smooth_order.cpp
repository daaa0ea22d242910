#include "split/smooth_order.hpp"

#include <fmt/core.h>

#include <numeric>
#include <vector>

#include "arith/lucas.hpp"
#include "arith/modular_power.hpp"
#include "arith/poll.hpp"
#include "arith/product_tree.hpp"
#include "arith/residue_ring.hpp"
#include "core/random.hpp"
#include "prime/primes.hpp"
#include "split/trace_stage2.hpp"

namespace crible {
namespace {

constexpr size_t kPrimesPerGcd = 512;
constexpr int kMaxStarts = 64;

// Units modulo n.
struct Residues {
  static constexpr const char* kName = "pm1";
  static constexpr int kIdentity = 1;

  static std::optional<Integer> raise(const Integer& x, const Integer& k, const Integer& n, const Job& job) {
    return modular_power(x, k, n, job);
  }
  static Integer trace(const Integer& x, const Integer& n) {
    Integer inverse;
    mpz_invert(inverse.mpz(), x.mpz(), n.mpz());
    return (x + inverse) % n;
  }
};

// Elements of norm 1 in a quadratic extension, each known by its trace.
struct Traces {
  static constexpr const char* kName = "pp1";
  static constexpr int kIdentity = 2;

  static std::optional<Integer> raise(const Integer& x, const Integer& k, const Integer& n, const Job& job) {
    return with_ring(n, [&](const auto& ring) -> std::optional<Integer> {
      auto v = ring.zero(), w = v;
      if (!lucas_ladder(ring, v, w, element(ring, x), k, Poll(job, n.bits()))) return std::nullopt;
      return to_integer(ring.value(v));
    });
  }
  static Integer trace(const Integer& x, const Integer& /*n*/) { return x; }
};

// The end of a pass: a divisor of n, and if that is n itself, the step that caught everything.
struct Catch {
  Integer divisor = 1;
  u64 step = 1;
};

template <class Group>
class Search {
 public:
  Search(const Integer& n, SmoothBounds bounds, const Job& job) : n_(n), bounds_(bounds), job_(job) {}

  std::optional<Integer> run(Integer start) {
    Random random(job_.seed(), bounds_.b1);
    for (int i = 0; i < kMaxStarts; ++i, start = random.next()) {
      start = modulo(start, n_);
      Integer divisor = gcd(start, n_);
      if (divisor == 1) divisor = separate(start);
      if (divisor == 1) break;
      if (divisor != n_) return divisor;
    }
    return std::nullopt;
  }

 private:
  Integer reveal(const Integer& x) const { return gcd(x - Group::kIdentity, n_); }

  // If one step completes the order modulo every prime, that step is taken first and the search
  // runs again. The orders shrink each time, so they part unless they were equal.
  Integer separate(Integer x) const {
    for (;;) {
      if (Integer divisor = reveal(x); divisor != 1) return divisor;
      const Catch caught = both_stages(x);
      if (caught.divisor != n_) return caught.divisor;
      if (!raise(x, caught.step)) return 1;
    }
  }

  bool raise(Integer& x, const Integer& k) const {
    auto result = Group::raise(x, k, n_, job_);
    if (result) x = std::move(*result);
    return result.has_value();
  }

  Catch one_by_one(Integer x, const std::vector<u64>& steps) const {
    for (const u64 step : steps) {
      if (job_.stopped() || !raise(x, step)) break;
      if (Integer divisor = reveal(x); divisor != 1) return {std::move(divisor), step};
    }
    return {};
  }

  Catch both_stages(Integer x) const {
    PrimeStream primes(2, bounds_.b1);
    std::vector<u64> steps = {bounds_.form};
    for (u64 p = primes.next(); !steps.empty() || p <= bounds_.b1; steps.clear()) {
      for (; p <= bounds_.b1 && steps.size() < kPrimesPerGcd; p = primes.next()) {
        for (u64 left = bounds_.b1; left >= p; left /= p) steps.push_back(p);
      }
      const Integer before = x;
      if (job_.stopped() || !raise(x, product({steps.begin(), steps.end()}))) return {};
      Integer divisor = reveal(x);
      if (divisor == n_) return one_by_one(before, steps);
      if (divisor != 1) return {std::move(divisor)};
      report("stage 1", p, bounds_.b1);
    }
    if (bounds_.b2 <= bounds_.b1) return {};
    const Stage2Find find = trace_stage2(n_, Group::trace(x, n_), bounds_.b1, bounds_.b2, job_,
                                         [&](u64 reached) { report("stage 2", reached, bounds_.b2); });
    return find.divisor == n_ ? one_by_one(x, find.steps) : Catch{find.divisor};
  }

  void report(const char* stage, u64 reached, u64 bound) const {
    if (!job_.wants_progress()) return;
    job_.report({Group::kName, fmt::format("{}, B1={} B2={}", stage, bounds_.b1, bounds_.b2),
                 std::min(1.0, static_cast<double>(reached) / static_cast<double>(bound))});
  }

  const Integer& n_;
  SmoothBounds bounds_;
  const Job& job_;
};

}  // namespace

std::optional<Integer> pollard_pm1(const Integer& n, const Integer& base, SmoothBounds bounds,
                                   const Job& job) {
  return Search<Residues>(n, bounds, job).run(base);
}

std::optional<Integer> williams_pp1(const Integer& n, const Integer& p, SmoothBounds bounds, const Job& job) {
  return Search<Traces>(n, bounds, job).run(p);
}

Integer williams_start(const Integer& n, u64 attempt, const Job& job) {
  Integer inverse;
  if (attempt < 2 && mpz_invert(inverse.mpz(), Integer(attempt == 0 ? 7 : 5).mpz(), n.mpz())) {
    return inverse * (attempt == 0 ? 2 : 6) % n;
  }
  return Random(job.seed(), attempt).next();
}

u64 smooth_order_b2(u64 b1) { return 25 * b1; }

double pm1_seconds(size_t bits, u64 b1) {
  const double limbs = std::ceil(static_cast<double>(bits) / 64);
  return static_cast<double>(b1) * 3.5 * (25 + 1.6 * std::pow(limbs, 1.9)) * 1e-9;
}

}  // namespace crible
