// Products and remainders by halves, so that GMP's fast multiplication sees operands of equal size.
#pragma once

#include <vector>

#include "crible/integer.hpp"

namespace crible {

/// 1 for an empty list.
Integer product(std::vector<Integer> terms);

class ProductTree {
 public:
  /// Takes one positive modulus or more.
  explicit ProductTree(std::vector<Integer> moduli);

  /// n >= 0 modulo each of them.
  std::vector<Integer> remainders(const Integer& n) const;

 private:
  std::vector<std::vector<Integer>> levels_;  // from the moduli up to their product
};

}  // namespace crible
