// Draws uniform vectors of a sparse matrix's kernel by one iterative method. Everything else follows:
// a basis is draws until they stop adding to the span, a solution is a draw for [A | b] that uses b, and
// a certificate is a draw for the transpose that b does not annul.
#pragma once

#include "matrix/black_box.hpp"
#include "matrix/sparse_solver.hpp"

namespace crible {

template <Field F>
class KernelSampler {
 public:
  /// The method is not `automatic`. The matrix has rows and columns, and outlives the sampler.
  KernelSampler(const F& field, const SparseMatrix<F>& a, SparseMethod method, const Job& job)
      : field_(field), a_(a), method_(method), job_(job), random_(job.seed(), a.columns) {}

  /// One run of the method, which may bring nothing. A poor run makes the next mix the rows more.
  /// Nothing if the job stops.
  std::optional<KernelSample<F>> draw();

  struct Basis {
    std::vector<Vector<F>> vectors;
    bool complete;  ///< false if `count` was reached first
  };
  std::optional<Basis> basis(size_t count);

 private:
  const F& field_;
  const SparseMatrix<F>& a_;
  SparseMethod method_;
  const Job& job_;
  Random random_;
  unsigned poor_runs_ = 0;
};

}  // namespace crible
