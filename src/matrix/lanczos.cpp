// Montgomery's block Lanczos, on the symmetric A = M M^T.
//
// From V_0 = A Y for a random block Y, a three-term recurrence builds blocks V_i that are orthogonal
// under A, and with them X such that A X = A Y. It ends at a block V_m with V_m^T A V_m = 0. The 128
// vectors X - Y and V_m then span the dependencies, and a small elimination finds them.
#include "matrix/lanczos.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "core/parallel.hpp"
#include "core/random.hpp"
#include "matrix/block_f2.hpp"
#include "matrix/product_f2.hpp"

namespace crible {
namespace {

using Block = std::vector<u64>;

struct Selection {
  u64 columns = ~u64{0};  // S: the columns of V that join the basis
  Square64 inverse;       // S (S^T V^T A V S)^-1 S^T
};

// The largest invertible part of `gram`, which must hold the columns that were left out last time.
std::optional<Selection> select_columns(Square64 gram, u64 previous) {
  std::array<unsigned, 64> order{};
  size_t placed = 0;
  for (const u64 group : {~previous, previous}) {
    for (u64 rest = group; rest != 0; rest &= rest - 1) order[placed++] = std::countr_zero(rest);
  }
  Selection result{0, Square64::identity()};
  auto& left = gram.rows;
  auto& right = result.inverse.rows;
  const auto pivot_on = [&](const std::array<u64, 64>& side, size_t step) {
    const unsigned c = order[step];
    const auto* found =
        std::find_if(order.begin() + step, order.end(), [&](unsigned r) { return (side[r] >> c) & 1; });
    if (found == order.end()) return false;
    std::swap(left[c], left[*found]);
    std::swap(right[c], right[*found]);
    const u64 pivot_left = left[c], pivot_right = right[c];
    for (size_t r = 0; r < 64; ++r) {
      const u64 hit = -((side[r] >> c) & 1);
      left[r] ^= pivot_left & hit;
      right[r] ^= pivot_right & hit;
    }
    left[c] = pivot_left;
    right[c] = pivot_right;
    return true;
  };
  for (size_t step = 0; step < 64; ++step) {
    if (pivot_on(left, step)) {
      result.columns |= u64{1} << order[step];
    } else if (pivot_on(right, step)) {
      left[order[step]] = right[order[step]] = 0;
    } else {
      return std::nullopt;
    }
  }
  if ((result.columns | previous) != ~u64{0}) return std::nullopt;
  return result;
}

class Iteration {
 public:
  Iteration(SparseF2 columns, const Job& job)
      : rows_(columns.transposed(), job.threads()),
        columns_(std::move(columns), job.threads()),
        job_(job),
        image_(columns_.rows()),
        product_(rows_.rows()),
        x_(rows_.rows()),
        v_{x_, x_, x_} {
    Random random(job.seed());
    for (u64& word : x_) word = random.next();
    apply(x_);
    start_ = v_[0] = product_;
  }

  // Runs to the end. False if the job stopped.
  bool run() {
    const size_t expected = std::min(rows_.rows(), columns_.rows()) / 63 + 1;
    const double began = job_.seconds();
    for (size_t i = 0; i < 2 * expected + 8 && step(i); ++i) {
      if (job_.stopped()) return false;
      if (job_.wants_progress() && i % 32 == 31 && i < expected) {
        const double done = static_cast<double>(i + 1) / static_cast<double>(expected);
        job_.report({"lanczos", fmt::format("{} x {} matrix", rows_.rows(), columns_.rows()), done,
                     (job_.seconds() - began) * (1 - done) / done});
      }
    }
    return true;
  }

  const Block& solution() const { return x_; }
  const Block& last_block() const { return v_[0]; }

 private:
  // product_ = A in.
  void apply(const Block& in) {
    columns_(in.data(), image_.data());
    rows_(image_.data(), product_.data());
  }

  // Calls body(part, begin, end) for each thread's part of the rows.
  template <class Body>
  void share_rows(Body&& body) const {
    const unsigned parts = rows_.threads();
    parallel_for(job_.threads(), parts,
                 [&](size_t t) { body(t, x_.size() * t / parts, x_.size() * (t + 1) / parts); });
  }

  bool step(size_t i) {
    apply(v_[0]);
    std::vector<std::array<Square64, 2>> parts(rows_.threads());
    share_rows([&](size_t t, size_t begin, size_t end) {
      const std::span<const u64> v(v_[0].data() + begin, end - begin),
          av(product_.data() + begin, end - begin);
      parts[t] = {inner_product(v, av), inner_product(av, av)};
    });
    Square64 vav, vaav;
    for (const auto& part : parts) {
      vav = vav + part[0];
      vaav = vaav + part[1];
    }
    if (vav == Square64{}) return false;
    const auto chosen = select_columns(vav, chosen_.columns);
    if (!chosen) return false;  // near the end this still leaves most dependencies

    const u64 mask = chosen->columns;
    const Square64 mixed = vaav.masked(mask) + vav;
    const Square64 d = Square64::identity() + chosen->inverse * mixed;
    const Square64 e = chosen_.inverse * vav.masked(mask);
    const Square64 f = next_f_.masked(mask);
    next_f_ = chosen_.inverse * (Square64::identity() + vav * chosen->inverse) * mixed;
    chosen_ = *chosen;

    // V_0^T V_i obeys the recurrence too, once A V_i is orthogonal to V_0.
    if (i < 4) overlap_[0] = inner_product(start_, v_[0]);
    const RowMultiplier<8> to_x(chosen->inverse * overlap_[0].transposed()), by_d(d), by_e(e), by_f(f);
    overlap_ = {overlap_[0] * d + overlap_[1] * e + overlap_[2] * f, overlap_[0], overlap_[1]};

    share_rows([&](size_t /*part*/, size_t begin, size_t end) {
      for (size_t r = begin; r < end; ++r) v_[2][r] = (product_[r] & mask) ^ by_f(v_[2][r]);
      for (size_t r = begin; r < end; ++r) v_[2][r] ^= by_e(v_[1][r]);
      for (size_t r = begin; r < end; ++r) {
        const u64 v = v_[0][r];
        v_[2][r] ^= by_d(v);
        x_[r] ^= to_x(v);
      }
    });
    std::rotate(v_.begin(), v_.begin() + 2, v_.end());
    return true;
  }

  ProductF2 rows_, columns_;
  const Job& job_;
  Block image_, product_, x_, start_;
  std::array<Block, 3> v_;           // V_i, V_i-1, V_i-2
  std::array<Square64, 3> overlap_;  // V_0^T times each of them
  Selection chosen_;                 // of the step before
  Square64 next_f_;
};

// Vectors over F2 that each carry an image: `image_words` words of it, then the vector itself.
class TaggedVectors {
 public:
  TaggedVectors(size_t count, size_t image_bits, size_t vector_bits)
      : count_(count),
        bits_(vector_bits),
        image_words_((image_bits + 63) / 64),
        width_(image_words_ + (vector_bits + 63) / 64),
        words_(count * width_) {}

  u64* image(size_t i) { return words_.data() + i * width_; }
  u64* vector(size_t i) { return image(i) + image_words_; }

  // Independent combinations whose image is zero. The vectors from `first_uniform` on are uniform.
  Dependencies kernel(size_t first_uniform) {
    Dependencies result{Block(bits_)};
    for (size_t i = 0; i < count_ && result.count < 64; ++i) {
      const u64* const row = image(i);
      const size_t word = std::find_if(row, row + width_, [](u64 w) { return w != 0; }) - row;
      result.uniform += i >= first_uniform && word >= image_words_;
      if (word == width_) continue;
      const u64 pivot = row[word] & -row[word];
      for (size_t j = i + 1; j < count_; ++j) {
        u64* const other = image(j);
        if ((other[word] & pivot) == 0) continue;
        for (size_t w = word, end = width_; w < end; ++w) other[w] ^= row[w];
      }
      if (word < image_words_) continue;
      for (size_t r = 0; r < bits_; ++r)
        result.rows[r] |= ((vector(i)[r / 64] >> (r % 64)) & 1) << result.count;
      ++result.count;
    }
    return result;
  }

 private:
  size_t count_, bits_, image_words_, width_;
  std::vector<u64> words_;
};

// Writes vector k of `block` to target(k) as packed bits.
template <class Target>
void unpack(const Block& block, Target&& target) {
  for (size_t word = 0; word * 64 < block.size(); ++word) {
    Square64 tile;
    std::copy_n(&block[word * 64], std::min<size_t>(64, block.size() - word * 64), tile.rows.begin());
    tile = tile.transposed();
    for (size_t k = 0; k < 64; ++k) target(k)[word] = tile.rows[k];
  }
}

}  // namespace

Dependencies block_lanczos(const SparseF2& matrix, const Job& job, size_t postponed) {
  // Sorted by weight, neighbouring loops have the same length and the branch predictor follows.
  const std::vector<u32> row_order = matrix.rows_by_weight();
  const SparseF2 all_columns = matrix.select_rows(row_order).transposed();
  std::vector<u32> kept = all_columns.rows_by_weight();
  kept.resize(kept.size() - std::min(postponed, kept.size()));
  std::erase_if(kept, [&](u32 column) { return all_columns.row(column).empty(); });

  Iteration iteration(all_columns.select_rows(kept), job);
  if (!iteration.run()) return {};

  TaggedVectors candidates(128, matrix.columns(), matrix.rows());
  Block image(matrix.columns()), unsorted(matrix.rows());
  for (const size_t first : {0, 64}) {
    const Block& block = first == 0 ? iteration.last_block() : iteration.solution();
    all_columns.multiply(block.data(), image.data(), 0, image.size());
    for (size_t i = 0; i < block.size(); ++i) unsorted[row_order[i]] = block[i];
    unpack(image, [&](size_t k) { return candidates.image(first + k); });
    unpack(unsorted, [&](size_t k) { return candidates.vector(first + k); });
  }
  return candidates.kernel(64);
}

Dependencies eliminate(const SparseF2& matrix) {
  TaggedVectors rows(matrix.rows(), matrix.columns(), matrix.rows());
  for (size_t i = 0; i < matrix.rows(); ++i) {
    // Pivots are taken from the last column down: in a sieve's matrix those are the lightest.
    for (const u32 column : matrix.row(i)) {
      const size_t bit = matrix.columns() - 1 - column;
      rows.image(i)[bit / 64] |= u64{1} << (bit % 64);
    }
    rows.vector(i)[i / 64] |= u64{1} << (i % 64);
  }
  return rows.kernel(matrix.rows());
}

}  // namespace crible
