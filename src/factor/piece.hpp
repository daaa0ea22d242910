// A divisor that is still being worked on, and what has been tried on it.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "core/types.hpp"
#include "crible/integer.hpp"
#include "split/ecm.hpp"

namespace crible {

/// Whatever failed on a number has failed on its divisors, so they inherit this.
struct Effort {
  u64 trial = 2;           ///< no prime below this divides it
  u64 form = 1;            ///< its primes are thought to be 1 modulo this
  bool algebraic = false;  ///< its algebraic factors have been sought
  u64 pm1_b1 = 0;          ///< the bound at which p-1 last failed
  u64 attempt = 0;         ///< of p-1 or p+1 alone: the first one that has not failed
  bool lanes = false;      ///< the batched ECM for short numbers has had its share
  EcmState ecm;
};

struct Piece {
  Integer value;
  u64 exponent = 1;
  std::string_view method = "input";
  Effort effort;
};

/// Two or more numbers whose product is a piece, or none if the attempt gave up.
struct Split {
  std::vector<Integer> parts;
  std::string_view method;
};

/// The split of n at a proper divisor, if there is one.
inline Split split_at(const std::optional<Integer>& divisor, const Integer& n, std::string_view method) {
  return divisor ? Split{{*divisor, n / *divisor}, method} : Split{};
}

}  // namespace crible
