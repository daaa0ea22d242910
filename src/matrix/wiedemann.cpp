#include "matrix/wiedemann.hpp"

#include "crible/error.hpp"
#include "extension/extension_field.hpp"
#include "extension/tower.hpp"
#include "poly/recurrence.hpp"

namespace crible {
namespace {

// The rank's field has this many bits to spare, so that a few trials reach the error bound.
constexpr double kRankSpareBits = 10;

template <Field F>
bool is_zero_vector(const Vector<F>& v) {
  return std::ranges::all_of(v, [](const auto& a) { return is_zero(a); });
}

// The product of a chain of sparse matrices, first to last, padded with zero rows to a square.
template <Field F>
class Krylov {
 public:
  using Ring = Polynomials<F>;

  Krylov(const F& field, std::vector<const SparseMatrix<F>*> chain, const Job& job)
      : field_(field), ring_(field, job.isa()), chain_(std::move(chain)), job_(job) {}

  const Ring& ring() const { return ring_; }
  size_t size() const { return chain_[0]->columns; }

  void apply(Vector<F>& v) {
    for (const SparseMatrix<F>* a : chain_) {
      spare_.resize(a->rows());
      for_each_row(*a, job_, [&](size_t i) { spare_[i] = a->dot(field_, i, v.data()); });
      std::swap(v, spare_);
    }
    v.resize(size());
  }

  // A random divisor of v's minimal polynomial, whose degree is at most `bound`. It is likely all of it.
  std::optional<PolyOf<Ring>> project(Vector<F> v, size_t bound, Random& random) {
    const Vector<F> u = random_vector(field_, size(), random);
    Vector<F> terms;
    for (Iterations progress(job_, "wiedemann sequence", 2 * bound); terms.size() < 2 * bound; apply(v)) {
      if (!progress.next()) return std::nullopt;
      terms.push_back(dot(field_, u, v));
    }
    auto recurrence = shortest_recurrence(ring_, terms, job_);
    return recurrence ? std::optional(std::move(recurrence->polynomial)) : std::nullopt;
  }

  // v = f(M) v, for a monic f. False if the job stops.
  bool evaluate(const PolyOf<Ring>& f, Vector<F>& v) {
    const Vector<F> start = v;
    Iterations progress(job_, "wiedemann solution", ring_.length(f));
    for (size_t k = ring_.length(f) - 1; k-- > 0;) {
      if (!progress.next()) return false;
      apply(v);
      add_multiple(field_, v, ring_.coefficient(f, k), start);
    }
    return true;
  }

 private:
  const F& field_;
  Ring ring_;
  std::vector<const SparseMatrix<F>*> chain_;
  const Job& job_;
  Vector<F> spare_;
};

template <Field F>
SparseMatrix<F> random_diagonal(const F& field, size_t size, Random& random) {
  SparseMatrix<F> d{size};
  for (size_t i = 0; i < size; ++i) {
    d.push(i, random_nonzero(field, random));
    d.end_row();
  }
  return d;
}

// Calls body(larger field, the matrix over it), with the field itself if it has 2^bits elements.
template <Field F, class Body>
auto in_large_field(const F& field, const SparseMatrix<F>& a, double bits, Random& random, const Job& job,
                    Body&& body) -> decltype(body(field, a)) {
  // No matrix is so large that a multi-limb prime is too small for it.
  if constexpr (!std::same_as<F, BigField>) {
    if (log2_of(field.size()) < bits) {
      const auto tower = Tower<F>::above(field, bits, random, job);
      if (!tower) return std::nullopt;
      SparseMatrix<Tower<F>> lifted{a.columns, a.starts, a.indices};
      for (const auto& value : a.values) lifted.values.push_back(tower->ring().from({value}));
      return body(*tower, lifted);
    }
  }
  return body(field, a);
}

// For a random diagonal D, the minimal polynomial of A D is likely its characteristic polynomial,
// and its degree shows when it is.
// `determinant` stays empty if this trial fails. False if the job stops.
template <Field F>
bool try_determinant(const F& field, const SparseMatrix<F>& a, Random& random, const Job& job,
                     std::optional<typename F::Element>& determinant) {
  const size_t n = a.columns;
  const SparseMatrix<F> d = random_diagonal(field, n, random);
  Krylov<F> krylov(field, {&d, &a}, job);
  const auto f = krylov.project(random_vector(field, n, random), n, random);
  if (!f) return false;
  const auto constant = krylov.ring().coefficient(*f, 0);
  if (!is_zero(constant) && krylov.ring().length(*f) != n + 1) return true;
  auto scale = field.one();
  for (const auto& value : d.values) scale = field.mul(scale, field.neg(value));
  determinant = field.mul(constant, field.inv(scale));
  return true;
}

}  // namespace

// For uniform z, the choice of f below depends on M z alone, and f(M) z - f(0) z does too. So if f(0)
// is not 0, then f(M) z is uniform in the kernel of M.
template <Field F>
std::optional<KernelSample<F>> Wiedemann<F>::sample_kernel(const SparseMatrix<F>& a, unsigned level,
                                                           Random& random) const {
  const auto mixer = row_mixer(field, a.rows(), a.columns, level, random);
  Krylov<F> krylov(field, mixer ? std::vector{&a, &*mixer} : std::vector{&a}, job);
  Vector<F> z = random_vector(field, a.columns, random);
  for (size_t bound = std::min(a.rows(), a.columns);;) {
    Vector<F> image = z;
    krylov.apply(image);
    if (is_zero_vector<F>(image)) break;
    const auto f = krylov.project(std::move(image), bound, random);
    if (!f) return std::nullopt;
    if (is_zero(krylov.ring().coefficient(*f, 0))) return KernelSample<F>{};
    if (!krylov.evaluate(*f, z)) return std::nullopt;
    bound -= krylov.ring().length(*f) - 1;
  }
  if (!is_zero_vector<F>(a.times(field, z))) return KernelSample<F>{};
  return KernelSample<F>{{std::move(z)}, 1};
}

// A proper divisor of the minimal polynomial kills a random vector with probability 1/q at most.
template <Field F>
std::optional<Vector<F>> Wiedemann<F>::minimal_polynomial(const SparseMatrix<F>& a, Random& random) const {
  Krylov<F> krylov(field, {&a}, job);
  const auto& ring = krylov.ring();
  auto found = monomial(ring, 0);
  const double needed = kErrorBits + std::log2(static_cast<double>(a.columns + 1));
  for (double evidence = 0; evidence < needed && ring.length(found) <= a.columns;) {
    Vector<F> v = random_vector(field, a.columns, random);
    if (!krylov.evaluate(found, v)) return std::nullopt;
    if (is_zero_vector<F>(v)) {
      evidence += log2_of(field.size());
      continue;
    }
    const auto more = krylov.project(std::move(v), a.columns + 1 - ring.length(found), random);
    if (!more) return std::nullopt;
    found = ring.mul(found, *more);
    evidence = 0;
  }
  return ring.coefficients(found);
}

template <Field F>
std::optional<typename F::Element> Wiedemann<F>::determinant(const SparseMatrix<F>& a, Random& random) const {
  using Element = typename F::Element;
  // Success is proven for fields of n^2 elements, and usual for far smaller ones: those go first.
  const double size_bits = std::log2(static_cast<double>(a.columns + 1));
  for (double bits = 4;; bits = std::min(bits + 4, 2 * size_bits + 4)) {
    const auto trial = [&]<class K>(const K& large,
                                    const SparseMatrix<K>& lifted) -> std::optional<std::optional<Element>> {
      std::optional<typename K::Element> value;
      if (!try_determinant(large, lifted, random, job, value)) return std::nullopt;
      if constexpr (std::same_as<K, F>) {
        return std::make_optional(value);
      } else {
        if (value && large.ring().length(*value) > 1)
          throw CheckFailed("a determinant lies outside its field");
        return std::make_optional(value ? std::optional(large.ring().coefficient(*value, 0)) : std::nullopt);
      }
    };
    const auto outcome = in_large_field(field, a, bits, random, job, trial);
    if (!outcome) return std::nullopt;
    if (*outcome) return *outcome;
  }
}

// For generic diagonal D and E, the matrix D A^T E A has as many distinct nonzero eigenvalues as A has
// rank, in any characteristic. The discriminant and the projections that must not vanish have degree
// below 4 (n + 1)^2 in all, which bounds the chance that a trial falls short (Schwartz and Zippel).
template <Field F>
std::optional<size_t> Wiedemann<F>::rank(const SparseMatrix<F>& a, Random& random) const {
  const size_t full = std::min(a.rows(), a.columns);
  const double risk_bits = std::log2(8.0) + 2 * std::log2(static_cast<double>(full + 1));
  const auto trials = [&]<class K>(const K& large, const SparseMatrix<K>& lifted) -> std::optional<size_t> {
    const SparseMatrix<K> transpose = lifted.transposed();
    size_t best = 0;
    for (double evidence = 0; evidence < kErrorBits && best < full;
         evidence += log2_of(large.size()) - risk_bits) {
      const SparseMatrix<K> d = random_diagonal(large, a.columns, random),
                            e = random_diagonal(large, a.rows(), random);
      Krylov<K> krylov(large, {&lifted, &e, &transpose, &d}, job);
      Vector<K> v = random_vector(large, a.columns, random);
      krylov.apply(v);  // into the image, whose dimension bounds the degree
      const auto f = krylov.project(std::move(v), full, random);
      if (!f) return std::nullopt;
      best = std::max(best, krylov.ring().length(*f) - 1);
    }
    return best;
  };
  // Over F2 a whole word costs no more than a part of one.
  const double bits = std::max(risk_bits + kRankSpareBits, std::same_as<F, BinaryField> ? 63.0 : 0.0);
  return in_large_field(field, a, bits, random, job, trials);
}

#define CRIBLE_INSTANTIATE(F) template struct Wiedemann<F>;
CRIBLE_EACH_FINITE_FIELD(CRIBLE_INSTANTIATE)

}  // namespace crible
