#include "factor/strategy.hpp"

#include "split/fermat.hpp"
#include "split/rho.hpp"

namespace crible {

Split split_by_strategy(Piece& piece, const Job& job) {
  const Integer& n = piece.value;
  if (const auto divisor = fermat(n, 1 << 16, job)) return split_at(divisor, n, "fermat");
  return split_at(rho(n, ~u64{0}, 1, job), n, "rho");
}

}  // namespace crible
