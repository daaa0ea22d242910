// The quadratic work around the matrix product: copying, selecting columns, and dot products.
// Everything in this folder unwinds with Pacer::Stopped when its job stops.
#pragma once

#include <algorithm>
#include <span>

#include "arith/pacer.hpp"
#include "core/job.hpp"
#include "core/parallel.hpp"
#include "matrix/dense/storage.hpp"

namespace crible::dense {

template <class F>
using In = Block<const UnitOf<F>>;
template <class F>
using Out = Block<UnitOf<F>>;

inline void poll(const Job& job) {
  if (job.stopped()) throw Pacer::Stopped{};
}

/// The rough cost of an operation on a unit, in operations on words.
template <class F>
constexpr size_t kUnitCost = kInWords<F> ? 1 : 1024;

/// Calls body(i) for each i below `count`, in batches that are worth a thread and a look at the clock.
/// A call takes about `cost` operations on words.
template <class Body>
void for_rows(const Job& job, size_t count, size_t cost, const Body& body) {
  const size_t batch = (size_t{1} << 16) / (cost + 1) + 1;
  const auto run = [&](size_t index) {
    for (size_t i = index * batch, end = std::min(count, i + batch); i < end; ++i) body(i);
  };
  if (count < batch) return run(0);
  parallel_for(job.threads(), (count + batch - 1) / batch, [&](size_t index) {
    poll(job);
    run(index);
  });
}

template <Field F>
void copy(Out<F> to, In<F> from, const Job& job) {
  for_rows(job, from.rows, from.width * kUnitCost<F>,
           [&](size_t i) { std::copy_n(from[i], from.width, to[i]); });
}

/// The columns of `a` with these ascending numbers, which count from `origin` at its left edge.
template <Field F>
DenseMatrix<F> select_columns(In<F> a, std::span<const size_t> columns, size_t origin, const Job& job) {
  DenseMatrix<F> result(a.rows, columns.size());
  if constexpr (kIsBinary<F>) {
    // Neighbours that share a word on both sides move together.
    struct Run {
      size_t from, to;
      u64 mask;
    };
    std::vector<Run> runs;
    for (size_t j = 0; j < columns.size(); ++j) {
      const size_t from = columns[j] - origin;
      if (j % 64 == 0 || from % 64 == 0 || columns[j] != columns[j - 1] + 1) runs.push_back({from, j, 0});
      runs.back().mask = 2 * runs.back().mask + 1;
    }
    for_rows(job, a.rows, runs.size(), [&](size_t i) {
      u64* const row = result.row(i);
      for (const auto [from, to, mask] : runs)
        row[to / 64] |= (a[i][from / 64] >> (from % 64) & mask) << (to % 64);
    });
  } else {
    for_rows(job, a.rows, columns.size() * kUnitCost<F>, [&](size_t i) {
      for (size_t j = 0; j < columns.size(); ++j) result.row(i)[j] = a[i][columns[j] - origin];
    });
  }
  return result;
}

/// The sum of a[j] b[j] over the columns from `begin` up to `end`.
template <Field F>
typename F::Element row_dot(const F& field, const UnitOf<F>* a, const UnitOf<F>* b, size_t begin,
                            size_t end) {
  if constexpr (kIsBinary<F>) {
    if (begin >= end) return 0;
    const size_t first = begin / 64, last = (end - 1) / 64;
    u64 sum = a[first] & b[first] & ((u64{1} << (begin % 64)) - 1);
    for (size_t j = first; j < last; ++j) sum ^= a[j] & b[j];
    return std::popcount(sum ^ (a[last] & b[last] & ~u64{0} >> (63 - (end - 1) % 64))) % 2;
  } else {
    typename F::Sum sum{};
    size_t j = begin;
    if constexpr (kInWords<F>) {
      // Two words hold these sums, so the carries into a third can be skipped.
      if (2 * std::bit_width(field.modulus()) + std::bit_width(end) <= 128) {
        u128 odd = 0;
        for (; j + 1 < end; j += 2) {
          sum.low += u128{a[j]} * b[j];
          odd += u128{a[j + 1]} * b[j + 1];
        }
        sum.low += odd;
      }
    }
    for (; j < end; ++j) field.accumulate(sum, a[j], b[j]);
    return field.reduce(sum);
  }
}

/// a times each row of `vectors`, as rows: for when there are too few to pay for packing a.
template <Field F>
DenseMatrix<F> images(const F& field, const DenseMatrix<F>& a, const DenseMatrix<F>& vectors,
                      const Job& job) {
  DenseMatrix<F> result(vectors.rows(), a.rows());
  const size_t cost = a.columns() * vectors.rows() * kUnitCost<F>;
  for_rows(job, units_for<F>(a.rows()), cost, [&](size_t unit) {
    for (size_t i = unit * kPerUnit<F>; i < std::min(a.rows(), (unit + 1) * kPerUnit<F>); ++i) {
      for (size_t v = 0; v < vectors.rows(); ++v)
        result.set(v, i, row_dot(field, a.row(i), vectors.row(v), 0, a.columns()));
    }
  });
  return result;
}

template <Field F>
DenseMatrix<F> random_matrix(const F& field, size_t rows, size_t columns, Random& random) {
  DenseMatrix<F> result(rows, columns);
  for (size_t i = 0; i < rows; ++i) {
    for (size_t j = 0; j < columns; ++j) result.set(i, j, field.random(random));
  }
  return result;
}

/// How many random vectors all miss a fixed proper subspace, but for a chance of 2^-bits.
template <Field F>
size_t trials_for(const F& field, size_t bits) {
  return (bits - 1) / (field.size().bits() - 1) + 1;
}

}  // namespace crible::dense
