#include <array>

#include "crible/error.hpp"
#include "dense/samples.hpp"

namespace crible {
namespace {

using namespace test;

template <class F>
class Dense : public testing::Test {
 protected:
  // Rows, columns and rank.
  static std::vector<std::array<size_t, 3>> shapes() {
    std::vector<std::array<size_t, 3>> all = {{0, 0, 0},  {0, 3, 0},  {3, 0, 0},  {1, 1, 0},
                                              {1, 1, 1},  {4, 4, 0},  {5, 5, 5},  {9, 9, 8},
                                              {3, 20, 3}, {20, 3, 3}, {12, 19, 7}};
    if constexpr (kIsBinary<F>) {
      all.insert(all.end(), {{64, 64, 64}, {65, 65, 65}, {900, 130, 40}, {300, 300, 300}, {330, 2300, 290}});
    } else if constexpr (kInWords<F>) {
      all.insert(all.end(), {{70, 70, 70}, {90, 170, 75}});
    } else if constexpr (std::same_as<F, BigField>) {
      all.push_back({70, 80, 66});
    }
    return all;
  }

  static void for_each_solver(const auto& body) {
    for (const F& field : sample_fields<F>()) {
      for (const Isa isa : kInWords<F> ? all_isas() : std::vector{best_isa()}) {
        const Context context{.threads = isa == Isa::portable ? 1U : 2U, .isa = isa};
        const Job job(context);
        SCOPED_TRACE(field.size().to_string() + " " + std::string(to_string(isa)));
        body(DenseSolver<F>{field, job});
      }
    }
  }

  Random random_{1};
};
using AllFields = testing::Types<BinaryField, WordField, BigField, ExtensionField, Rationals>;
TYPED_TEST_SUITE(Dense, AllFields, );

TYPED_TEST(Dense, RecoversAKnownEchelonForm) {
  using F = TypeParam;
  this->for_each_solver([&](const DenseSolver<F>& solver) {
    const F& field = solver.field;
    for (const auto& shape : this->shapes()) {
      const size_t m = shape[0], n = shape[1], rank = shape[2];
      SCOPED_TRACE(testing::PrintToString(shape));
      const auto e = random_echelon(field, rank, n, this->random_), a = disguised(field, e, m, this->random_);
      ASSERT_EQ(solver.rank(a), rank);
      ASSERT_TRUE(solver.echelon(a) == filled<F>(m, n, [&](size_t i, size_t j) {
                    return i < rank ? e.get(i, j) : typename F::Element{};
                  }));

      const auto kernel = solver.kernel(a).value();
      ASSERT_EQ(kernel.size(), n - rank);
      const auto vectors = filled<F>(n, n - rank, [&](size_t i, size_t j) { return kernel[j][i]; });
      ASSERT_TRUE(times(field, e, vectors) == DenseMatrix<F>(rank, n - rank));
      ASSERT_EQ(solver.rank(vectors), n - rank);
      ASSERT_TRUE(solver.kernel(a, 2) ==
                  std::vector(kernel.begin(), kernel.begin() + std::min<size_t>(2, n - rank)));

      const auto image = times(field, a, random_dense(field, n, 1, this->random_));
      for (const bool consistent : {true, false}) {
        Vector<F> b = random_vector(field, m, this->random_);
        for (size_t i = 0; consistent && i < m; ++i) b[i] = image.get(i, 0);
        const Solution<F> x = solver.solve(a, b).value();
        if (x.exists) {
          ASSERT_TRUE(times(field, a, as_column<F>(x.values)) == as_column<F>(b));
        } else {
          ASSERT_TRUE(times(field, as_row<F>(x.values), a) == DenseMatrix<F>(1, n));
          ASSERT_FALSE(is_zero(dot(field, x.values, b)));
        }
      }

      if (m != n) continue;
      const auto inverse = solver.inverse(a).value();
      ASSERT_EQ(inverse.has_value(), rank == n);
      ASSERT_EQ(is_zero(solver.determinant(a).value()), rank < n);
      ASSERT_TRUE(!inverse || times(field, a, *inverse) == identity(field, n));
    }
  });
}

TYPED_TEST(Dense, DeterminantsMultiply) {
  using F = TypeParam;
  this->for_each_solver([&](const DenseSolver<F>& solver) {
    const F& field = solver.field;
    for (const size_t n : {0, 1, 2, 10}) {
      const auto a = random_dense(field, n, n, this->random_), b = random_dense(field, n, n, this->random_);
      EXPECT_EQ(solver.determinant(times(field, a, b)),
                field.mul(solver.determinant(a).value(), solver.determinant(b).value()));
      const auto reversal =
          filled<F>(n, n, [&](size_t i, size_t j) { return field.from_integer(i + j + 1 == n ? 1 : 0); });
      EXPECT_EQ(solver.determinant(reversal), field.from_integer(n / 2 % 2 == 0 ? 1 : -1));
    }
  });
}

// Companion matrices of f, f and x, conjugated: the answer is f or x f.
TYPED_TEST(Dense, MinimalPolynomialOfRepeatedBlocks) {
  using F = TypeParam;
  this->for_each_solver([&](const DenseSolver<F>& solver) {
    const F& field = solver.field;
    EXPECT_EQ(solver.minimal_polynomial({0, 0}), Vector<F>{field.one()});
    for (const size_t degree : {size_t{1}, size_t{kInWords<F> ? 35 : 5}}) {
      Vector<F> f = random_vector(field, degree, this->random_);
      const size_t n = 2 * degree + 1;
      DenseMatrix<F> a(n, n);
      for (size_t i = 0; i < 2 * degree; ++i) {
        if (i % degree != 0) a.set(i, i - 1, field.one());
        a.set(i, i / degree * degree + degree - 1, field.neg(f[i % degree]));
      }
      f.push_back(field.one());
      if (!is_zero(f[0])) f.emplace(f.begin());
      const auto change = disguised(field, identity(field, n), n, this->random_);
      EXPECT_EQ(
          solver.minimal_polynomial(times(field, times(field, change, a), solver.inverse(change)->value())),
          f);
    }
  });
}

TYPED_TEST(Dense, RefusesWrongShapesAndStops) {
  using F = TypeParam;
  const F field = sample_fields<F>()[0];
  const Job job = plain_job();
  const DenseSolver<F> solver{field, job};
  EXPECT_THROW(solver.determinant({2, 3}), InvalidInput);
  EXPECT_THROW(solver.inverse({2, 3}), InvalidInput);
  EXPECT_THROW(solver.minimal_polynomial({2, 3}), InvalidInput);
  EXPECT_THROW(solver.solve({2, 3}, Vector<F>(3)), InvalidInput);

  const Context late{.timeout = std::chrono::seconds(0)};
  const Job stopped(late);
  const DenseSolver<F> idle{field, stopped};
  const auto a = identity(field, 3);
  EXPECT_FALSE(idle.rank(a) || idle.determinant(a) || idle.echelon(a) || idle.inverse(a) || idle.kernel(a) ||
               idle.solve(a, Vector<F>(3)) || idle.minimal_polynomial(a));
}

TEST(DenseProgress, AStopFromTheListenerEndsTheThreads) {
  std::stop_source source;
  const Context context{.threads = 2, .stop = source.get_token(), .on_progress = [&](const Progress&) {
                          source.request_stop();
                        }};
  const Job job(context);
  const BinaryField field;
  Random random(1);
  EXPECT_FALSE((DenseSolver<BinaryField>{field, job}.rank(random_dense(field, 1500, 1500, random))));
}

}  // namespace
}  // namespace crible
