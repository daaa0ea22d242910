#include <fmt/format.h>

#include "crible/error.hpp"
#include "poly/irreducible.hpp"
#include "poly/recurrence.hpp"
#include "support/fields.hpp"
#include "support/support.hpp"

namespace crible {
namespace {

using test::plain_job;

template <class F>
class Poly : public testing::Test {
 protected:
  static constexpr bool kQuick = std::is_integral_v<typename F::Element>;

  auto random_poly(const Polynomials<F>& ring, size_t length) {
    Vector<F> coefficients = random_vector(ring.field(), length, random_);
    if (length != 0) coefficients.back() = random_nonzero(ring.field(), random_);
    return ring.from(coefficients);
  }

  Random random_{1};
};
TYPED_TEST_SUITE(Poly, test::FiniteFields, );

TYPED_TEST(Poly, FieldsObeyTheirLaws) {
  for (const auto& f : test::sample_fields<TypeParam>()) {
    for (int i = 0; i < 200; ++i) {
      const auto a = i == 0 ? f.neg(f.one()) : random_nonzero(f, this->random_), b = f.random(this->random_);
      const Integer m = this->random_.bits(150) - this->random_.bits(150), n = this->random_.bits(70);
      ASSERT_EQ(f.mul(a, f.inv(a)), f.one());
      ASSERT_EQ(f.mul(f.add(a, b), f.sub(a, b)), f.sub(f.mul(a, a), f.mul(b, b)));
      ASSERT_EQ(f.from_integer(m * n), f.mul(f.from_integer(m), f.from_integer(n)));
    }
  }
}

TYPED_TEST(Poly, ProductsMatchTheSchoolbookAcrossCrossovers) {
  for (const auto& field : test::sample_fields<TypeParam>()) {
    for (const Isa isa : this->kQuick ? test::all_isas() : std::vector{best_isa()}) {
      const Polynomials ring(field, isa);
      for (const size_t length : {1, 6, 7, 48, 49, 56, 111, 112, 167, 168, 1700}) {
        if (length > 50 && !this->kQuick) break;
        for (const size_t other : {length, 3 * length + 1}) {
          // Coefficients of -1 give the largest sums.
          const auto a = other == length ? ring.from(Vector<TypeParam>(length, field.neg(field.one())))
                                         : this->random_poly(ring, length);
          const auto b = other == length ? a : this->random_poly(ring, other);
          ASSERT_EQ(ring.coefficients(ring.mul(a, b)),
                    schoolbook_product(field, ring.coefficients(a), ring.coefficients(b)))
              << length;
        }
      }
    }
  }
}

TYPED_TEST(Poly, DivisionUndoesAProduct) {
  for (const auto& field : test::sample_fields<TypeParam>()) {
    const Polynomials ring(field, best_isa());
    for (const size_t length : {1, 31, 32, 65}) {
      for (const size_t quotient_length : {0, 1, 32, 33, 200}) {
        const auto b = this->random_poly(ring, length), q = this->random_poly(ring, quotient_length),
                   r = this->random_poly(ring, length - 1);
        const auto a = ring.add(ring.mul(q, b), r);
        for (const auto& division : {divide(ring, a, b), Divisor(ring, b).divide(a)}) {
          ASSERT_EQ(division.quotient, q);
          ASSERT_EQ(division.remainder, r);
        }
      }
    }
  }
}

TYPED_TEST(Poly, HalfGcdStopsWhereEuclidDoes) {
  for (const auto& field : test::sample_fields<TypeParam>()) {
    const Polynomials ring(field, best_isa());
    for (int round = 0; round < (this->kQuick ? 25 : 1); ++round) {
      const size_t length = this->kQuick ? 2 + this->random_.below(500) : 110;
      const auto common = this->random_poly(ring, 1 + this->random_.below(9));
      auto a = ring.mul(common, this->random_poly(ring, length));
      auto b =
          ring.mul(common, this->random_poly(ring, length - 1 - this->random_.below(round % 2 * length / 2)));
      auto c = a, d = b, e = a, f = b;
      const size_t target = this->random_.below(length / 2);
      half_gcd(ring, a, b, target).apply(ring, e, f);
      while (ring.length(d) > target) c = std::exchange(d, divide_schoolbook(ring, c, d).remainder);
      ASSERT_TRUE(a == c && b == d && e == c && f == d) << length << " " << target;
      while (!d.empty()) c = std::exchange(d, divide_schoolbook(ring, c, d).remainder);
      ASSERT_EQ(polynomial_gcd(ring, a, b), monic(ring, c));
    }
  }
}

TYPED_TEST(Poly, BothFormsOfBerlekampMasseyAgree) {
  for (const auto& field : test::sample_fields<TypeParam>()) {
    const Polynomials ring(field, best_isa());
    for (const size_t order : {0, 1, 20, 300}) {
      if (order > 20 && !this->kQuick) break;
      const auto f = monic(ring, this->random_poly(ring, order + 1));
      const size_t count = 2 * order + 45;
      // The series of x^(order - 1) / reversed(f) starts with zeros and has exactly this recurrence.
      auto terms = ring.coefficients(
          order == 0 ? decltype(f)()
                     : shifted(ring, inverse_series(ring, ring.reversed(f, order + 1), count), order - 1));
      terms.resize(count);
      EXPECT_EQ(berlekamp_massey(ring, terms, plain_job())->polynomial, f);
      for (const auto& sequence : {terms, random_vector(field, count, this->random_)}) {
        const Job job = plain_job();
        const auto slow = berlekamp_massey(ring, sequence, job),
                   fast = FastBerlekampMassey(ring, job)(sequence);
        EXPECT_EQ(slow->polynomial, fast->polynomial);
        EXPECT_EQ(slow->profile, fast->profile);
      }
    }
  }
}

TEST(RationalPolynomials, ProductsHandleSignsAndDenominators) {
  Random random(2);
  const Polynomials ring(Rationals(), best_isa());
  for (const size_t bits : {1, 29, 30, 31, 64, 100}) {
    Vector<Rationals> a(9), b(12);
    for (auto* poly : {&a, &b}) {
      for (Rational& c : *poly)
        c = {random.bits(bits) - random.bits(bits), bits == 100 ? 1 + random.below(9) : 1};
      poly->back() = bits % 2 == 0 || poly == &a ? -1 : 1;
    }
    EXPECT_EQ(ring.mul(a, b), schoolbook_product(Rationals(), a, b));
  }
  EXPECT_EQ(fmt::format("{}", Rational(4, -6) / 2 + 1), "2/3");
  EXPECT_THROW(Rational(1) / 0, InvalidInput);
}

TEST(Rabin, AgreesWithPari) {
  Random random(3);
  const Polynomials ring(WordField(3), best_isa());
  std::string script;
  std::vector<std::string> ours;
  for (size_t i = 0; i < 600; ++i) {
    // Products of two irreducible polynomials of one degree are the ones that only the late gcds catch.

    auto f = random_vector(ring.field(), 1 + i % 18, random);
    f.push_back(1);
    if (i < 3) {
      const auto half = *first_irreducible(ring, 13 + i, plain_job());
      f = ring.mul(half, ring.reversed(half, half.size()));
    }
    script += fmt::format("print(polisirreducible(Mod(1,3)*Polrev([{}])))\n", fmt::join(f, ","));
    ours.emplace_back(*is_irreducible(ring, f, plain_job()) ? "1" : "0");
  }
  EXPECT_EQ(ours, test::gp(script));
}

TEST(ExtensionField, DefaultModulusIsFixedAndOthersAreChecked) {
  const auto modulus = [](const Integer& p, size_t degree) {
    return fmt::format("{}", fmt::join(ExtensionField::of_degree(p, degree, plain_job())->modulus(), " "));
  };
  EXPECT_EQ(modulus(2, 8), "1 1 0 1 1 0 0 0 1");
  EXPECT_EQ(modulus(7, 2), "1 0 1");
  EXPECT_EQ(modulus(5, 2), "1 1 1");
  EXPECT_THROW(ExtensionField::with_modulus(5, std::vector<Integer>{1, 0, 1}, plain_job()), InvalidInput);
  EXPECT_THROW(ExtensionField::with_modulus(5, std::vector<Integer>{1, 0, 5}, plain_job()), InvalidInput);
  EXPECT_EQ(ExtensionField::with_modulus(7, std::vector<Integer>{2, 0, 2}, plain_job())->size(), 49);
}

}  // namespace
}  // namespace crible
