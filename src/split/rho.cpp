#include "split/rho.hpp"

#include "arith/poll.hpp"
#include "arith/residue_ring.hpp"
#include "core/random.hpp"

namespace crible {
namespace {

constexpr u64 kStepsPerGcd = 512;

// One walk. Returns 1 if it ran out of steps, and n if all primes closed their cycles at once.
template <class Ring>
Integer walk(const Ring& ring, u64 exponent, Random& random, u64& steps_left, Poll& stop) {
  const Integer n = to_integer(ring.modulus());
  const auto c = element(ring, random.next());
  auto y = element(ring, random.next()), scratch = y, product = ring.one();
  const auto advance = [&](auto& x) {
    if (exponent == 2) {
      ring.sqr(scratch, x);
    } else {
      power(ring, scratch, x, exponent);
    }
    ring.add(x, scratch, c);
  };

  // x stays put while y runs from length + 1 to 2 length steps ahead of it.
  for (u64 length = 1; steps_left / 2 >= length; length *= 2) {
    steps_left -= 2 * length;
    const auto x = y;
    for (u64 i = 0; i < length; ++i) {
      if (stop()) return 1;
      advance(y);
    }
    for (u64 done = 0; done < length; done += kStepsPerGcd) {
      auto replay = y;
      for (u64 i = std::min(kStepsPerGcd, length); i > 0; --i) {
        if (stop()) return 1;
        advance(y);
        ring.sub(scratch, x, y);
        ring.mul(product, product, scratch);
      }
      Integer divisor = ring.gcd_with_modulus(product);
      if (divisor == 1) continue;
      if (divisor != n) return divisor;
      do {
        advance(replay);
        ring.sub(scratch, x, replay);
        divisor = ring.gcd_with_modulus(scratch);
      } while (divisor == 1);
      return divisor;
    }
  }
  return 1;
}

}  // namespace

std::optional<Integer> rho(const Integer& n, u64 steps, u64 form, const Job& job) {
  Random random(job.seed());
  Poll stop(job, n.bits());
  u64 exponent = form % 2 == 0 || form >> 63 != 0 ? form : 2 * form;
  return with_ring(n, [&](const auto& ring) -> std::optional<Integer> {
    for (int failures = 0;; ++failures) {
      // A power that is a multiple of every p - 1 makes the walk constant.
      if (failures == 3) exponent = 2;
      Integer divisor = walk(ring, exponent, random, steps, stop);
      if (divisor == 1) return std::nullopt;
      if (divisor != n) return divisor;
    }
  });
}

}  // namespace crible
