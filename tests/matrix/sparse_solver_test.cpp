#include "matrix/sparse_solver.hpp"

#include <fmt/format.h>

#include <map>

#include "crible/error.hpp"
#include "matrix/black_box.hpp"
#include "support/fields.hpp"
#include "support/support.hpp"

namespace crible {
namespace {

// `weight` random entries a row; the last `repeats` rows copy earlier ones.
template <Field F>
SparseMatrix<F> random_matrix(const F& field, size_t rows, size_t columns, size_t weight, size_t repeats,
                              Random& random) {
  SparseMatrix<F> a{columns};
  for (size_t i = 0; i < rows; ++i) {
    std::map<size_t, typename F::Element> row;
    if (i + repeats < rows) {
      for (size_t k = 0; k < weight && columns != 0; ++k)
        row[random.below(columns)] = random_nonzero(field, random);
    } else {
      const size_t source = random.below(rows - repeats);
      for (size_t k = a.starts[source]; k < a.starts[source + 1]; ++k) row[a.indices[k]] = a.values[k];
    }
    for (const auto& [column, value] : row) a.push(column, value);
    a.end_row();
  }
  return a;
}

// Equal blocks down the diagonal: as many invariant factors as blocks, which defeats a bare iteration.
template <Field F>
SparseMatrix<F> repeated(const SparseMatrix<F>& block, size_t times) {
  SparseMatrix<F> a{block.columns * times};
  for (size_t i = 0; i < times * block.rows(); ++i) {
    for (size_t k = block.starts[i % block.rows()]; k < block.starts[i % block.rows() + 1]; ++k) {
      a.push(i / block.rows() * block.columns + block.indices[k], block.values[k]);
    }
    a.end_row();
  }
  return a;
}

template <Field F>
size_t plain_rank(const F& field, const SparseMatrix<F>& a) {
  Span<F> span(field);
  for (size_t i = 0; i < a.rows(); ++i) {
    Vector<F> row(a.columns);
    for (size_t k = a.starts[i]; k < a.starts[i + 1]; ++k) row[a.indices[k]] = a.values[k];
    span.add(row);
  }
  return span.dimension();
}

template <Field F>
void check_everything(const SparseSolver<F>& solver, const SparseMatrix<F>& a, Random& random) {
  const F& field = solver.field;
  SCOPED_TRACE(fmt::format("{} x {} over {}, method {}", a.rows(), a.columns, field.size(),
                           static_cast<int>(solver.method)));
  const size_t rank = plain_rank(field, a);
  EXPECT_EQ(solver.rank(a), rank);

  const auto kernel = solver.kernel(a);
  Span<F> span(field);
  for (const Vector<F>& x : *kernel) {
    EXPECT_EQ(a.times(field, x), Vector<F>(a.rows()));
    span.add(x);
  }
  EXPECT_EQ(kernel->size(), a.columns - rank);
  EXPECT_EQ(span.dimension(), a.columns - rank);
  EXPECT_EQ(solver.kernel(a, 1)->size(), std::min<size_t>(1, a.columns - rank));

  for (const Vector<F>& b :
       {a.times(field, random_vector(field, a.columns, random)), random_vector(field, a.rows(), random)}) {
    const auto [exists, values] = *solver.solve(a, b);
    if (exists) {
      EXPECT_EQ(a.times(field, values), b);
    } else {
      EXPECT_EQ(a.transposed().times(field, values), Vector<F>(a.columns));
      EXPECT_FALSE(is_zero(dot(field, values, b)));
    }
  }
}

template <class F>
class Sparse : public testing::Test {};
TYPED_TEST_SUITE(Sparse, test::FiniteFields, );

TYPED_TEST(Sparse, EveryMethodOnEveryShape) {
  constexpr bool kBinary = std::same_as<TypeParam, BinaryField>;
  const size_t n = kBinary ? 100 : std::same_as<TypeParam, WordField> ? 40 : 10;
  const Job job = test::plain_job();
  Random random(1);
  for (const auto& field : test::sample_fields<TypeParam>()) {
    const auto make = [&](size_t rows, size_t columns, size_t weight, size_t repeats = 0) {
      return random_matrix(field, rows, columns, weight, repeats, random);
    };
    for (const auto& a : {make(0, 0, 0), make(0, 3, 0), make(3, 0, 0), make(2, 2, 0), make(1, 1, 1),
                          make(n, n, 2), make(n, n, 4), make(n, n, 16), make(n, n + 3, 16),
                          make(2 * n, n, 12, n + 2), repeated(make(7, 7, 14, 1), n / 10 + 1)}) {
      for (const SparseMethod method : {SparseMethod::automatic, SparseMethod::wiedemann,
                                        SparseMethod::block_wiedemann, SparseMethod::lanczos}) {
        if (method != SparseMethod::lanczos || kBinary)
          check_everything(SparseSolver<TypeParam>{field, method, job}, a, random);
      }
    }
  }
}

TEST(SparseBinary, BlockMethodsCopeWithMoreInvariantFactorsThanVectors) {
  const BinaryField field;
  const Job job = test::plain_job();
  Random random(2);
  // Repeated rows also make A^T A collapse.
  const auto a = repeated(random_matrix(field, 20, 10, 14, 12, random), 90);
  for (const SparseMethod method : {SparseMethod::block_wiedemann, SparseMethod::lanczos}) {
    check_everything(SparseSolver<BinaryField>{field, method, job}, a, random);
  }
}

TEST(SparseBlocks, LongSequencesTakeTheRecursiveGeneratorAndStrips) {
  const Context context{.threads = 2};
  const Job job(context);
  Random random(3);
  const WordField word(33554393);
  check_everything(SparseSolver<WordField>{word, SparseMethod::block_wiedemann, job},
                   random_matrix(word, 400, 402, 15, 0, random), random);

  const BinaryField binary;
  const auto a = random_matrix(binary, 33000, 33064, 17, 0, random);
  EXPECT_EQ((SparseSolver<BinaryField>{binary, SparseMethod::block_wiedemann, job}.kernel(a, 32)->size()),
            32U);

  const SparseF2 wide = pattern_of(random_matrix(binary, 5000, 70000, 20, 0, random));
  std::vector<u64> in(wide.columns()), plain(wide.rows()), by_strips(wide.rows());
  for (u64& bits : in) bits = random.next();
  wide.multiply(in.data(), plain.data(), 0, wide.rows());
  ProductF2(wide, 2)(in.data(), by_strips.data());
  EXPECT_EQ(by_strips, plain);
}

TEST(SparseWord, DeterminantAndMinimalPolynomialAgreeWithPari) {
  const Job job = test::plain_job();
  Random random(4);
  std::string script;
  std::vector<std::string> ours;
  for (const u64 p : {2, 3, 101, 1000003}) {
    const WordField field(p);
    for (size_t i = 0; i < 24; ++i) {
      const size_t n = 1 + i;
      const auto a = i % 4 == 3 ? repeated(random_matrix(field, 6, 6, 12, 0, random), 1 + i / 4)
                                : random_matrix(field, n, n, 3 + i % 4 * 5, 0, random);
      script += fmt::format("M=matrix({0},{0});", a.columns);
      for (size_t r = 0; r < a.rows(); ++r) {
        for (size_t k = a.starts[r]; k < a.starts[r + 1]; ++k)
          script += fmt::format("M[{},{}]={};", r + 1, a.indices[k] + 1, a.values[k]);
      }
      script += fmt::format("M*=Mod(1,{});print(lift(matdet(M)),Vecrev(lift(minpoly(M))))\n", p);
      const SparseSolver<WordField> solver{field, SparseMethod::wiedemann, job};
      ours.push_back(
          fmt::format("{}[{}]", *solver.determinant(a), fmt::join(*solver.minimal_polynomial(a), ", ")));
    }
  }
  EXPECT_EQ(ours, test::gp(script));
}

TEST(SparseWord, RefusesMethodsThatDoNotApplyAndStopsOnTime) {
  const WordField field(101);
  const Context context{.timeout = std::chrono::seconds(0)};
  const Job job(context);
  Random random(5);
  const auto a = random_matrix(field, 50, 50, 20, 0, random);
  using Solver = SparseSolver<WordField>;
  EXPECT_THROW((Solver{field, SparseMethod::lanczos, job}.rank(a)), InvalidInput);
  EXPECT_THROW((Solver{field, SparseMethod::block_wiedemann, job}.determinant(a)), InvalidInput);
  for (const SparseMethod method : {SparseMethod::wiedemann, SparseMethod::block_wiedemann}) {
    const Solver solver{field, method, job};
    EXPECT_FALSE(solver.rank(a));
    EXPECT_FALSE(solver.kernel(a));
    EXPECT_FALSE(solver.solve(a, Vector<WordField>(50, 1)));
  }
}

}  // namespace
}  // namespace crible
