#include "arith/lucas.hpp"

namespace crible {

LucasTerms lucas_terms(const Integer& p, const Integer& q, const Integer& k) {
  Integer u = 0, next = 1;  // U_j and U_(j+1), for the leading bits j of k
  for (size_t i = k.bits(); i-- > 0;) {
    Integer odd = next * next - q * (u * u);
    u *= next * 2 - p * u;
    next = std::move(odd);
    if (test_bit(k, i)) u = std::exchange(next, p * next - q * u);
  }
  return {u, next * 2 - p * u};
}

}  // namespace crible
