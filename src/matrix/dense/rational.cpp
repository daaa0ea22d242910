// Over Q: clear the denominators and work modulo primes. A prime may be unlucky, and make columns look
// dependent that are not; so what it suggests is proven over the integers, or the next prime is tried.
#include <fmt/core.h>

#include <atomic>

#include "arith/product_tree.hpp"
#include "crible/error.hpp"
#include "field/remainders.hpp"
#include "matrix/dense/elimination.hpp"
#include "matrix/dense/lifting.hpp"
#include "matrix/dense/methods.hpp"

namespace crible::dense {
namespace {

/// Each row, times the least common denominator of its entries.
struct ClearedRows {
  IntegerMatrix matrix;
  std::vector<Integer> denominators;

  ClearedRows(const DenseMatrix<Rationals>& a, const Job& job)
      : matrix(a.rows(), a.columns()), denominators(a.rows()) {
    for_rows(job, a.rows(), a.columns() * kUnitCost<Rationals>, [&](size_t i) {
      Cleared row = clear_denominators({a.row(i), a.columns()});
      std::ranges::move(row.numerators, matrix.row(i));
      denominators[i] = std::move(row.denominator);
    });
  }
};

IntegerMatrix submatrix(const IntegerMatrix& a, std::span<const size_t> rows, std::span<const size_t> columns,
                        const Job& job) {
  IntegerMatrix result(rows.size(), columns.size());
  for_rows(job, rows.size(), 64 * columns.size(), [&](size_t i) {
    for (size_t j = 0; j < columns.size(); ++j) result.set(i, j, a.row(rows[i])[columns[j]]);
  });
  return result;
}

struct Relations {
  std::vector<size_t> pivots, free;
  Fractions weights;

  // Whether each free column is the stated sum of earlier pivots, given that it is so in the pivot rows.
  bool hold(const IntegerMatrix& a, std::span<const size_t> other_rows, const Job& job) const {
    for (size_t i = 0; i < pivots.size(); ++i) {
      for (size_t j = 0; j < free.size() && free[j] < pivots[i]; ++j) {
        if (weights.numerators.row(i)[j].sign() != 0) return false;
      }
    }
    std::atomic<bool> all = true;
    const size_t cost = pivots.size() * (16 + weights.denominator.bits() / 8);
    for_rows(job, other_rows.size() * free.size(), cost, [&](size_t entry) {
      if (!all) return;
      const Integer* const row = a.row(other_rows[entry / free.size()]);
      const size_t j = entry % free.size();
      Integer sum = row[free[j]] * weights.denominator;
      for (size_t i = 0; i < pivots.size(); ++i)
        mpz_submul(sum.mpz(), row[pivots[i]].mpz(), weights.numerators.row(i)[j].mpz());
      if (sum.sign() != 0) all = false;
    });
    return all;
  }

  // Substitutes a random combination of them, modulo a prime that the lifting did not use.
  void check(const IntegerMatrix& a, const Job& job) const {
    const WordField field((u64{1} << 61) - 1);
    Random random(job.seed());
    const auto x = random_matrix(field, 1, free.size(), random);
    const auto y = images(field, reduced(weights.numerators, field, job), x, job);
    const u64 scale = field.from_integer(-weights.denominator);
    DenseMatrix<WordField> v(1, a.columns());
    for (size_t j = 0; j < free.size(); ++j) v.set(0, free[j], field.mul(scale, x.get(0, j)));
    for (size_t i = 0; i < pivots.size(); ++i) v.set(0, pivots[i], y.get(0, i));
    if (images(field, reduced(a, field, job), v, job) != DenseMatrix<WordField>(1, a.rows()))
      throw CheckFailed("the lifted solution does not satisfy the system");
  }
};

// Pivots modulo p are independent over Q too. They are the leftmost such columns, and all of them, if
// the other columns depend on the pivots before them. That needs no proof past the last pivot when
// every row has one, nor past the columns that were asked for; the list of relations covers the rest.
Relations find_relations(const IntegerMatrix& a, Wanted wanted, const Job& job) {
  for (DescendingPrimes primes(kSparePrime);;) {
    const WordField p(primes.next());
    DenseMatrix<WordField> image = reduced(a, p, job);
    const Elimination elimination = eliminate(p, image, job);
    Relations result{elimination.pivots};
    const size_t rank = result.pivots.size();
    const std::vector<size_t> asked = wanted.among(result.pivots, a.columns());
    size_t end = rank < a.rows() ? a.columns() : rank == 0 ? 0 : result.pivots.back();
    if (!asked.empty()) end = asked.size() == wanted.count ? asked.back() : end;
    result.free = Wanted{}.among(result.pivots, end);
    for (const size_t j : asked) {
      if (j >= end) result.free.push_back(j);
    }
    const std::vector<size_t> order = elimination.row_order(a.rows());
    const auto rows = std::span(order).first(rank);
    result.weights = solve_by_lifting(submatrix(a, rows, result.pivots, job),
                                      submatrix(a, rows, result.free, job), p, job);
    if (!result.hold(a, std::span(order).subspan(rank), job)) continue;
    if (!result.free.empty()) result.check(a, job);
    return result;
  }
}

/// Calls take(field, image(field, job)) for one prime after another, while bits_left() is positive.
template <class BitsLeft, class Image, class Take>
void for_primes(const Job& job, const BitsLeft& bits_left, const Image& image, const Take& take) {
  DescendingPrimes primes(kSparePrime);
  double done = 0;
  for (double left = bits_left(); left > 0; left = bits_left()) {
    poll(job);
    if (job.wants_progress())
      job.report({"Chinese remainders", fmt::format("{:.0f} bits", done), done / (done + left)});
    std::vector<WordField> fields;
    for (; left > 0 && fields.size() < job.threads(); left -= 50, done += 50)
      fields.emplace_back(primes.next());
    std::vector<std::vector<u64>> results(fields.size());
    const Job inner = fields.size() == 1 && job.threads() > 1 ? job : job.nested();
    parallel_for(job.threads(), fields.size(),
                 [&](size_t i) { results[i] = image(fields[i], inner.reseeded(fields[i].modulus())); });
    for (size_t i = 0; i < fields.size(); ++i) take(fields[i], results[i]);
  }
}

// log2 of Hadamard's bound, by rows or by columns, with room for rounding.
double hadamard_bits(const IntegerMatrix& a, const Job& job) {
  const size_t n = a.rows();
  std::vector<Integer> squares(2 * n);
  for_rows(job, 2 * n, n * kUnitCost<BigField>, [&](size_t line) {
    for (size_t k = 0; k < n; ++k) {
      const Integer& entry = line < n ? a.row(line)[k] : a.row(k)[line - n];
      BigField::accumulate(squares[line], entry, entry);
    }
  });
  double bits[2] = {1, 1};
  for (size_t line = 0; line < 2 * n; ++line) bits[line / n] += log2_of(squares[line] + 1) / 2;
  return std::min(bits[0], bits[1]);
}

/// From this size, lifting one solution costs less than the primes that it saves.
constexpr size_t kDivisorFrom = 24;

}  // namespace

Dependencies<Rationals> Methods<Rationals>::dependencies(DenseMatrix<Rationals> a, Wanted wanted) const {
  const IntegerMatrix integers = ClearedRows(std::exchange(a, {}), job).matrix;
  const Relations found = find_relations(integers, wanted, job);
  Dependencies<Rationals> result{found.pivots, wanted.among(found.pivots, integers.columns())};
  const size_t columns = result.free.size(), skipped = found.free.size() - columns;
  result.weights = DenseMatrix<Rationals>(found.pivots.size(), columns);
  for_rows(job, found.pivots.size() * columns, 64 + 8 * found.weights.denominator.bits(), [&](size_t entry) {
    const size_t i = entry / columns, j = entry % columns;
    result.weights.set(i, j, {found.weights.numerators.get(i, skipped + j), found.weights.denominator});
  });
  return result;
}

size_t Methods<Rationals>::rank(DenseMatrix<Rationals> a) const {
  IntegerMatrix integers = ClearedRows(std::exchange(a, {}), job).matrix;
  if (integers.columns() > integers.rows()) {
    // The transpose has fewer dependencies to prove.
    IntegerMatrix tall(integers.columns(), integers.rows());
    for_rows(job, tall.rows(), 16 * tall.columns(), [&](size_t i) {
      for (size_t j = 0; j < tall.columns(); ++j) tall.set(i, j, std::move(integers.row(j)[i]));
    });
    integers = std::move(tall);
  }
  return find_relations(integers, {}, job).pivots.size();
}

// By Cramer's rule the denominator of a solution divides the determinant, and for a random right-hand
// side it is most of it. Remainders find the cofactor, up to Hadamard's bound.
Rational Methods<Rationals>::determinant(DenseMatrix<Rationals> a) const {
  const ClearedRows cleared(std::exchange(a, {}), job);
  const IntegerMatrix& integers = cleared.matrix;
  const size_t n = integers.rows();
  Integer divisor = 1;
  if (n >= kDivisorFrom + longest_bits(integers) / 64) {
    IntegerMatrix system(n, n + 1);
    copy<BigField>(system.block(), integers.block(), job);
    Random random(job.seed());
    for (size_t i = 0; i < n; ++i) system.set(i, n, random.below(256));
    const Relations found = find_relations(system, {.count = 1}, job);
    if (found.free[0] < n) return 0;
    divisor = found.weights.denominator;
  }
  const double bits = hadamard_bits(integers, job) - log2_of(divisor) + 1;
  ChineseRemainders cofactor(1);
  for_primes(
      job, [&] { return bits - log2_of(cofactor.modulus()); },
      [&](const WordField& p, const Job& inner) {
        return std::vector{Methods<WordField>{p, inner}.determinant(reduced(integers, p, inner))};
      },
      [&](const WordField& p, const std::vector<u64>& image) {
        if (const u64 d = p.from_integer(divisor); d != 0)
          cofactor.add(p, std::vector{p.mul(image[0], p.inv(d))});
      });
  return {cofactor.values()[0] * divisor, product(cleared.denominators)};
}

// With B = d A over the integers, a prime can only lower the degree, so the highest degree seen is
// kept. Then f(B) vanishes modulo every prime, and so outright once their product exceeds the sum of
// the |f_i| r^i, where r bounds a norm of B.
Vector<Rationals> Methods<Rationals>::minimal_polynomial(const DenseMatrix<Rationals>& a) const {
  const size_t n = a.rows();
  ClearedRows cleared(a, job);
  Integer d = 1, squares, widest;
  for (const Integer& denominator : cleared.denominators) {
    poll(job);
    mpz_lcm(d.mpz(), d.mpz(), denominator.mpz());
  }
  for (size_t i = 0; i < n; ++i) {
    poll(job);
    const Integer scale = d / cleared.denominators[i];
    Integer sum;
    for (Integer& entry : std::span(cleared.matrix.row(i), n)) {
      sum += abs(entry *= scale);
      BigField::accumulate(squares, entry, entry);
    }
    widest = std::max(widest, sum);
  }
  const double norm_bits = log2_of(std::min(widest, isqrt(squares)) + 1);

  ChineseRemainders f(0);
  const auto bits_left = [&] {
    if (f.values().empty()) return 1.0;
    double largest = 0;
    for (size_t i = 0; i < f.values().size(); ++i)
      largest =
          std::max(largest, static_cast<double>(f.values()[i].bits()) + static_cast<double>(i) * norm_bits);
    return largest + std::log2(n + 1) + 1 - log2_of(f.modulus());
  };
  for_primes(
      job, bits_left,
      [&](const WordField& p, const Job& inner) {
        return Methods<WordField>{p, inner}.minimal_polynomial(reduced(cleared.matrix, p, inner));
      },
      [&](const WordField& p, const std::vector<u64>& image) {
        if (image.size() > f.values().size()) f = ChineseRemainders(image.size());
        if (image.size() == f.values().size()) f.add(p, image);
      });

  Vector<Rationals> result(f.values().size());
  Integer power = 1;
  for (size_t i = result.size(); i-- > 0; power *= d) {
    poll(job);
    result[i] = {f.values()[i], power};
  }
  return result;
}

}  // namespace crible::dense
