// Elimination by halves of the columns: eliminate the left half, bring the right half up to date by a
// triangular solve and a product, and eliminate what is left of it. Columns never move, so the pivots
// are the leftmost ones, and the cost falls with the rank.
#include "matrix/dense/elimination.hpp"

#include <fmt/core.h>

#include <numeric>

#include "crible/error.hpp"
#include "extension/extension_field.hpp"
#include "matrix/block_f2.hpp"
#include "matrix/dense/product.hpp"

namespace crible::dense {
namespace {

template <Field F>
class Eliminator {
 public:
  Eliminator(const F& field, Out<F> a, const Job& job) : field_(field), a_(a), job_(job) {}

  Elimination run() && {
    eliminate(0, a_.width);
    return std::move(result_);
  }

 private:
  // In units: the width that is eliminated directly, and the width that is first copied together,
  // since the narrow levels pass over every row many times.
  static constexpr size_t kLeaf = kIsBinary<F> ? 1 : 8, kCompact = kIsBinary<F> ? 8 : 32;
  static constexpr size_t kReportFrom = kInWords<F> ? 1024 : 64;

  size_t rank() const { return result_.pivots.size(); }

  void swap_rows(size_t i, size_t j) {
    if (i == j) return;
    std::swap_ranges(a_[i], a_[i] + a_.width, a_[j]);
    result_.swaps.emplace_back(i, j);
  }

  // The units from `begin` up to `end`, in the rows that have no pivot yet.
  void eliminate(size_t begin, size_t end) {
    const size_t top = rank(), height = a_.rows - top, width = end - begin;
    if (height == 0 || width == 0) return;
    poll(job_);
    if (width <= kLeaf) return leaf(begin, end);
    if (kInWords<F> && width <= kCompact && a_.width > 4 * kCompact) return compact(begin, end);
    const size_t grain = width > kCompact ? kCompact : kLeaf;
    const size_t middle = begin + (width + grain) / (2 * grain) * grain, origin = begin * kPerUnit<F>;
    eliminate(begin, middle);
    if (const size_t found = rank() - top; found != 0) {
      In<F> lower = a_.part(top, begin, height, units_for<F>(found));
      DenseMatrix<F> gathered;
      if (result_.pivots.back() != origin + found - 1) {
        gathered = select_columns<F>(a_.part(top, begin, height, middle - begin),
                                     std::span(result_.pivots).subspan(top), origin, job_);
        lower = gathered.block();
      }
      const Out<F> right = a_.part(top, middle, height, end - middle);
      Triangular<F>{field_, job_}.solve_lower(lower, right.strip(0, found));
      Product<F>{field_, job_}.subtract(right.strip(found, height - found),
                                        lower.strip(found, height - found), right.strip(0, found));
      report(middle);
    }
    eliminate(middle, end);
  }

  void report(size_t units) const {
    if (!job_.wants_progress() || std::min(a_.rows, a_.width * kPerUnit<F>) < kReportFrom) return;
    const double done = std::max(static_cast<double>(units) / static_cast<double>(a_.width),
                                 static_cast<double>(rank()) / static_cast<double>(a_.rows));
    job_.report({"dense elimination", fmt::format("{} pivots", rank()), done * done * (3 - 2 * done)});
  }

  void compact(size_t begin, size_t end) {
    const size_t top = rank();
    const Out<F> place = a_.part(top, begin, a_.rows - top, end - begin);
    DenseMatrix<F> panel(place.rows, place.width * kPerUnit<F>);
    copy<F>(panel.block(), place, job_);
    const Elimination inner = Eliminator(field_, panel.block(), job_).run();
    for (const auto& [i, j] : inner.swaps) swap_rows(top + i, top + j);
    for (const size_t pivot : inner.pivots) result_.pivots.push_back(begin * kPerUnit<F> + pivot);
    copy<F>(place, panel.block(), job_);
  }

  // Column by column, each entry by one dot product.
  void leaf(size_t begin, size_t end) {
    const std::conditional_t<kInWords<F>, F, const F&> field = field_;
    const Out<F> a = a_.strip(rank(), a_.rows - rank());
    const size_t top = rank();
    size_t pivots[kLeaf], found = 0;
    typename F::Element above[kLeaf];
    for (size_t j = begin; j < end; ++j) {
      const auto update = [&](size_t i, size_t terms) {
        typename F::Sum sum{};
        for (size_t s = 0; s < terms; ++s) field.accumulate(sum, a[i][pivots[s]], above[s]);
        a[i][j] = field.sub(a[i][j], field.reduce(sum));
      };
      for (size_t i = 0; i < found; ++i) {
        update(i, i);
        above[i] = a[i][j];
      }
      if (found != 0)
        for_rows(job_, a.rows - found, kUnitCost<F>, [&](size_t i) { update(found + i, found); });
      size_t row = found;
      while (row < a.rows && is_zero(a[row][j])) ++row;
      if (row == a.rows) continue;
      swap_rows(top + found, top + row);
      const auto inverse = field.inv(a[found][j]);
      pivots[found++] = j;
      result_.pivots.push_back(j);
      for_rows(job_, a.rows - found, kUnitCost<F>,
               [&](size_t i) { a[found + i][j] = field.mul(a[found + i][j], inverse); });
    }
  }

  const F& field_;
  Out<F> a_;
  const Job& job_;
  Elimination result_;
};

// Words in echelon form, each filed under its lowest bit.
struct WordBasis {
  Square64 words;
  u64 pivots = 0;

  u64 remainder(u64 word) const {
    while ((word & pivots) != 0) word ^= words.rows[std::countr_zero(word & pivots)];
    return word;
  }
  /// The words that `word` is the sum of, if it is one.
  u64 coordinates(u64 word) const {
    u64 used = 0;
    while ((word & pivots) != 0) {
      const int bit = std::countr_zero(word & pivots);
      used |= u64{1} << bit;
      word ^= words.rows[bit];
    }
    return used;
  }
  /// Either of those linear maps, by tables.
  RowMultiplier<8> tabulated(u64 (WordBasis::*map)(u64) const) const {
    Square64 matrix;
    for (size_t i = 0; i < 64; ++i) matrix.rows[i] = (this->*map)(u64{1} << i);
    return RowMultiplier<8>(matrix);
  }
};

// One word wide: brings rows that span the rest to the top, eliminates among those, and finds the
// multipliers of all the others by table.
template <>
void Eliminator<BinaryField>::leaf(size_t begin, size_t /*end*/) {
  const size_t top = rank();
  const auto word = [a = a_, begin](size_t i) -> u64& { return a[i][begin]; };
  WordBasis span;
  std::optional<RowMultiplier<8>> known_remainder;
  size_t bottom = top;
  for (size_t i = top, misses = 0; i < a_.rows && bottom < top + 64; ++i) {
    if (word(i) == 0 || (known_remainder && (*known_remainder)(word(i)) == 0)) continue;
    if (const u64 rest = span.remainder(word(i)); rest != 0) {
      span.words.rows[std::countr_zero(rest)] = rest;
      span.pivots |= rest & -rest;
      swap_rows(bottom++, i);
    } else if (++misses % 128 == 0) {
      known_remainder = span.tabulated(&WordBasis::remainder);
    }
  }
  for (u64 left = span.pivots; left != 0; left &= left - 1) {
    const int bit = std::countr_zero(left);
    size_t row = rank();
    while (!test_bit(word(row), bit)) ++row;
    swap_rows(rank(), row);
    const u64 pivot_row = span.words.rows[bit] = word(rank()) >> bit << bit;
    result_.pivots.push_back(64 * begin + bit);
    for (size_t i = rank(); i < bottom; ++i) word(i) ^= pivot_row & (pivot_row - 1) & -(word(i) >> bit & 1);
  }
  if (bottom == top || bottom == a_.rows) return;
  const RowMultiplier<8> multipliers = span.tabulated(&WordBasis::coordinates);
  for (size_t i = bottom, end = a_.rows; i < end; ++i) word(i) = multipliers(word(i));
}

}  // namespace

std::vector<size_t> Elimination::row_order(size_t rows) const {
  std::vector<size_t> order(rows);
  std::iota(order.begin(), order.end(), 0);
  for (const auto& [i, j] : swaps) std::swap(order[i], order[j]);
  return order;
}

template <Field F>
Elimination eliminate(const F& field, DenseMatrix<F>& a, const Job& job) {
  poll(job);
  if (a.rows() == 0 || a.columns() == 0) return {};
  Random random(job.seed(), a.columns());
  const size_t n = a.columns(), trials = trials_for(field, 8);
  const DenseMatrix<F> x = random_matrix(field, trials, n, random), expected = images(field, a, x, job);

  Elimination result = Eliminator<F>(field, a.block(), job).run();

  // P A x = L (E x), with E x spread out to meet the columns of L.
  const std::vector<size_t> order = result.row_order(a.rows());
  DenseMatrix<F> spread(trials, n);
  for_rows(job.nested(), a.rows(), trials * units_for<F>(n) * kUnitCost<F>, [&](size_t i) {
    const size_t pivot = i < result.pivots.size() ? result.pivots[i] : n;
    for (size_t t = 0; t < trials; ++t) {
      const auto own = row_dot(field, a.row(i), x.row(t), pivot, n);
      if (field.add(own, row_dot(field, a.row(i), spread.row(t), 0, pivot)) != expected.get(t, order[i]) ||
          (pivot < n && is_zero(a.get(i, pivot))))
        throw CheckFailed("the triangular factors do not multiply back to the matrix");
      if (pivot < n) spread.set(t, pivot, own);
    }
  });
  return result;
}

#define CRIBLE_INSTANTIATE(F) template Elimination eliminate(const F&, DenseMatrix<F>&, const Job&);
CRIBLE_EACH_FINITE_FIELD(CRIBLE_INSTANTIATE)

}  // namespace crible::dense
