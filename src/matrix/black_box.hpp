// A sparse matrix as the iterative methods see it: something that multiplies vectors, or blocks of them.
#pragma once

#include <array>
#include <optional>

#include "core/job.hpp"
#include "core/parallel.hpp"
#include "field/prime_fields.hpp"
#include "matrix/product_f2.hpp"
#include "matrix/sparse.hpp"

namespace crible {

/// Monte Carlo answers are wrong with probability below 2 to the minus this.
constexpr double kErrorBits = 40;

/// Vectors of a kernel. Their span holds `uniform` independent, uniform draws from the whole kernel.
template <Field F>
struct KernelSample {
  std::vector<Vector<F>> vectors;
  size_t uniform = 0;
};

/// Counts products for progress reports, and says when to stop.
class Iterations {
 public:
  Iterations(const Job& job, const char* stage, size_t total)
      : job_(job), stage_(stage), total_(total), began_(job.seconds()) {}

  /// Call before each product.
  bool next() {
    if (++done_ % 32 == 0 && job_.wants_progress() && done_ < total_) {
      const double share = static_cast<double>(done_) / static_cast<double>(total_);
      job_.report({stage_, std::to_string(done_) + "/" + std::to_string(total_) + " products", share,
                   (job_.seconds() - began_) * (1 - share) / share});
    }
    return !job_.stopped();
  }

 private:
  const Job& job_;
  const char* stage_;
  size_t total_, done_ = 0;
  double began_;
};

/// Calls body(i) for each row, on as many threads as the matrix is worth.
template <Field F, class Body>
void for_each_row(const SparseMatrix<F>& a, const Job& job, Body&& body) {
  const size_t per_thread = std::is_integral_v<typename F::Element> ? 20'000 : 2'000;
  const size_t parts = std::clamp<size_t>(a.nonzeros() / per_thread, 1, job.threads());
  const auto cut = [&](size_t t) -> size_t {
    return t == parts ? a.rows()
                      : std::ranges::lower_bound(a.starts, a.nonzeros() * t / parts) - a.starts.begin();
  };
  parallel_for(job.threads(), parts, [&](size_t t) {
    for (size_t i = cut(t), end = cut(t + 1); i < end; ++i) body(i);
  });
}

inline SparseF2 pattern_of(const SparseMatrix<BinaryField>& a) {
  SparseF2 pattern(a.columns);
  for (size_t i = 0; i < a.rows(); ++i) pattern.add_row(a.row(i));
  return pattern;
}

inline std::vector<u32> random_order(size_t size, Random& random) {
  std::vector<u32> order(size);
  std::iota(order.begin(), order.end(), 0);
  for (size_t i = size; i > 1; --i) std::swap(order[i - 1], order[random.below(i)]);
  return order;
}

/// A sparse random P that makes P A square, or nothing where padding with zero rows is to be tried.
/// Each row of A goes to about 2^(level + 1) rows. The higher the level, the likelier that P A has
/// the kernel of A, and few invariant factors.
template <Field F>
std::optional<SparseMatrix<F>> row_mixer(const F& field, size_t rows, size_t size, unsigned level,
                                         Random& random) {
  if (level == 0 && rows <= size) return std::nullopt;
  const size_t extra = std::min((size_t{2} << std::min(level, 4U)) - 2, size - 1);
  SparseMatrix<F> scatter{size};
  const std::vector<u32> order = random_order(std::max(rows, size), random);
  std::vector<u32> targets;
  for (size_t i = 0; i < rows; ++i) {
    targets.assign(1, order[i] % size);
    for (size_t k = 0; k < extra; ++k) {
      const auto target = static_cast<u32>(random.below(size));
      if (std::ranges::find(targets, target) == targets.end()) targets.push_back(target);
    }
    // Zero coefficients keep the smallest matrices over F2 from always being mixed the same way.
    for (const u32 target : targets)
      scatter.push(target,
                   target == targets[0] && size > 8 ? random_nonzero(field, random) : field.random(random));
    scatter.end_row();
  }
  return scatter.transposed();
}

/// A row of a block of vectors.
template <Field F>
struct BlockRow {
  using Element = typename F::Element;
  static constexpr size_t kWidth = 4;
  std::array<Element, kWidth> values{};

  bool operator==(const BlockRow&) const = default;
  const Element& operator[](size_t j) const { return values[j]; }
  void set(size_t j, const Element& a) { values[j] = a; }
  void randomise(const F& field, Random& random) {
    for (Element& a : values) a = field.random(random);
  }
  void add_multiple(const F& field, const Element& c, const BlockRow& b) {
    for (size_t j = 0; j < kWidth; ++j) values[j] = field.add(values[j], field.mul(c, b.values[j]));
  }
  Element dot(const F& field, const BlockRow& b) const {
    typename F::Sum sum{};
    for (size_t j = 0; j < kWidth; ++j) field.accumulate(sum, values[j], b.values[j]);
    return field.reduce(sum);
  }
};

template <>
struct BlockRow<BinaryField> {
  static constexpr size_t kWidth = 64;
  u64 bits = 0;

  bool operator==(const BlockRow&) const = default;
  u8 operator[](size_t j) const { return (bits >> j) & 1; }
  void set(size_t j, u8 a) { bits = (bits & ~(u64{1} << j)) | u64{a} << j; }
  void randomise(const BinaryField& /*field*/, Random& random) { bits = random.next(); }
  void add_multiple(const BinaryField& /*field*/, u8 c, const BlockRow& b) { bits ^= b.bits & -u64{c}; }
  u8 dot(const BinaryField& /*field*/, const BlockRow& b) const { return __builtin_parityll(bits & b.bits); }
};

template <Field F>
using VectorBlock = std::vector<BlockRow<F>>;

/// Writes a matrix times a block into the first rows of another block.
template <Field F>
class BlockProduct {
 public:
  BlockProduct(const F& field, const SparseMatrix<F>& a, const Job& job) : field_(field), a_(a), job_(job) {}

  void operator()(const VectorBlock<F>& in, VectorBlock<F>& out) const {
    for_each_row(a_, job_, [&](size_t i) {
      std::array<typename F::Sum, BlockRow<F>::kWidth> sums{};
      for (size_t k = a_.starts[i], end = a_.starts[i + 1]; k < end; ++k) {
        for (size_t j = 0; j < sums.size(); ++j)
          field_.accumulate(sums[j], a_.values[k], in[a_.indices[k]][j]);
      }
      for (size_t j = 0; j < sums.size(); ++j) out[i].values[j] = field_.reduce(sums[j]);
    });
  }

 private:
  const F& field_;
  const SparseMatrix<F>& a_;
  const Job& job_;
};

template <>
class BlockProduct<BinaryField> {
 public:
  BlockProduct(const BinaryField& /*field*/, const SparseMatrix<BinaryField>& a, const Job& job)
      : product_(pattern_of(a), job.threads()) {}

  void operator()(const VectorBlock<BinaryField>& in, VectorBlock<BinaryField>& out) const {
    product_(reinterpret_cast<const u64*>(in.data()), reinterpret_cast<u64*>(out.data()));
  }

 private:
  ProductF2 product_;
};

/// Vectors kept in echelon form, to tell whether a new one adds to their span.
template <Field F>
class Span {
 public:
  explicit Span(const F& field) : field_(field) {}

  size_t dimension() const { return basis_.size(); }
  std::vector<Vector<F>> basis() && { return std::move(basis_); }

  /// Pivots are the last nonzero coordinates, scaled to 1.
  void add(Vector<F> v) {
    for (size_t k = 0; k < basis_.size(); ++k) add_multiple(field_, v, field_.neg(v[pivots_[k]]), basis_[k]);
    size_t end = v.size();
    while (end != 0 && is_zero(v[end - 1])) --end;
    if (end == 0) return;
    const auto inverse = field_.inv(v[end - 1]);
    for (auto& a : v) a = field_.mul(a, inverse);
    pivots_.push_back(end - 1);
    basis_.push_back(std::move(v));
  }

 private:
  const F& field_;
  std::vector<Vector<F>> basis_;
  std::vector<size_t> pivots_;
};

}  // namespace crible
