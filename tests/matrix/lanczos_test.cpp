#include "matrix/lanczos.hpp"

#include <gtest/gtest.h>

#include <set>

#include "matrix/block_f2.hpp"
#include "support/support.hpp"

namespace crible {
namespace {

// With `skewed`, low columns are heavy, as in a sieve's matrix.
SparseF2 random_matrix(Random& random, size_t rows, size_t columns, size_t weight, bool skewed) {
  SparseF2 matrix(columns);
  for (size_t i = 0; i < rows; ++i) {
    std::set<u32> row;
    for (size_t k = 0; k < weight; ++k)
      row.insert(random.below(skewed ? 1 + random.below(columns) : columns));
    matrix.add_row(std::vector(row.begin(), row.end()));
  }
  return matrix;
}

void expect_independent_dependencies(const SparseF2& matrix, const Dependencies& found) {
  std::vector<u64> sums(matrix.columns());
  std::array<u64, 64> basis{};
  unsigned rank = 0;
  for (size_t i = 0; i < matrix.rows(); ++i) {
    u64 word = found.rows[i];
    for (const u32 column : matrix.row(i)) sums[column] ^= word;
    while (word != 0 && basis[std::countr_zero(word)] != 0) word ^= basis[std::countr_zero(word)];
    if (word == 0) continue;
    basis[std::countr_zero(word)] = word;
    ++rank;
  }
  EXPECT_EQ(sums, std::vector<u64>(matrix.columns()));
  EXPECT_EQ(rank, found.count);
}

TEST(BlockF2, ProductsAgreeWithTheirDefinitions) {
  Random random(1);
  Square64 a, b;
  for (Square64* square : {&a, &b}) {
    for (u64& row : square->rows) row = random.next();
  }
  const Square64 product = a * b, columns = b.transposed();
  for (size_t i = 0; i < 64; ++i) {
    for (size_t j = 0; j < 64; ++j) {
      ASSERT_EQ((columns.rows[j] >> i) & 1, (b.rows[i] >> j) & 1);
      ASSERT_EQ((product.rows[i] >> j) & 1, std::popcount(a.rows[i] & columns.rows[j]) & 1U);
    }
  }
  EXPECT_EQ(inner_product(a.rows, b.rows), a.transposed() * b);
}

TEST(Lanczos, FindsMostDependencies) {
  Random random(2);
  for (const size_t columns : {100, 640, 1500, 9000}) {
    for (const size_t postponed : {0, 38}) {
      const Context context{.threads = postponed == 0 ? 1U : 3U, .seed = columns};
      const SparseF2 matrix = random_matrix(random, columns + 70, columns, 20, true);
      const Dependencies found = block_lanczos(matrix, Job(context), postponed);
      EXPECT_GE(found.count + postponed, 52U) << columns;
      expect_independent_dependencies(matrix, found);
    }
  }
}

TEST(Lanczos, AgreesWithEliminationOnASmallKernel) {
  Random random(3);
  const Context context;
  for (const size_t extra : {0, 1, 9}) {
    const SparseF2 matrix = random_matrix(random, 500 + extra, 500, 31, false);
    const Dependencies exact = eliminate(matrix), found = block_lanczos(matrix, Job(context));
    EXPECT_GE(exact.count, extra);
    EXPECT_EQ(found.count, exact.count);
    expect_independent_dependencies(matrix, exact);
    expect_independent_dependencies(matrix, found);
  }
}

TEST(Lanczos, GivesUpWhenStopped) {
  Random random(4);
  const Context context{.timeout = std::chrono::seconds(0)};
  EXPECT_EQ(block_lanczos(random_matrix(random, 1100, 1000, 20, true), Job(context)).count, 0U);
}

}  // namespace
}  // namespace crible
