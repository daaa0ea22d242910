// The shortest recurrence of a sequence of scalars or of vectors.
//
// For vectors, the recurrence found so far is applied to the next coordinate, and multiplied by the
// recurrence of what is left. That gives the shortest one whenever it has twice its order in terms.
// Otherwise the order is found by bisection, each step of which solves a block Hankel system.
#include "core/memory.hpp"
#include "crible/recurrence.hpp"
#include "linear/matrix_data.hpp"
#include "linear/rational_recurrence.hpp"

namespace crible {
namespace {

template <Field F>
std::optional<Recurrence<Polynomials<F>>> checked_recurrence(const Polynomials<F>& ring,
                                                             const Vector<F>& terms, bool with_profile,
                                                             const Job& job) {
  if constexpr (std::same_as<F, Rationals>) {
    return rational_recurrence(terms, with_profile, job);
  } else {
    auto found = shortest_recurrence(ring, terms, job);
    if (found && !residual(ring, found->polynomial, terms).empty())
      throw CheckFailed("the terms do not obey the recurrence found");
    return found;
  }
}

template <Field F>
class VectorSequence {
 public:
  VectorSequence(const F& field, const Matrix& terms, const Job& job)
      : field_(field), job_(job), length_(terms.rows()), coordinates_(terms.columns()) {
    require_memory(static_cast<double>(length_) * static_cast<double>(terms.columns()) * element_bytes(field),
                   "the sequence");
    const Matrix by_coordinate = terms.transposed();
    for (size_t j = 0; j < coordinates_.size(); ++j) load_row<F>(by_coordinate.data(), j, coordinates_[j]);
  }

  std::optional<ShortestRecurrence> shortest() const {
    const Polynomials<F> ring(field_, job_.isa());
    auto f = monomial(ring, 0);
    for (const Vector<F>& coordinate : coordinates_) {
      if (job_.stopped()) return std::nullopt;
      Vector<F> rest = ring.coefficients(residual(ring, f, coordinate));
      if (rest.empty()) continue;
      rest.resize(length_ - (ring.length(f) - 1));
      const auto factor = checked_recurrence(ring, rest, false, job_);
      if (!factor) return std::nullopt;
      f = ring.mul(f, factor->polynomial);
    }
    if (2 * (ring.length(f) - 1) > length_) return by_bisection(ring.coefficients(f));
    return ShortestRecurrence{{to_scalars(field_, ring.coefficients(f))}};
  }

 private:
  // One equation for each coordinate and each place where a recurrence of this order applies.
  DenseMatrix<F> hankel(size_t order) const {
    const size_t rows = coordinates_.size() * (length_ - order);
    require_memory(2 * DenseMatrix<F>::bytes_for(static_cast<double>(rows), static_cast<double>(order)),
                   "the system for a sequence with so few terms");
    DenseMatrix<F> a(rows, order);
    for (size_t i = 0; i < rows; ++i) {
      const auto* terms = &coordinates_[i / (length_ - order)][i % (length_ - order)];
      for (size_t j = 0; j < order; ++j) a.set(i, j, terms[j]);
    }
    return a;
  }

  std::optional<ShortestRecurrence> by_bisection(Vector<F> best) const {
    DenseSolver<F> solver{field_, job_};
    for (size_t least = length_ / 2 + 1; least < best.size() - 1;) {
      const size_t order = (least + best.size() - 1) / 2;
      Vector<F> right;
      for (const Vector<F>& coordinate : coordinates_) {
        for (size_t i = order; i < length_; ++i) right.push_back(field_.neg(coordinate[i]));
      }
      auto solution = solver.solve(hankel(order), right);
      if (!solution) return std::nullopt;
      if (solution->exists) {
        best = std::move(solution->values);
        best.push_back(field_.one());
      } else {
        least = order + 1;
      }
    }
    const auto rank = solver.rank(hankel(best.size() - 1));
    if (!rank) return std::nullopt;
    return ShortestRecurrence{{to_scalars(field_, best)}, *rank == best.size() - 1};
  }

  const F& field_;
  const Job& job_;
  size_t length_;
  std::vector<Vector<F>> coordinates_;
};

}  // namespace

Outcome<ShortestRecurrence> find_recurrence(const ExactField& field, const std::vector<Scalar>& terms,
                                            const RecurrenceOptions& options, const Context& context) {
  const Job job(context);
  return visit_field(field, [&]<class F>(const F& typed) {
    const Polynomials<F> ring(typed, job.isa());
    return outcome_of(checked_recurrence(ring, to_elements(typed, terms), options.profile, job),
                      [&](auto found) {
                        if (!options.profile) found.profile = std::vector<size_t>();
                        return ShortestRecurrence{{to_scalars(typed, ring.coefficients(found.polynomial))},
                                                  2 * (ring.length(found.polynomial) - 1) <= terms.size(),
                                                  std::move(found.profile)};
                      });
  });
}

Outcome<ShortestRecurrence> find_recurrence(const Matrix& terms, const Context& context) {
  const Job job(context);
  return visit_field(terms.field(), [&]<class F>(const F& typed) {
    return outcome_of(VectorSequence<F>(typed, terms, job).shortest(),
                      [](ShortestRecurrence found) { return found; });
  });
}

}  // namespace crible
