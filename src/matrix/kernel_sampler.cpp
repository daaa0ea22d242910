#include "matrix/kernel_sampler.hpp"

#include "extension/extension_field.hpp"
#include "matrix/block_wiedemann.hpp"
#include "matrix/lanczos.hpp"
#include "matrix/wiedemann.hpp"

namespace crible {
namespace {

SparseF2 product(const SparseF2& a, const SparseF2& b) {
  SparseF2 result(b.columns());
  std::vector<u32> sum;
  for (size_t i = 0; i < a.rows(); ++i) {
    sum.clear();
    for (const u32 k : a.row(i)) sum.insert(sum.end(), b.row(k).begin(), b.row(k).end());
    keep_odd(sum);
    result.add_row(sum);
  }
  return result;
}

// Triangular in a random order, and so invertible.
SparseF2 column_mixer(size_t size, unsigned level, Random& random) {
  const std::vector<u32> order = random_order(size, random);
  std::vector<u32> row;
  SparseF2 mixer(size);
  for (const u32 place : order) {
    row.assign(1, place);
    for (unsigned k = 0; k < std::min(level + 1, 6U) && place != 0; ++k) row.push_back(random.below(place));
    keep_odd(row);
    mixer.add_row(row);
  }
  return mixer;
}

// Lanczos works on A^T A. Over F2 that may have a far larger kernel than A, which mixing the rows
// mends, or a kernel that meets its own image, which mixing the columns does.
std::optional<KernelSample<BinaryField>> lanczos_sample(const SparseMatrix<BinaryField>& a, unsigned level,
                                                        Random& random, const Job& job) {
  SparseF2 mixed = pattern_of(a), columns;
  if (level != 0) {
    columns = column_mixer(a.columns, level, random);
    mixed = product(pattern_of(*row_mixer(BinaryField(), a.rows(), a.rows() + 16, level, random)),
                    product(mixed, columns));
  }
  mixed = mixed.transposed();
  Dependencies found = block_lanczos(mixed, job.reseeded(random.next()));
  if (job.stopped()) return std::nullopt;
  if (level != 0) {
    std::vector<u64> x(a.columns), image(a.rows());
    columns.multiply(found.rows.data(), x.data(), 0, x.size());
    pattern_of(a).multiply(x.data(), image.data(), 0, image.size());
    if (image != std::vector<u64>(a.rows())) return KernelSample<BinaryField>{};  // mixing lost rank
    found.rows = std::move(x);
  }

  KernelSample<BinaryField> sample{.uniform = found.uniform};
  for (unsigned k = 0; k < found.count; ++k) {
    std::vector<u8>& x = sample.vectors.emplace_back(a.columns);
    for (size_t i = 0; i < x.size(); ++i) x[i] = (found.rows[i] >> k) & 1;
  }
  return sample;
}

}  // namespace

template <Field F>
std::optional<KernelSample<F>> KernelSampler<F>::draw() {
  std::optional<KernelSample<F>> sample;
  if (method_ == SparseMethod::wiedemann) {
    // In a small field a single vector often fails by plain bad luck.
    sample = Wiedemann<F>{field_, job_}.sample_kernel(a_, field_.size() < 64 ? poor_runs_ / 4 : poor_runs_,
                                                      random_);
  } else if (method_ == SparseMethod::block_wiedemann) {
    sample = block_wiedemann(field_, a_, poor_runs_, random_, job_);
  } else if constexpr (std::same_as<F, BinaryField>) {
    sample = lanczos_sample(a_, poor_runs_, random_, job_);
  }
  const size_t hoped = method_ == SparseMethod::wiedemann ? 1 : BlockRow<F>::kWidth / 2;
  poor_runs_ += sample && sample->uniform < hoped;
  return sample;
}

// Until the span is the whole kernel, a uniform draw falls in it with probability q^-(missing dimensions).
// Summed over the ways that t draws can do so, the chance of stopping early is below 4 q^-t.
template <Field F>
auto KernelSampler<F>::basis(size_t count) -> std::optional<Basis> {
  Span<F> span(field_);
  const double bits_a_draw = log2_of(field_.size());
  const double needed = kErrorBits + 2;
  for (size_t draws = 0; span.dimension() < count;) {
    const double surplus = static_cast<double>(draws) - static_cast<double>(span.dimension());
    if (surplus * bits_a_draw >= needed) return Basis{std::move(span).basis(), true};
    auto sample = draw();
    if (!sample) return std::nullopt;
    draws += sample->uniform;
    for (Vector<F>& v : sample->vectors) {
      if (job_.stopped()) return std::nullopt;
      if (span.dimension() < count) span.add(std::move(v));
    }
  }
  return Basis{std::move(span).basis(), false};
}

#define CRIBLE_INSTANTIATE(F) template class KernelSampler<F>;
CRIBLE_EACH_FINITE_FIELD(CRIBLE_INSTANTIATE)

}  // namespace crible
