#include "split/squfof.hpp"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "arith/number.hpp"
#include "arith/poll.hpp"

namespace crible {
namespace {

// Products of small primes make square forms more frequent. After these come 13, 15, 17, ...
constexpr std::array<u64, 16> kMultipliers = {1155, 105, 15, 165, 21, 231, 3, 385,
                                              33,   35,  5,  55,  7,  77,  1, 11};

// The form (-previous_q, 2p, q) of discriminant 4 (p^2 + q previous_q); all are below 2 root + 2.
template <class Number>
struct Form {
  Number root, p, q, previous_q;

  Form(const Integer& kn, const Integer& first_p, const Integer& first_q)
      : root(narrow<Number>(isqrt(kn))),
        p(narrow<Number>(first_p)),
        q(narrow<Number>((kn - first_p * first_p) / first_q)),
        previous_q(narrow<Number>(first_q)) {}

  // Returns whether p stayed the same, which marks an ambiguous form. Words may wrap in between.
  bool step() {
    const Number quotient = (root + p) / q, next_p = quotient * q - p;
    previous_q = std::exchange(q, previous_q + quotient * (p - next_p));
    return std::exchange(p, next_p) == next_p;
  }
};

template <class Number>
std::optional<Integer> walk(const Integer& n, u64 k, Poll& stop) {
  const Integer kn = n * k, root = isqrt(kn);
  const u64 fourth_root = std::min(isqrt(2 * root) + 1, Integer(u64{1} << 60)).to_u64();
  Form<Number> form(kn, root, 1);
  // A square whose root was itself met on this cycle leads back to a trivial divisor.
  std::vector<Number> met;
  const Number small = Number(fourth_root) * (2 * k);
  for (u64 i = 0; i < 4 * fourth_root + 16 && !stop(); ++i, form.step()) {
    if (form.q < small) met.push_back(form.q / narrow<Number>(gcd(to_integer(form.q), 2 * k)));
    if (i % 2 == 0) continue;  // the signs alternate, and a square is positive
    const auto r = exact_sqrt(form.q);
    if (!r) continue;
    if (*r == 1) return std::nullopt;  // the cycle is closed
    if (std::find(met.begin(), met.end(), *r) != met.end()) continue;

    const Integer q = to_integer(*r), p = to_integer(form.p);
    Form<Number> back(kn, (root - p) / q * q + p, q);
    for (u64 j = 0; j <= i + 16 && !back.step(); ++j) {
      if (stop()) return std::nullopt;
    }
    Integer divisor = gcd(to_integer(back.p), n);
    if (divisor != 1 && divisor != n) return divisor;
  }
  return std::nullopt;
}

}  // namespace

std::optional<Integer> squfof(const Integer& n, const Job& job) {
  Poll stop(job, n.bits());
  for (u64 i = 0; !stop(); ++i) {
    u64 k = i < kMultipliers.size() ? kMultipliers[i] : 13 + 2 * (i - kMultipliers.size());
    if (Integer common = gcd(n, k); common != 1) {
      if (common != n) return common;
      continue;
    }
    if (residue(n, 4) * k % 4 == 1) k *= 2;  // else the discriminant is not fundamental at 2
    auto divisor = (n * k).bits() <= 124 ? walk<u64>(n, k, stop) : walk<Integer>(n, k, stop);
    if (divisor) return divisor;
  }
  return std::nullopt;
}

}  // namespace crible
