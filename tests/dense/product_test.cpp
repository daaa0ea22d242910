#include "matrix/dense/product.hpp"

#include "dense/samples.hpp"

namespace crible {
namespace {

using namespace test;

struct Shape {
  size_t rows, depth, columns, strassen_from = 0;
};

template <Field F>
void expect_products(const F& field, const std::vector<Shape>& shapes) {
  Random random(1);
  for (const Shape& shape : shapes) {
    // Entries of -1 give the largest sums.
    for (const bool extreme : {false, true}) {
      const auto entry = [&](size_t, size_t) {
        return extreme ? field.neg(field.one()) : field.random(random);
      };
      const auto a = filled<F>(shape.rows, shape.depth, entry),
                 b = filled<F>(shape.depth, shape.columns, entry);
      const auto before = random_dense(field, shape.rows, shape.columns, random), ab = times(field, a, b);
      const auto expected = filled<F>(shape.rows, shape.columns, [&](size_t i, size_t j) {
        return field.sub(before.get(i, j), ab.get(i, j));
      });
      for (const Isa isa : kInWords<F> ? all_isas() : std::vector{best_isa()}) {
        const Context context{.threads = extreme ? 1U : 3U, .isa = isa};
        const Job job(context);
        DenseMatrix<F> c = before;
        dense::Product<F>{field, job, shape.strassen_from}.subtract(c.block(), a.block(), b.block());
        ASSERT_TRUE(c == expected) << field.size() << ' ' << to_string(isa) << ' ' << shape.rows << 'x'
                                   << shape.depth << 'x' << shape.columns;
      }
    }
  }
}

TEST(DenseProduct, OverF2) {
  expect_products(BinaryField(), {{0, 5, 5},
                                  {5, 0, 5},
                                  {1, 1, 1},
                                  {64, 64, 64},
                                  {65, 130, 191},
                                  {70, 2200, 1100},
                                  {8300, 70, 130},
                                  {256, 129, 70},
                                  {3, 65, 33000},
                                  {523, 717, 650, 128}});
}

TEST(DenseProduct, OnBothSidesOfEachSizeOfPrime) {
  for (const size_t bits : {2, 25, 27, 32, 50}) {
    Integer above = Integer(1) << bits, below = above;
    mpz_nextprime(above.mpz(), above.mpz());
    while (mpz_probab_prime_p(below.mpz(), 20) == 0) below -= 1;
    for (const Integer& p : {below, above}) {
      expect_products(WordField(p.to_u64()), {{1, 9, 1},
                                              {3, 3, 3},
                                              {4, 4, 4},
                                              {9, 256, 33},
                                              {5, 515, 131},
                                              {1030, 5, 5},
                                              {4, 4, 2100},
                                              {37, 43, 39, 8}});
    }
  }
  expect_products(WordField(2), {{9, 256, 33}});
}

TEST(DenseProduct, ThroughSeveralPrimes) {
  expect_products(WordField(-u64{59}), {{159, 20, 20, 8}, {160, 161, 163}});
  for (const size_t bits : {89, 521})
    expect_products(BigField(mersenne(bits)), {{31, 31, 31, 8}, {32, 35, 33}});
}

TEST(DenseProduct, OverExtensions) {
  for (const auto& field : sample_fields<ExtensionField>())
    expect_products(field, {{3, 4, 5}, {11, 13, 7, 4}, {9, 10, 11}});
  expect_products(*ExtensionField::of_degree(2, 8, plain_job()), {{12, 70, 67}});
}

}  // namespace
}  // namespace crible
