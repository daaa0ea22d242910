#include <fmt/format.h>

#include "dense/samples.hpp"
#include "field/remainders.hpp"
#include "matrix/dense/lifting.hpp"

namespace crible {
namespace {

using namespace test;
using Matrix = DenseMatrix<Rationals>;

template <class Values>
std::string list(const Values& values) {
  std::string text;
  for (const auto& value : values) text += (text.empty() ? "" : ", ") + testing::PrintToString(value);
  return "[" + text + "]";
}

template <Field F>
std::string gp_matrix(const DenseMatrix<F>& a) {
  return fmt::format("matrix({0},{1},i,j,v[(i-1)*{1}+j])", a.rows(), a.columns());
}

// Asks PARI for the rank, determinant and minimal polynomial; `unit` takes them to the field.
template <Field F>
void expect_as_pari(const F& field, const std::vector<DenseMatrix<F>>& matrices, const std::string& unit) {
  const Job job = plain_job();
  const DenseSolver<F> solver{field, job};
  std::string script;
  std::vector<std::string> ours;
  for (const auto& a : matrices) {
    Vector<F> entries;
    for (size_t i = 0; i < a.rows(); ++i) entries.insert(entries.end(), a.row(i), a.row(i) + a.columns());
    script += fmt::format(
        "v={};a={}*{};print(matrank(a));print(lift(matdet(a)));print(Vecrev(lift(minpoly(a))));\n",
        list(entries), gp_matrix(a), unit);
    ours.push_back(std::to_string(solver.rank(a).value()));
    ours.push_back(testing::PrintToString(solver.determinant(a).value()));
    ours.push_back(list(solver.minimal_polynomial(a).value()));
  }
  EXPECT_EQ(ours, gp(script));
}

TEST(DenseOracle, WordFields) {
  Random random(1);
  for (const WordField& field : sample_fields<WordField>()) {
    std::vector<DenseMatrix<WordField>> matrices;
    for (const size_t n : {2, 9, 40}) {
      matrices.push_back(random_dense(field, n, n, random));
      matrices.push_back(disguised(field, random_echelon(field, n / 2, n, random), n, random));
    }
    expect_as_pari(field, matrices, fmt::format("Mod(1,{})", field.modulus()));
  }
}

TEST(DenseOracle, Rationals) {
  Random random(2);
  std::vector<Matrix> matrices;
  for (const size_t n : {2, 7, 23, 26}) {
    for (const size_t bits : {1, 45, 70}) {
      if (n > 7 && bits > (n == 26 ? 45 : 1)) continue;
      matrices.push_back(
          filled<Rationals>(n, n, [&](size_t, size_t) { return random.bits(bits) - random.bits(bits); }));
    }
  }
  matrices.push_back(filled<Rationals>(12, 12, [](size_t i, size_t j) { return Rational(1, i + j + 1); }));
  matrices.push_back(
      filled<Rationals>(30, 30, [](size_t i, size_t j) { return Rational(i * j + i * i, 7); }));
  expect_as_pari(Rationals(), matrices, "1");
}

TEST(DenseRationals, SurvivesUnluckyPrimes) {
  const Job job = plain_job();
  const Rationals field;
  const DenseSolver<Rationals> solver{field, job};
  DescendingPrimes primes(dense::kSparePrime);
  Integer bad = 1;
  for (int i = 0; i < 3; ++i) bad *= primes.next();

  for (const size_t n : {2, 30}) {
    Matrix a = identity(field, n);
    a.set(0, 0, bad + 1);
    EXPECT_EQ(solver.minimal_polynomial(a), (Vector<Rationals>{bad + 1, -bad - 2, 1}));
    a.set(0, 0, bad);
    EXPECT_EQ(solver.rank(a), n);
    EXPECT_EQ(solver.determinant(a), Rational(bad));
    EXPECT_TRUE(solver.kernel(a, 1)->empty());
    EXPECT_EQ(solver.inverse(a)->value().get(0, 0), Rational(1, bad));
  }
  // The rank is right modulo those primes, but the pivot is not.
  const Matrix row = as_row<Rationals>({bad, 1});
  EXPECT_TRUE(solver.echelon(row) == as_row<Rationals>({1, Rational(1, bad)}));
  EXPECT_EQ(solver.solve(row, {1})->values, (Vector<Rationals>{Rational(1, bad), 0}));
  EXPECT_FALSE(solver.solve(as_column<Rationals>({1, 1}), {1, bad + 1})->exists);
}

TEST(Remainders, RebuildIntegersAndFractions) {
  Random random(3);
  const Job job = plain_job();
  for (const size_t bits : {1, 60, 500, 700, 3000, 40000}) {
    for (int round = 0; round < 6; ++round) {
      const Integer n = random.bits(round == 1 ? bits / 3 : bits) - random.bits(bits / 4);
      const Rational fraction(n, random.bits(round == 2 ? bits / 5 : bits) + 1);
      ChineseRemainders remainders(2);
      for (DescendingPrimes primes(u64{1} << 62); reconstruction_bits(remainders.modulus()) <= bits;) {
        const WordField p(primes.next());
        remainders.add(p,
                       std::vector{p.from_integer(n), p.mul(p.from_integer(fraction.numerator()),
                                                            p.inv(p.from_integer(fraction.denominator())))});
      }
      EXPECT_EQ(remainders.values()[0], n);
      EXPECT_EQ(reconstruct_rational(remainders.values()[1], remainders.modulus(), job), fraction);
      EXPECT_FALSE(reconstruct_rational(random.bits(2 * bits + 200), remainders.modulus(), job));
    }
  }
}

}  // namespace
}  // namespace crible
