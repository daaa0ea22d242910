#include "arith/lane_conversion.hpp"
#include "simd/columns.hpp"
#include "simd/residues.hpp"

namespace crible::CRIBLE_TARGET {
namespace {

constexpr size_t kPieces = kIsa == Isa::avx2 ? 2 : 1;
constexpr unsigned kPieceBits = kIsa == Isa::avx2 ? 25 : limb_width(1);
constexpr size_t kLanes = Words::kLanes;
/// Two elements go through a matrix together, so that each constant is loaded once for both.
constexpr size_t kPair = kIsa == Isa::portable ? 1 : 2;
constexpr size_t kBlock = 4;

template <size_t kRows, size_t kCount>
CRIBLE_INLINE void multiply_block(Column* sums, size_t columns, const u64* vectors, size_t terms,
                                  const u64* matrix) {
  Column block[kRows][kCount];
#pragma GCC unroll 8
  for (size_t i = 0; i < kRows * kCount; ++i)
    block[i / kCount][i % kCount] = sums[i / kCount * columns + i % kCount];
#pragma GCC unroll 2
  for (size_t t = 0; t < terms; ++t, matrix += columns) {
#pragma GCC unroll 8
    for (size_t i = 0; i < kRows * kCount; ++i) {
      block[i % kRows][i / kRows].add_product(load_at(vectors, i % kRows * terms + t),
                                              Words::all(matrix[i / kRows]));
    }
  }
#pragma GCC unroll 8
  for (size_t i = 0; i < kRows * kCount; ++i)
    sums[i / kCount * columns + i % kCount] = block[i / kCount][i % kCount];
}

/// sums (kRows by columns) += vectors (kRows by terms) * matrix (terms by columns).
template <size_t kRows>
void multiply_matrix(Column* sums, size_t columns, const u64* vectors, size_t terms, const u64* matrix) {
  size_t c = 0;
  for (; c + kBlock <= columns; c += kBlock)
    multiply_block<kRows, kBlock>(sums + c, columns, vectors, terms, matrix + c);
  if (columns - c == 3) multiply_block<kRows, 3>(sums + c, columns, vectors, terms, matrix + c);
  if (columns - c == 2) multiply_block<kRows, 2>(sums + c, columns, vectors, terms, matrix + c);
  if (columns - c == 1) multiply_block<kRows, 1>(sums + c, columns, vectors, terms, matrix + c);
}

void multiply_matrix(size_t rows, Column* sums, size_t columns, const u64* vectors, size_t terms,
                     const u64* matrix) {
  // NOLINTNEXTLINE(misc-redundant-expression): kPair is 1 on some instruction sets
  (rows == 1 ? multiply_matrix<1> : multiply_matrix<kPair>)(sums, columns, vectors, terms, matrix);
}

void to_residues(u64* residues, const u64* elements, size_t count, const Conversion& conversion) {
  const size_t limbs = conversion.moduli->limbs, primes = conversion.primes, columns = kPieces * primes;
  const size_t row = conversion.row;
  const Radix radix(kPieceBits);
  auto* sums = reinterpret_cast<Column*>(conversion.scratch);
  for (size_t i = 0; i < count; i += kPair) {
    const size_t rows = i + kPair <= count ? kPair : 1;
    for (size_t c = 0; c < rows * columns; ++c) sums[c] = radix.start(false, false);
    multiply_matrix(rows, sums, columns, elements + i * limbs * kLanes, limbs, conversion.limb_weights);
    for (size_t j = 0; j < primes; ++j) {
      const u64 p = conversion.tables[j].p;
      const Residues field(p);
      const Words inverse = Words::all((p - 2) << inverse_shift(kPieceBits));
      const Words low = Words::all(kPieces == 1 ? p : 1), high = Words::all(p >> kPieceBits);
      for (size_t r = 0; r < rows; ++r) {
        const Column* sum = sums + r * columns + kPieces * j;
        Radix::Carry carry = radix.no_carry();
        Column second = kPieces == 1 ? radix.start(false, false) : sum[kPieces - 1];
        const Words q0 = radix.cancel(sum[0], carry, low, inverse);
        if (kPieces == 2) second.add_product(q0, high);
        [[maybe_unused]] const Words q1 = radix.cancel(second, carry, low, inverse);
        Words value = radix.last(carry);
#ifdef CRIBLE_TARGET_AVX2
        value = value + mul_halves(q1, high);
#endif
        store_at(residues + j * row, i + r, field.from_signed(value));
      }
    }
  }
}

/// Cuts the y_j of one coefficient into pieces, and appends the rounded sum of y_j / p_j.
CRIBLE_INLINE void cut(u64* pieces, const u64* residues, const Conversion& conversion) {
  const size_t primes = conversion.primes;
  // The sum is in fixed point, with ample precision: a coefficient is below M / 4.
#ifdef CRIBLE_TARGET_AVX2
  constexpr unsigned kFractionBits = 70 - kPieceBits;
#else
  constexpr unsigned kFractionBits = 70 - 52;
#endif
  constexpr u64 kBias = 1024;  // more than the number of primes, so the sum is positive
  Words sum = Words::all((2 * kBias + 1) << (kFractionBits - 1));
  for (size_t j = 0; j < primes; ++j) {
    const Residues field(conversion.tables[j].p);
    const NttFactor factor = conversion.final_factors[j];
    const Words x = Words::load(residues + j * conversion.row),
                reciprocal = Words::all(conversion.reciprocals[j]);
    const Words y = field.to_integer(field.scale(x, Words::all(factor.value), Words::all(factor.quotient)));
#ifdef CRIBLE_TARGET_AVX2
    store_at(pieces, 2 * j, y & Words::all((u64{1} << kPieceBits) - 1));
    store_at(pieces, 2 * j + 1, y >> kPieceBits);  // its low half has the right sign
    sum = sum + mul_halves(y >> kPieceBits, reciprocal);
#else
    store_at(pieces, j, y);
    sum = add_high(sum, y, reciprocal);
#endif
  }
  store_at(pieces, kPieces * primes, (sum >> kFractionBits) - Words::all(kBias));
}

void from_residues(u64* elements, const u64* residues, size_t count, const Conversion& conversion) {
  const size_t limbs = conversion.moduli->limbs, terms = kPieces * conversion.primes + 1;
  const u64* n = conversion.moduli->n;
  const Words inverse = Words::load(conversion.moduli->inverse);
  const Radix radix(limb_width(limbs));
  auto* sums = reinterpret_cast<Column*>(conversion.scratch);
  u64* pieces = reinterpret_cast<u64*>(sums + kPair * limbs);
  for (size_t i = 0; i < count; i += kPair) {
    const size_t rows = i + kPair <= count ? kPair : 1;
    for (size_t r = 0; r < rows; ++r) {
      cut(pieces + r * terms * kLanes, residues + (i + r) * kLanes, conversion);
      for (size_t k = 0; k < limbs; ++k) sums[r * limbs + k] = radix.start(k >= 2, false);
    }
    multiply_matrix(rows, sums, limbs, pieces, terms, conversion.cofactors);
    for (size_t r = 0; r < rows; ++r) {
      u64* element = elements + (i + r) * limbs * kLanes;
      Radix::Carry carry = radix.no_carry();
      const Words q0 = radix.cancel(sums[r * limbs], carry, load_at(n, 0), inverse);
      const auto column = [&](size_t k) {
        if (k == limbs) return radix.start(k >= 2, false);
        Column sum = sums[r * limbs + k];
        sum.add_product(q0, load_at(n, k));
        return sum;
      };
      const Words q1 = radix.cancel(column(1), carry, load_at(n, 0), inverse);
      for (size_t k = 2; k <= limbs; ++k) {
        Column sum = column(k);
        sum.add_product(q1, load_at(n, k - 1));
        store_at(element, k - 2, radix.emit(sum, carry));
      }
      store_at(element, limbs - 1, radix.last(carry));
    }
  }
}

}  // namespace

const ConversionKernels conversion_kernels = {kPieces, kPieceBits, to_residues, from_residues};

}  // namespace crible::CRIBLE_TARGET
