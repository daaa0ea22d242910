// The relations found so far, and the way from them to factors.
#pragma once

#include "qs/siever.hpp"
#include "relations/large_primes.hpp"

namespace crible::qs {

class Collection {
 public:
  explicit Collection(const FactorBase& base) : base_(base) {}

  /// Keeps the relations that are new, and returns how many they are.
  size_t add(Harvest harvest);

  size_t relations() const { return where_.size(); }
  size_t full_relations() const { return full_; }
  /// Full relations and combinations of partial ones.
  size_t cycles() const { return graph_.cycles(); }

  struct Outcome {
    std::vector<Integer> parts;  ///< their product is n
    size_t missing = 0;          ///< if nonzero, no attempt was made: about this many more cycles are needed
  };
  Outcome solve(const Job& job) const;

 private:
  struct Where {
    u32 harvest, index;
  };
  SparseF2 exponent_matrix(const LargePrimeGraph::Combinations& combinations, const Job& job) const;

  const FactorBase& base_;
  std::vector<Harvest> harvests_;
  std::vector<Where> where_;
  Numbering<u64> seen_;
  LargePrimeGraph graph_;
  size_t full_ = 0, next_recount_ = 0;
  bool has_triples_ = false;
};

}  // namespace crible::qs
