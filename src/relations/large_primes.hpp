// Partial relations become useful in cycles: sets in which every large prime occurs evenly.
//
// With at most two large primes a relation is an edge between them (or to the vertex "1"), and
// union-find counts cycles as they close. With three there is no such count, and the excess after
// singleton removal is recomputed from time to time.
#pragma once

#include <array>
#include <vector>

#include "matrix/sparse_f2.hpp"
#include "relations/numbering.hpp"

namespace crible {

/// The primes of a relation above the factor base; unused places hold 1.
using LargePrimes = std::array<u32, 3>;

class LargePrimeGraph {
 public:
  /// Relations are numbered in the order added.
  void add(const LargePrimes& primes);
  size_t relations() const { return incidence_.rows(); }

  /// A lower bound on the independent cycles, full relations included; exact without triples.
  size_t cycles() const { return std::max(closed_, recounted_); }
  /// Brings triples into cycles(), in time proportional to all the relations.
  void recount();

  struct Combinations {
    SparseF2 members;   ///< the relations of each combination
    SparseF2 leftover;  ///< its large primes of odd exponent, renumbered from 0; none without triples
  };
  /// Short combinations of relations that span all the cycles.
  Combinations combine() const;

 private:
  u32 find(u32 vertex);

  Numbering<u32> numbers_;
  SparseF2 incidence_;
  std::vector<u32> parent_ = {0};  // vertex 0 is "1", and prime number k is vertex k + 1
  size_t closed_ = 0, recounted_ = 0;
};

}  // namespace crible
