// With M the matrix made square, Z a random block and U a projection, the sequence is U M^(i+1) Z.
// A recurrence with vector coefficients f_k gives w = sum M^k Z f_k with M w = 0. The recurrences depend
// on M Z alone, so those with independent f_0 give independent, uniform vectors of the kernel.
#include "matrix/block_wiedemann.hpp"

#include "extension/extension_field.hpp"
#include "matrix/block_f2.hpp"
#include "matrix/generator.hpp"

namespace crible {
namespace {

// Terms beyond the bound for a generic matrix, for the recurrences' sake in small fields.
constexpr size_t kSpareTerms = 12;

template <Field F>
class BlockWiedemann {
 public:
  BlockWiedemann(const F& field, const SparseMatrix<F>& a, unsigned level, Random& random, const Job& job)
      : field_(field),
        ring_(field, job.isa()),
        job_(job),
        size_(a.columns),
        rank_bound_(std::min(a.rows(), a.columns)),
        mixer_(row_mixer(field, a.rows(), size_, level, random)),
        times_a_(field, a, job),
        start_(size_),
        image_(std::max(a.rows(), size_)) {
    if (mixer_) times_mixer_.emplace(field, *mixer_, job);
    for (Row& row : start_) row.randomise(field, random);
    // Each coordinate feeds one projection. A small matrix needs it to feed several.
    for (size_t i = 0; i < std::max(size_, 16 * kLeft); ++i) {
      taps_.push_back({static_cast<u32>(i % size_), static_cast<u32>(random.below(kLeft)),
                       random_nonzero(field, random)});
    }
  }

  std::optional<KernelSample<F>> run() {
    const size_t terms = rank_bound_ / kWidth + rank_bound_ / kLeft + kSpareTerms;
    const Matrix series = sequence(terms);
    std::vector<size_t> degrees(kWidth, 0);
    degrees.resize(kWidth + kLeft, 1);
    if (job_.stopped()) return std::nullopt;
    if (job_.wants_progress()) job_.report({"block wiedemann generator", std::to_string(terms) + " terms"});
    ApproximantBasis<F> approximants(ring_, degrees, job_);
    const Matrix basis = approximants(series, terms);
    if (job_.stopped()) return std::nullopt;
    const std::vector<Square> recurrences = least_recurrences(basis, approximants.degrees());
    const VectorBlock<F> candidates = evaluate(recurrences);
    if (job_.stopped()) return std::nullopt;
    return kernel_part(candidates, recurrences[0]);
  }

 private:
  using Row = BlockRow<F>;
  using Matrix = typename ApproximantBasis<F>::Matrix;
  static constexpr size_t kWidth = Row::kWidth;
  // More projections shorten the sequence, and cost little while the block is narrow.
  static constexpr size_t kLeft = kWidth < 64 ? 2 * kWidth : kWidth;
  using Square = std::array<Row, kWidth>;
  struct Tap {
    u32 from, to;
    typename F::Element weight;
  };

  void apply(VectorBlock<F>& v) {
    times_a_(v, image_);
    if (times_mixer_) return (*times_mixer_)(image_, v);
    std::copy_n(image_.begin(), size_, v.begin());  // the rows past the matrix's stay zero
  }

  // The transposed sequence as power series, above an identity matrix for the remainders.
  Matrix sequence(size_t terms) {
    std::vector<std::array<Row, kLeft>> projections(terms);
    VectorBlock<F> v = start_;
    Iterations progress(job_, "block wiedemann sequence", terms);
    for (auto& projection : projections) {
      if (!progress.next()) return {};
      apply(v);
      for (const Tap& tap : taps_) projection[tap.to].add_multiple(field_, tap.weight, v[tap.from]);
    }
    Matrix series(kWidth + kLeft, std::vector<PolyOf<Polynomials<F>>>(kLeft));
    Vector<F> coefficients(terms);
    for (size_t i = 0; i < kLeft; ++i) {
      for (size_t j = 0; j < kWidth; ++j) {
        for (size_t t = 0; t < terms; ++t) coefficients[t] = projections[t][i][j];
        series[j][i] = ring_.from(coefficients);
      }
      series[kWidth + i][i] = monomial(ring_, 0);
    }
    return series;
  }

  // Column c of the k-th square is f_k of recurrence c: a basis row, reversed at its nominal degree.
  std::vector<Square> least_recurrences(const Matrix& basis, const std::vector<size_t>& degrees) const {
    std::vector<size_t> order(degrees.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](size_t i) { return degrees[i]; });
    std::vector<Square> f(degrees[order[kWidth - 1]] + 1);
    for (size_t c = 0; c < kWidth; ++c) {
      const size_t degree = degrees[order[c]];
      for (size_t j = 0; j < kWidth; ++j) {
        for (size_t k = 0; k <= degree; ++k)
          f[k][j].set(c, ring_.coefficient(basis[order[c]][j], degree - k));
      }
    }
    return f;
  }

  VectorBlock<F> evaluate(const std::vector<Square>& f) {
    VectorBlock<F> w(size_);
    Iterations progress(job_, "block wiedemann solution", f.size());
    for (size_t k = f.size(); k-- > 0 && progress.next();) {
      apply(w);
      add_start_times(w, f[k]);
    }
    return w;
  }

  void add_start_times(VectorBlock<F>& w, const Square& f) const {
    if constexpr (std::same_as<F, BinaryField>) {
      const RowMultiplier<8> times_f(Square64{std::bit_cast<std::array<u64, 64>>(f)});
      for (size_t i = 0; i < size_; ++i) w[i].bits ^= times_f(start_[i].bits);
    } else {
      for (size_t i = 0; i < size_; ++i) {
        for (size_t c = 0; c < kWidth; ++c) {
          typename F::Sum sum{};
          for (size_t j = 0; j < kWidth; ++j) field_.accumulate(sum, start_[i][j], f[j][c]);
          w[i].set(c, field_.add(w[i][c], field_.reduce(sum)));
        }
      }
    }
  }

  // The combinations of the candidates that the matrix itself sends to zero.
  KernelSample<F> kernel_part(const VectorBlock<F>& candidates, const Square& f0) {
    std::vector<Row> combinations(kWidth);
    for (size_t c = 0; c < kWidth; ++c) combinations[c].set(c, field_.one());
    times_a_(candidates, image_);
    for (const Row& row : image_) {
      const auto offender =
          std::ranges::find_if(combinations, [&](const Row& c) { return !is_zero(row.dot(field_, c)); });
      if (offender == combinations.end()) continue;
      const Row pivot = *offender;
      combinations.erase(offender);
      const auto factor = field_.neg(field_.inv(row.dot(field_, pivot)));
      for (Row& c : combinations) c.add_multiple(field_, field_.mul(factor, row.dot(field_, c)), pivot);
    }
    KernelSample<F> sample;
    Span<F> constants(field_);
    for (const Row& c : combinations) {
      const auto combined = [&](const auto& block) {
        Vector<F> v;
        v.reserve(block.size());
        for (const Row& row : block) v.push_back(row.dot(field_, c));
        return v;
      };
      sample.vectors.push_back(combined(candidates));
      constants.add(combined(f0));
    }
    sample.uniform = constants.dimension();
    return sample;
  }

  const F& field_;
  Polynomials<F> ring_;
  const Job& job_;
  size_t size_, rank_bound_;
  std::optional<SparseMatrix<F>> mixer_;
  BlockProduct<F> times_a_;
  std::optional<BlockProduct<F>> times_mixer_;
  VectorBlock<F> start_, image_;
  std::vector<Tap> taps_;
};

}  // namespace

template <Field F>
std::optional<KernelSample<F>> block_wiedemann(const F& field, const SparseMatrix<F>& a, unsigned level,
                                               Random& random, const Job& job) {
  return BlockWiedemann<F>(field, a, level, random, job).run();
}

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type
#define CRIBLE_INSTANTIATE(F)                                                                         \
  template std::optional<KernelSample<F>> block_wiedemann(const F&, const SparseMatrix<F>&, unsigned, \
                                                          Random&, const Job&);
// NOLINTEND(bugprone-macro-parentheses)
CRIBLE_EACH_FINITE_FIELD(CRIBLE_INSTANTIATE)

}  // namespace crible
