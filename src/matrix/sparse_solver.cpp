#include "matrix/sparse_solver.hpp"

#include "core/memory.hpp"
#include "crible/error.hpp"
#include "extension/extension_field.hpp"
#include "matrix/dense.hpp"
#include "matrix/kernel_sampler.hpp"
#include "matrix/structured.hpp"
#include "matrix/wiedemann.hpp"

namespace crible {
namespace {

// A rank is read off the kernel while that takes about as many runs as this, at most.
constexpr size_t kRankByKernelRuns = 3;

template <Field F>
constexpr bool kBinary = std::same_as<F, BinaryField>;

// Dense elimination is considered up to this much memory, or four times what the nonzeros take.
constexpr double kDenseBytes = 256e6;

// Whether elimination beats the iterative runs that `vectors` kernel vectors would take. Both costs are
// in multiply-adds of the sparse product; a dense one is far cheaper on the vector units.
template <Field F>
bool goes_dense(SparseMethod method, const SparseMatrix<F>& a, size_t vectors) {
  if (method != SparseMethod::automatic) return false;
  const auto rows = static_cast<double>(a.rows()), columns = static_cast<double>(a.columns);
  const double size = std::min(rows, columns), nonzeros = static_cast<double>(a.nonzeros());
  if (DenseMatrix<F>::bytes_for(rows, columns) >
      std::max(kDenseBytes, 4 * DenseMatrix<F>::bytes_for(1, nonzeros) + 16 * nonzeros))
    return false;
  const double dense_speed = kBinary<F> ? 8000 : std::same_as<F, WordField> ? 10 : 3;
  const double runs = 1 + static_cast<double>(vectors) / BlockRow<F>::kWidth;
  return rows * columns * size / dense_speed <
         runs * size * (kBinary<F> ? 1.0 / 32 : 3) * (nonzeros + 25 * columns) + 1e6;
}

// Wiedemann's determinant and minimal polynomial, as so many kernel vectors: a small field must be
// extended or tried again, and over F2 no block shares the work.
template <Field F>
size_t single_vector_runs(const F& field) {
  return kBinary<F> ? 100'000 : field.size() < 64 ? 100 : 0;
}

template <Field F>
SparseMethod iterative_method(SparseMethod asked, const F& field, size_t vectors_wanted) {
  if (asked != SparseMethod::automatic) return asked;
  if (kBinary<F>) return SparseMethod::lanczos;
  // A block costs as much as two or three single vectors, and a small field would need more than that.
  return vectors_wanted > 2 || field.size() < 64 ? SparseMethod::block_wiedemann : SparseMethod::wiedemann;
}

template <Field F>
void require_method(SparseMethod method) {
  if (method == SparseMethod::lanczos && !kBinary<F>)
    throw InvalidInput("the method lanczos works modulo 2 only");
}

template <Field F>
void require_square(const SparseMatrix<F>& a, SparseMethod method, const char* what) {
  if (a.rows() != a.columns)
    throw InvalidInput(fmt::format("a {} needs a square matrix, not {} x {}", what, a.rows(), a.columns));
  if (method != SparseMethod::automatic && method != SparseMethod::wiedemann) {
    throw InvalidInput(fmt::format("the methods for a {} are dense and wiedemann", what));
  }
}

template <Field F>
void check_in_kernel(const F& field, const SparseMatrix<F>& a, const Vector<F>& x) {
  for (size_t i = 0; i < a.rows(); ++i) {
    if (!is_zero(a.dot(field, i, x.data()))) throw CheckFailed("a vector is not in the matrix's kernel");
  }
}

// [A | -b].
template <Field F>
SparseMatrix<F> augmented(const F& field, const SparseMatrix<F>& a, const Vector<F>& b) {
  SparseMatrix<F> result{a.columns + 1};
  result.indices.reserve(a.nonzeros() + b.size());
  result.values.reserve(a.nonzeros() + b.size());
  for (size_t i = 0; i < a.rows(); ++i) {
    for (size_t k = a.starts[i]; k < a.starts[i + 1]; ++k) result.push(a.indices[k], a.values[k]);
    result.push(a.columns, field.neg(b[i]));
    result.end_row();
  }
  return result;
}

// Looks for a kernel vector whose last coordinate is 1.
template <Field F>
class AffineSearch {
 public:
  enum class Outcome { found, impossible, missed, stopped };

  AffineSearch(const SparseSolver<F>& solver, SparseMatrix<F> a)
      : solver_(solver),
        a_(std::move(a)),
        reduction_(Reduction<F>::of(solver.field, a_, a_.columns - 1, solver.job)) {}

  // One attempt. A miss adds to misses(), the uniform draws that had a zero there.
  Outcome attempt() {
    if (!reduction_) return Outcome::stopped;
    const F& field = solver_.field;
    const auto last = static_cast<u32>(a_.columns - 1);
    if (!reduction_->free_columns.empty() && reduction_->free_columns.back() == last)
      return accept(reduction_->lift(field, {}, last));
    const SparseMatrix<F>& core = reduction_->core;
    if (goes_dense(solver_.method, core, 1)) return eliminate(core);
    if (!sampler_) sampler_.emplace(field, core, iterative_method(solver_.method, field, 1), solver_.job);
    const auto sample = sampler_->draw();
    if (!sample) return Outcome::stopped;
    for (const Vector<F>& x : sample->vectors) {
      if (!is_zero(x.back())) return accept(reduction_->lift(field, x));
    }
    misses_ += sample->uniform;
    return Outcome::missed;
  }

  size_t misses() const { return misses_; }
  // The vector without its last coordinate.
  Vector<F> result() && { return std::move(result_); }

 private:
  Outcome eliminate(const SparseMatrix<F>& core) {
    const F& field = solver_.field;
    DenseMatrix<F> left(core.rows(), core.columns - 1);
    Vector<F> right(core.rows());
    for (size_t i = 0; i < core.rows(); ++i) {
      for (size_t k = core.starts[i]; k < core.starts[i + 1]; ++k) {
        if (core.indices[k] == left.columns()) {
          right[i] = field.neg(core.values[k]);
        } else {
          left.set(i, core.indices[k], core.values[k]);
        }
      }
    }
    auto solution = DenseSolver<F>{field, solver_.job}.solve(std::move(left), right);
    if (!solution) return Outcome::stopped;
    if (!solution->exists) return Outcome::impossible;
    solution->values.push_back(field.one());
    return accept(reduction_->lift(field, solution->values));
  }

  Outcome accept(Vector<F> x) {
    const F& field = solver_.field;
    const auto scale = field.inv(x.back());
    for (auto& value : x) value = field.mul(value, scale);
    check_in_kernel(field, a_, x);
    x.pop_back();
    result_ = std::move(x);
    return Outcome::found;
  }

  const SparseSolver<F>& solver_;
  SparseMatrix<F> a_;
  std::optional<Reduction<F>> reduction_;
  std::optional<KernelSampler<F>> sampler_;
  size_t misses_ = 0;
  Vector<F> result_;
};

// Whether the permutation that sends from[k] to to[k] is odd.
bool is_odd_permutation(const std::vector<u32>& from, const std::vector<u32>& to) {
  std::vector<u32> image(from.size());
  for (size_t k = 0; k < from.size(); ++k) image[from[k]] = to[k];
  bool odd = false;
  for (u32 i = 0; i < image.size(); ++i) {
    for (; image[i] != i; odd = !odd) std::swap(image[i], image[image[i]]);
  }
  return odd;
}

}  // namespace

template <Field F>
std::optional<std::vector<Vector<F>>> SparseSolver<F>::kernel(const SparseMatrix<F>& a, size_t count) const {
  require_method<F>(method);
  const auto reduction = Reduction<F>::of(field, a, a.columns, job);
  if (!reduction) return std::nullopt;
  const SparseMatrix<F>& core = reduction->core;
  const size_t free = std::min(count, reduction->free_columns.size());
  const size_t wanted = std::min(count - free, core.columns);
  const size_t certain = std::min(wanted, core.columns - std::min(core.rows(), core.columns));
  require_memory(
      static_cast<double>(free + certain) * static_cast<double>(a.columns * sizeof(typename F::Element)),
      "the kernel");
  std::optional<std::vector<Vector<F>>> on_core = std::vector<Vector<F>>();
  if (wanted != 0 && goes_dense(method, core, certain)) {
    on_core = DenseSolver<F>{field, job}.kernel(to_dense(core), wanted);
  } else if (wanted != 0) {
    auto basis = KernelSampler<F>(field, core, iterative_method(method, field, wanted), job).basis(wanted);
    on_core = basis ? std::optional(std::move(basis->vectors)) : std::nullopt;
  }
  if (!on_core) return std::nullopt;

  std::vector<Vector<F>> vectors;
  for (size_t k = 0; k < free + on_core->size(); ++k) {
    if (job.stopped()) return std::nullopt;
    vectors.push_back(k < free ? reduction->lift(field, {}, reduction->free_columns[k])
                               : reduction->lift(field, std::exchange((*on_core)[k - free], {})));
    check_in_kernel(field, a, vectors.back());
  }
  return vectors;
}

// Exactly one of A x = b and (y A = 0, y b = 1) has a solution, so the two searches take turns.
template <Field F>
std::optional<Solution<F>> SparseSolver<F>::solve(const SparseMatrix<F>& a, const Vector<F>& b) const {
  using Outcome = typename AffineSearch<F>::Outcome;
  require_method<F>(method);
  AffineSearch<F> solution(*this, augmented(field, a, b));
  std::optional<AffineSearch<F>> certificate;
  for (bool possible = true;;) {
    if (possible) {
      const Outcome outcome = solution.attempt();
      if (outcome == Outcome::stopped) return std::nullopt;
      if (outcome == Outcome::found) return Solution<F>{true, std::move(solution).result()};
      possible = outcome == Outcome::missed;
      if (possible && solution.misses() == 0) continue;
    }
    if (!certificate) {
      SparseMatrix<F> dual = a.transposed();
      for (size_t i = 0; i < b.size(); ++i) dual.push(i, b[i]);
      dual.push(dual.columns++, field.neg(field.one()));
      dual.end_row();
      certificate.emplace(*this, std::move(dual));
    }
    const Outcome outcome = certificate->attempt();
    if (outcome == Outcome::stopped) return std::nullopt;
    if (outcome == Outcome::found) return Solution<F>{false, std::move(*certificate).result()};
    if (outcome == Outcome::impossible && !possible)
      throw CheckFailed("a system has neither a solution nor a certificate");
  }
}

template <Field F>
std::optional<size_t> SparseSolver<F>::rank(const SparseMatrix<F>& a) const {
  require_method<F>(method);
  auto reduction = Reduction<F>::of(field, a, a.columns, job);
  if (!reduction) return std::nullopt;
  const size_t pivots = reduction->pivot_rows.size();
  SparseMatrix<F> core = std::move(reduction->core);
  if (core.columns == 0) return pivots;
  const auto with_pivots = [&](std::optional<size_t> rest) {
    return rest ? std::optional(pivots + *rest) : std::nullopt;
  };
  if (goes_dense(method, core, 2 * BlockRow<F>::kWidth))
    return with_pivots(DenseSolver<F>{field, job}.rank(to_dense(core)));
  if (core.columns > core.rows()) core = core.transposed();

  // The block methods find the smaller kernel. Wiedemann's own way does not depend on the kernel's size.
  if (method != SparseMethod::wiedemann) {
    const size_t most =
        method == SparseMethod::automatic ? kRankByKernelRuns * BlockRow<F>::kWidth : core.columns + 1;
    const auto basis = KernelSampler<F>(field, core, iterative_method(method, field, most), job).basis(most);
    if (!basis) return std::nullopt;
    if (basis->complete) return pivots + core.columns - basis->vectors.size();
  }
  Random random(job.seed());
  return with_pivots(Wiedemann<F>{field, job}.rank(core, random));
}

template <Field F>
std::optional<typename F::Element> SparseSolver<F>::determinant(const SparseMatrix<F>& a) const {
  using Element = typename F::Element;
  require_square(a, method, "determinant");
  auto reduction = Reduction<F>::of(field, a, a.columns, job);
  if (!reduction) return std::nullopt;
  const auto& [core, core_rows, core_columns, free_columns, pivots, pivot_rows] = *reduction;
  if (!free_columns.empty() || core.rows() != core.columns) return Element{};

  Random random(job.seed());
  std::optional<Element> value = field.one();
  if (kBinary<F> && method == SparseMethod::automatic) {
    const auto core_rank = rank(core);
    if (!core_rank) return std::nullopt;
    if (*core_rank != core.columns) return Element{};
  } else if (core.columns != 0) {
    value = goes_dense(method, core, single_vector_runs(field))
                ? DenseSolver<F>{field, job}.determinant(to_dense(core))
                : Wiedemann<F>{field, job}.determinant(core, random);
  }
  if (!value) return std::nullopt;
  std::vector<u32> rows = core_rows, columns = core_columns;
  for (size_t k = 0; k < pivots.rows(); ++k) {
    value = field.mul(*value, pivots.values[pivots.starts[k]]);
    rows.push_back(pivot_rows[k]);
    columns.push_back(pivots.row(k)[0]);
  }
  return is_odd_permutation(rows, columns) ? field.neg(*value) : *value;
}

template <Field F>
std::optional<Vector<F>> SparseSolver<F>::minimal_polynomial(const SparseMatrix<F>& a) const {
  require_square(a, method, "minimal polynomial");
  if (goes_dense(method, a, single_vector_runs(field)))
    return DenseSolver<F>{field, job}.minimal_polynomial(to_dense(a));
  Random random(job.seed());
  return Wiedemann<F>{field, job}.minimal_polynomial(a, random);
}

#define CRIBLE_INSTANTIATE(F) template struct SparseSolver<F>;
CRIBLE_EACH_FINITE_FIELD(CRIBLE_INSTANTIATE)

}  // namespace crible
