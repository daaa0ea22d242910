// Dixon's p-adic solution of a nonsingular system over the integers.
#pragma once

#include "matrix/dense/rows.hpp"

namespace crible::dense {

/// Holds any integers: the field only names the type of the entries.
using IntegerMatrix = DenseMatrix<BigField>;

/// The length of the longest entry.
size_t longest_bits(const IntegerMatrix& a);
DenseMatrix<WordField> reduced(const IntegerMatrix& a, const WordField& field, const Job& job);

struct Fractions {
  IntegerMatrix numerators;
  /// The least common one.
  Integer denominator = 1;
};

/// The X with a X = b, proven. `a` is invertible modulo p, which has 50 bits and is below kSparePrime.
Fractions solve_by_lifting(const IntegerMatrix& a, IntegerMatrix b, const WordField& p, const Job& job);

constexpr u64 kSparePrime = (u64{1} << 50) - 27;

}  // namespace crible::dense
