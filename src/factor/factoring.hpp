// The bookkeeping of one factorisation: a set of coprime pieces, of which the smallest is always
// worked on next, until each is prime or has defeated the chosen method.
#pragma once

#include <span>
#include <vector>

#include "core/job.hpp"
#include "crible/factor.hpp"
#include "factor/algebraic.hpp"
#include "factor/piece.hpp"

namespace crible {

class Factoring {
 public:
  /// `options` must be valid and outlive this. `binomials` are likely to share factors with n.
  Factoring(Integer n, const FactorOptions& options, std::vector<Binomial> binomials = {});

  /// Does the cheap steps, up to a piece that is odd, composite and no perfect power. Returns null
  /// when nothing is left to do. Asking again gives the same piece, until it is resolved.
  Piece* next_composite(const Job& job);
  /// Replaces that piece by its parts, or gives up on it if there are none.
  void resolve(Split split);

  /// Does all the rest, and checks the answer.
  Factorization finish(const Job& job);

 private:
  bool is_halted(const Job& job) const { return (options_->first && split_) || job.stopped(); }
  bool simplify(Piece& piece, const Job& job);
  bool divide(Piece& piece, u64 bound, const Job& job);
  bool divide_word(Piece& piece, const Job& job);
  bool take_root(Piece& piece, const Job& job);
  bool use_algebra(Piece& piece, const Job& job);
  void add_coprime(std::vector<Piece> parts);
  void retire(Piece piece, Primality status);

  const FactorOptions* options_;
  std::vector<Binomial> binomials_;
  Factorization result_;
  std::vector<Piece> pending_;
  std::optional<Piece> composite_;
  bool split_ = false;
};

/// factor() with the binomials that an expression showed.
Factorization factor_with_hints(const Integer& n, std::vector<Binomial> binomials,
                                const FactorOptions& options, const Context& context);

}  // namespace crible
