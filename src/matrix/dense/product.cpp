// The layers above the kernels. Large products take Strassen-Winograd steps; fields too wide for the
// word kernel go through it modulo several primes, and extensions coefficient by coefficient; and what
// is small or thin is summed term by term, with one reduction for each entry.
#include "matrix/dense/product.hpp"

#include <memory>

#include "extension/extension_field.hpp"
#include "field/remainders.hpp"
#include "matrix/dense/kernels.hpp"

namespace crible::dense {
namespace {

size_t ceiling(size_t a, size_t b) { return (a + b - 1) / b; }

// Cuts c into pieces for the threads, and each of those into what the kernel takes.
void subtract_by_kernel(const ProductKernel& kernel, u64 p, size_t per_unit, Block<u64> c, Block<const u64> a,
                        Block<const u64> b, const Job& job) {
  const size_t worth = c.rows * c.width * ceiling(b.rows, per_unit) / (size_t{1} << 17) + 1;
  const size_t tasks = std::min<size_t>(job.threads(), worth), widest = per_unit == 1 ? 2048 : 256;
  size_t down = ceiling(c.rows, kernel.rows), across = ceiling(c.width, widest);
  while (down * across < 4 * tasks && down * across % tasks != 0)
    ++(c.rows / down >= c.width * per_unit / across ? down : across);
  const size_t rows = ceiling(ceiling(c.rows, down), 64) * 64,
               width = ceiling(ceiling(c.width, across), 16) * 16;
  across = ceiling(c.width, width);
  parallel_for(tasks == 1 ? 1 : job.threads(), ceiling(c.rows, rows) * across, [&](size_t task) {
    const size_t top = task / across * rows, left = task % across * width, bytes = 8 * kernel.scratch_words;
    const Block<u64> piece = c.part(top, left, std::min(rows, c.rows - top), std::min(width, c.width - left));
    const auto release = [bytes](void* pointer) { free_pages(pointer, bytes); };
    const std::unique_ptr<void, decltype(release)> scratch(allocate_pages(bytes), release);
    const size_t step = ceiling(ceiling(b.rows, ceiling(b.rows, kernel.depth)), 2 * per_unit) * 2 * per_unit;
    for (size_t k = 0; k < b.rows; k += step) {
      poll(job);
      const size_t depth = std::min(step, b.rows - k);
      kernel.subtract_product(piece, a.part(top, k / per_unit, piece.rows, ceiling(depth, per_unit)),
                              b.part(k, left, depth, piece.width), p, static_cast<u64*>(scratch.get()));
    }
  });
}

template <Field F>
void subtract_by_terms(const F& field, Out<F> c, In<F> a, In<F> b, const Job& job) {
  constexpr size_t kStrip = kInWords<F> ? 32 : 1;
  for_rows(job, ceiling(c.rows, kStrip) * c.width, kStrip * b.rows * kUnitCost<F>, [&](size_t task) {
    const size_t top = task / c.width * kStrip, j = task % c.width;
    for (size_t i = top; i < std::min(c.rows, top + kStrip); ++i) {
      if (b.stride == 1) {
        c[i][j] = field.sub(c[i][j], row_dot(field, a[i], b.data, 0, b.rows));
        continue;
      }
      typename F::Sum sum{};
      const auto *left = a[i], *right = b.data + j;
      for (size_t k = 0, depth = b.rows, stride = b.stride; k < depth; ++k)
        field.accumulate(sum, left[k], right[k * stride]);
      c[i][j] = field.sub(c[i][j], field.reduce(sum));
    }
  });
}

void accumulate_word(WordField::Sum& sum, u64 a, u64 word) { WordField::accumulate(sum, a, word); }
void accumulate_word(Integer& sum, const Integer& a, u64 word) { mpz_addmul_ui(sum.mpz(), a.mpz(), word); }

// With M the product of the primes q, and y = x / (M / q) modulo each, an integer x of magnitude below
// M / 4 is the sum of the y M / q, less M times the integer nearest to the sum of the y / q.
template <Field F>
void subtract_by_residues(const F& field, Out<F> c, In<F> a, In<F> b, const Job& job) {
  const size_t bits = 2 * field.size().bits() + std::bit_width(b.rows) + 2;
  DescendingPrimes primes(kKernelPrimeBound);
  std::vector<WordField> moduli;
  Integer all = 1;
  while (all.bits() <= bits) all *= moduli.emplace_back(primes.next()).modulus();

  std::vector<DenseMatrix<WordField>> products;
  Vector<F> cofactors;
  std::vector<u64> inverses;
  std::vector<double> reciprocals;
  DenseMatrix<WordField> left(c.rows, b.rows), right(b.rows, c.width);
  for (const WordField& q : moduli) {
    const auto reduce = [&](DenseMatrix<WordField>& to, In<F> from) {
      for_rows(job, to.rows(), to.columns() * kUnitCost<F>, [&, q](size_t i) {
        for (size_t j = 0, end = to.columns(); j < end; ++j) {
          if constexpr (kInWords<F>) {
            to.row(i)[j] = q.from_word(from[i][j]);
          } else {
            to.row(i)[j] = q.from_integer(from[i][j]);
          }
        }
      });
    };
    reduce(left, a);
    reduce(right, b);
    Product<WordField>{q, job}.subtract(products.emplace_back(c.rows, c.width).block(), left.block(),
                                        right.block());
    const Integer cofactor = all / q.modulus();
    cofactors.push_back(field.from_integer(cofactor));
    inverses.push_back(q.inv(q.from_integer(cofactor)));
    reciprocals.push_back(1 / static_cast<double>(q.modulus()));
  }
  const auto wrap = field.from_integer(-all);
  for_rows(job, c.rows, c.width * moduli.size() * kUnitCost<F>, [&](size_t i) {
    for (size_t j = 0; j < c.width; ++j) {
      typename F::Sum sum{};
      accumulate_word(sum, c[i][j], 1);
      double wraps = 0.5;
      for (size_t t = 0; t < moduli.size(); ++t) {
        const u64 y = moduli[t].mul(products[t].row(i)[j], inverses[t]);
        accumulate_word(sum, cofactors[t], y);
        wraps += static_cast<double>(static_cast<i64>(y)) * reciprocals[t];
      }
      accumulate_word(sum, wrap, static_cast<u64>(wraps));
      c[i][j] = field.reduce(sum);
    }
  });
}

// A matrix over an extension is a polynomial of matrices over the prime field. With the coefficients of
// b side by side, each coefficient of a takes one wide product.
template <Field Prime>
void subtract_by_coefficients(const ExtensionField& field, const Prime& prime, Out<ExtensionField> c,
                              In<ExtensionField> a, In<ExtensionField> b, const Job& job) {
  const size_t degree = field.degree(), cost = degree * kUnitCost<ExtensionField>;
  const auto padded = [](size_t columns) { return units_for<Prime>(columns) * kPerUnit<Prime>; };
  const auto split = [&](In<ExtensionField> from, size_t columns) {
    DenseMatrix<Prime> planes(from.rows, degree * padded(columns));
    for_rows(job, from.rows, columns * cost, [&](size_t i) {
      for (size_t j = 0; j < columns; ++j) {
        const std::vector<Integer> coefficients = field.coefficients(from[i][j]);
        for (size_t s = 0; s < coefficients.size(); ++s)
          planes.set(i, s * padded(columns) + j, prime.from_integer(coefficients[s]));
      }
    });
    return planes;
  };
  const DenseMatrix<Prime> left = split(a, b.rows), right = split(b, c.width);
  DenseMatrix<Prime> sums(c.rows, (2 * degree - 1) * padded(c.width));
  const size_t depth = units_for<Prime>(b.rows), width = units_for<Prime>(c.width);
  for (size_t s = 0; s < degree; ++s) {
    Product<Prime>{prime, job}.subtract(sums.block().part(0, s * width, c.rows, degree * width),
                                        left.block().part(0, s * depth, c.rows, depth), right.block());
  }
  for_rows(job, c.rows, c.width * cost, [&](size_t i) {
    std::vector<Integer> coefficients(2 * degree - 1);
    for (size_t j = 0; j < c.width; ++j) {
      for (size_t s = 0; s < coefficients.size(); ++s) {
        if constexpr (kInWords<Prime>) {
          mpz_set_ui(coefficients[s].mpz(), sums.get(i, s * padded(c.width) + j));
        } else {
          coefficients[s] = sums.get(i, s * c.width + j);
        }
      }
      c[i][j] = field.add(c[i][j], field.from_coefficients(coefficients));
    }
  });
}

template <Field F>
const ProductKernel& kernel_for(const Job& job) {
  return kIsBinary<F> ? binary_product_kernel(job.isa()) : word_product_kernel(job.isa());
}

// Seven half-size products for eight. What two quarters of c share is added to one, and reaches the
// other through a subtraction before and an addition after, so only the factors need temporaries.
template <Field F>
void strassen_step(const Product<F>& product, Out<F> c, In<F> a, In<F> b) {
  const F& field = product.field;
  const auto combine = [&](Out<F> to, In<F> x, In<F> y, bool subtract) {
    for_rows(product.job, to.rows, to.width * kUnitCost<F>, [&](size_t i) {
      if constexpr (kIsBinary<F>) {
        kernel_for<F>(product.job).combine(to[i], x[i], y[i], to.width, 2, subtract);
      } else if constexpr (kInWords<F>) {
        kernel_for<F>(product.job).combine(to[i], x[i], y[i], to.width, field.modulus(), subtract);
      } else {
        for (size_t j = 0; j < to.width; ++j)
          to[i][j] = subtract ? field.sub(x[i][j], y[i][j]) : field.add(x[i][j], y[i][j]);
      }
    });
  };
  const auto add = [&](Out<F> to, In<F> x, In<F> y) { combine(to, x, y, false); };
  const auto sub = [&](Out<F> to, In<F> x, In<F> y) { combine(to, x, y, true); };

  const size_t m = c.rows / 2, n = c.width / 2, units = b.rows / kPerUnit<F> / 2, k = units * kPerUnit<F>;
  const In<F> a11 = a.part(0, 0, m, units), a12 = a.part(0, units, m, units), a21 = a.part(m, 0, m, units),
              a22 = a.part(m, units, m, units);
  const In<F> b11 = b.part(0, 0, k, n), b12 = b.part(0, n, k, n), b21 = b.part(k, 0, k, n),
              b22 = b.part(k, n, k, n);
  const Out<F> c11 = c.part(0, 0, m, n), c12 = c.part(0, n, m, n), c21 = c.part(m, 0, m, n),
               c22 = c.part(m, n, m, n);
  DenseMatrix<F> left(m, k), right(k, n * kPerUnit<F>);
  const Out<F> x = left.block(), y = right.block();

  sub(x, a11, a21);
  sub(y, b22, b12);
  sub(c22, c22, c21);
  product.subtract(c21, x, y);
  add(x, a21, a22);
  sub(y, b12, b11);
  sub(c22, c22, c12);
  product.subtract(c12, x, y);
  add(c22, c22, c12);
  sub(c21, c21, c12);
  sub(c12, c12, c11);
  product.subtract(c11, a11, b11);
  add(c12, c12, c11);
  sub(x, x, a11);
  sub(y, b22, y);
  product.subtract(c12, x, y);
  add(c21, c21, c12);
  add(c22, c22, c21);
  product.subtract(c11, a12, b21);
  sub(x, a12, x);
  product.subtract(c12, x, b22);
  sub(y, b21, y);
  product.subtract(c21, a22, y);

  // What the halves leave over: terms, columns, and a row.
  product.subtract(c.part(0, 0, 2 * m, 2 * n), a.part(0, 2 * units, 2 * m, a.width - 2 * units),
                   b.part(2 * k, 0, b.rows - 2 * k, 2 * n));
  product.subtract(c.part(0, 2 * n, 2 * m, c.width % 2), a.strip(0, 2 * m),
                   b.part(0, 2 * n, b.rows, c.width % 2));
  product.subtract(c.strip(2 * m, c.rows % 2), a.strip(2 * m, c.rows % 2), b);
}

// The least dimension from which each method beats summing term by term, from the cost of its conversions.
constexpr size_t kKernelFrom = 4, kWordResiduesFrom = 160, kBigResiduesFrom = 32, kCoefficientsFrom = 8,
                 kGenericStrassenFrom = 48;

}  // namespace

template <Field F>
void Product<F>::subtract(Out<F> c, In<F> a, In<F> b) const {
  const size_t least = std::min({c.rows, c.width * kPerUnit<F>, b.rows});
  if (least == 0) return;
  if constexpr (std::same_as<F, WordField>) {
    if (field.modulus() >= kKernelPrimeBound && least >= kWordResiduesFrom && job.isa() != Isa::portable)
      return subtract_by_residues(field, c, a, b, job);
  } else if constexpr (std::same_as<F, BigField>) {
    if (least >= kBigResiduesFrom) return subtract_by_residues(field, c, a, b, job);
  } else if constexpr (std::same_as<F, ExtensionField>) {
    if (least >= kCoefficientsFrom + field.degree() / 2) {
      return with_prime_field(field.characteristic(), [&](const auto& prime) {
        subtract_by_coefficients(field, prime, c, a, b, job);
      });
    }
  }
  const size_t usual = kInWords<F> ? kernel_for<F>(job).strassen_from : kGenericStrassenFrom;
  if (least >= std::max(2 * kPerUnit<F>, strassen_from != 0 ? strassen_from : usual))
    return strassen_step(*this, c, a, b);
  if constexpr (kIsBinary<F>) {
    subtract_by_kernel(kernel_for<F>(job), 2, 64, c, a, b, job);
  } else {
    if constexpr (kInWords<F>) {
      if (field.modulus() < kKernelPrimeBound && least >= kKernelFrom)
        return subtract_by_kernel(kernel_for<F>(job), field.modulus(), 1, c, a, b, job);
    }
    subtract_by_terms(field, c, a, b, job);
  }
}

#define CRIBLE_INSTANTIATE(F) template struct Product<F>;
CRIBLE_EACH_FINITE_FIELD(CRIBLE_INSTANTIATE)

}  // namespace crible::dense
