// The last step: a dependency gives X^2 = Z^2 modulo n, and gcd(X - Z, n) splits n half the time.
#pragma once

#include "qs/siever.hpp"

namespace crible::qs {

struct UsedRelation {
  const Harvest* harvest;
  const Relation* relation;
  u64 dependencies;  ///< bit k is set if it belongs to dependency k
};

/// Tries dependencies until every part is a prime or a power. The parts multiply to n.
/// Relations of one harvest should stand together.
std::vector<Integer> split_by_squares(const FactorBase& base, std::span<const UsedRelation> used,
                                      unsigned dependencies, const Job& job);

}  // namespace crible::qs
