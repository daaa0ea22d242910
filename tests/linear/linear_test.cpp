// The public API for matrices and recurrences.
#include <gtest/gtest.h>

#include "crible/crible.hpp"
#include "poly/recurrence.hpp"
#include "prime/bpsw.hpp"
#include "support/fields.hpp"
#include "support/support.hpp"

namespace crible {
namespace {

std::vector<ExactField> fields() {
  return {ExactField::rationals(), ExactField::prime(2), ExactField::prime(65537),
          ExactField::prime(test::mersenne(89)), ExactField::extension(3, 2).value()};
}

std::vector<Scalar> small_scalars(size_t count, Random& random) {
  std::vector<Scalar> values(count);
  for (Scalar& value : values) value = static_cast<i64>(random.below(7)) - 3;
  return values;
}

TEST(PublicMatrix, SparseAndDenseMethodsAgreeWithPari) {
  constexpr size_t kSize = 70;
  Random random(1);
  for (const ExactField& field : fields()) {
    std::vector<MatrixEntry> entries;
    std::string script = "a = matrix(70, 70);";
    for (size_t k = 0; k < 3 * kSize; ++k) {
      const size_t i = k % kSize, j = k < kSize ? (i + 1) % kSize : random.below(kSize),
                   value = random.below(1000);
      entries.push_back({i, j, value});
      script += fmt::format("a[{},{}] += {};", i + 1, j + 1, value);
    }
    if (field.characteristic() != 0) script += fmt::format("a *= Mod(1, {});", field.characteristic());
    // PARI's minpoly is slow over Q, where a squarefree characteristic polynomial is the minimal one.
    script += "f = charpoly(a); if(!issquarefree(f), f = minpoly(a));";
    const auto expected = test::gp(script + "print(matrank(a)); print(lift(matdet(a))); print(lift(f))");
    const Matrix a(field, kSize, kSize, entries);
    EXPECT_EQ(parse_matrix(a.to_string(), field).transposed().at(1, 0), a.at(0, 1));
    for (const MatrixMethod method : {MatrixMethod::automatic, MatrixMethod::dense}) {
      const size_t found = rank(a, {method}).value();
      EXPECT_EQ(std::to_string(found), expected.at(0));
      EXPECT_EQ(determinant(a, {method}).value().to_string(), expected.at(1));
      EXPECT_EQ(minimal_polynomial(a, {method}).value().to_string(), expected.at(2));
      EXPECT_EQ(kernel(a, {.method = method, .left = true}).value().rows(), kSize - found);
    }
  }
}

TEST(PublicMatrix, NoneAndGivingUpDiffer) {
  const ExactField field = ExactField::prime(13);
  const Matrix a(field, {{1, 2}, {2, 4}});
  EXPECT_EQ(solve(a, {1, 1}).verdict(), Verdict::none);
  EXPECT_THROW(inverse(a).value(), Error);
  EXPECT_EQ(a.to_string(), "[[1 2]\n[2 4]]");

  std::stop_source stop;
  stop.request_stop();
  EXPECT_EQ(find_recurrence(field, {1, 2, 3}, {}, {.stop = stop.get_token()}).verdict(), Verdict::gave_up);
  EXPECT_THROW(Matrix(field, {{1, 2}, {3}}), InvalidInput);
  EXPECT_THROW(a.at(2, 0), InvalidInput);
}

// Terms that are multiples of the first primes tried make those primes unlucky.
TEST(PublicRecurrence, OverQItMatchesTheAlgorithmOnFractions) {
  const Job job = test::plain_job();
  const Integer p = previous_prime(Integer(1) << 62, job).value_or(0), q = previous_prime(p, job).value_or(0);
  const std::vector<Rational> pool = {0, 0, 0, 1, 1, -1, p, p * q, p + 1, Rational(1, p), Rational(2, 3)};
  Random random(2);
  for (size_t round = 0; round < 600; ++round) {
    std::vector<Rational> terms(round % 12);
    for (Rational& term : terms) term = pool[random.below(pool.size())];
    const auto expected = berlekamp_massey(Polynomials(Rationals(), job.isa()), terms, job);
    if (!expected) FAIL();
    const bool profile = round % 5 < 2;
    const auto found =
        find_recurrence(ExactField::rationals(), {terms.begin(), terms.end()}, {profile}).value();
    const Polynomial f{{expected->polynomial.begin(), expected->polynomial.end()}};
    ASSERT_EQ(found.polynomial.coefficients.size(), f.coefficients.size()) << round;
    ASSERT_EQ(found.unique, 2 * (f.coefficients.size() - 1) <= terms.size());
    ASSERT_TRUE(!found.unique || found.polynomial == f) << round;
    ASSERT_NO_THROW(LinearSequence(ExactField::rationals(), found.polynomial, {terms.begin(), terms.end()}));
    ASSERT_EQ(found.profile, profile ? expected->profile : std::vector<size_t>());
  }
}

TEST(PublicRecurrence, RunningJumpingAndFindingAgree) {
  Random random(3);
  for (const ExactField& field : fields()) {
    for (const size_t order : {0, 1, 5, 40}) {
      Polynomial f{small_scalars(order, random)};
      f.coefficients.emplace_back(1);
      for (Scalar& value : f.coefficients) value = field.reduce(value);
      std::vector<Scalar> impulse(order);
      if (order != 0) impulse.back() = 1;
      const LinearSequence sequence(field, f, impulse);
      const std::vector<Scalar> terms = sequence.terms(0, 150).value();
      EXPECT_EQ(find_recurrence(field, terms).value().polynomial, f);
      const LinearSequence longer(field, f, {terms.begin(), terms.begin() + 60});
      for (const size_t first : {3, 59, 60, 100})
        EXPECT_EQ(longer.terms(first, 2).value(), (std::vector{terms[first], terms[first + 1]}));
      EXPECT_EQ(sequence.term(149).value(), terms.back());
      EXPECT_EQ(sequence.terms(61, 89).value(), std::vector<Scalar>(terms.begin() + 61, terms.end()));
    }
  }
}

TEST(PublicRecurrence, FarTermsOverQ) {
  const ExactField field = ExactField::rationals();
  const LinearSequence fibonacci(field, {{-1, -1, 1}}, {0, 1}), periodic(field, {{1, 1, 1}}, {1, 2});
  EXPECT_EQ(fibonacci.term(100000).value(), Scalar(parse_integer("fib(100000)")));
  EXPECT_THROW(fibonacci.term(400'000'000).value(), InvalidInput);
  EXPECT_EQ(periodic.term(pow(10, 100)).value(), Scalar(2));
}

// Against a search through all monic polynomials over F2.
TEST(PublicRecurrence, VectorsGetTheShortestRecurrenceHoweverFewTheyAre) {
  Random random(4);
  for (size_t round = 0; round < 300; ++round) {
    const size_t length = 1 + round % 9;
    const std::vector<u64> coordinates = {random.next(), random.next(), round % 2 == 0 ? 0 : random.next()};
    std::vector<std::vector<Scalar>> rows(length);
    for (size_t i = 0; i < length; ++i) {
      for (const u64 bits : coordinates) rows[i].emplace_back(bits >> i & 1);
    }
    std::vector<u64> fitting;
    for (u64 f = 1; fitting.empty() || bit_length(f) == bit_length(fitting[0]); ++f) {
      bool fits = true;
      for (size_t i = 0; i + bit_length(f) <= length; ++i) {
        for (const u64 bits : coordinates) fits &= std::popcount(bits >> i & f) % 2 == 0;
      }
      if (fits) fitting.push_back(f);
    }
    const ShortestRecurrence found = find_recurrence(Matrix(ExactField::prime(2), rows)).value();
    u64 f = 0;
    for (size_t i = 0; i < found.polynomial.coefficients.size(); ++i)
      f |= u64{found.polynomial.coefficients[i] == 1} << i;
    ASSERT_EQ(std::ranges::count(fitting, f), 1) << round;
    ASSERT_EQ(found.unique, fitting.size() == 1) << round;
  }
}

}  // namespace
}  // namespace crible
