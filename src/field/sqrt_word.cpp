#include "field/sqrt_word.hpp"

#include <algorithm>

#include "arith/residue_ring.hpp"

namespace crible {

u64 sqrt_mod(u64 a, u64 p) {
  a %= p;
  if (a <= 1) return a;
  const WordRing<u64> ring(p);
  size_t twos = trailing_zeros(p - 1);
  const u64 odd = (p - 1) >> twos;

  // Throughout, root^2 = a * error, and the order of the error is a power of two.
  u64 root = ring.from(a), error = ring.one();
  if (odd > 1) power(ring, error, root, odd / 2);
  ring.mul(root, root, error);
  ring.mul(error, error, root);
  u64 generator = 0;  // of the subgroup of order 2^twos
  while (error != ring.one()) {
    size_t order = 0;
    for (u64 x = error; x != ring.one() && order < twos; ++order) ring.sqr(x, x);
    if (order == twos) return 0;
    if (generator == 0) {
      u64 z = 2;
      while (jacobi(z, p) == 1) ++z;
      power(ring, generator, ring.from(z), odd);
    }
    for (; twos > order + 1; --twos) ring.sqr(generator, generator);
    ring.mul(root, root, generator);
    ring.sqr(generator, generator);
    ring.mul(error, error, generator);
    twos = order;
  }
  root = ring.value(root);
  return std::min(root, p - root);
}

}  // namespace crible
