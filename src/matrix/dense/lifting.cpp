// One inverse modulo p gives the solution a base-p digit at a time: the digit is X = a^-1 R modulo p,
// and the residual R, at first b, becomes (R - a X) / p. Now and then the digits so far are read as
// fractions N / d. Then a N = d b modulo p^k, which is an equality once both sides are too small to
// wrap around; so the cost follows the size of the answer, not a bound on it.
#include "matrix/dense/lifting.hpp"

#include <fmt/core.h>

#include "field/remainders.hpp"
#include "matrix/dense/methods.hpp"
#include "matrix/dense/product.hpp"

namespace crible::dense {
namespace {

using Words = DenseMatrix<WordField>;

Words negated_inverse(const IntegerMatrix& a, const WordField& p, const Job& job) {
  const size_t n = a.rows();
  Words both(n, 2 * n);
  copy<WordField>(both.block(), reduced(a, p, job).block(), job);
  for (size_t i = 0; i < n; ++i) both.set(i, n + i, p.neg(1));
  return Methods<WordField>{p, job}.dependencies(std::move(both), {.from = n}).weights;
}

// The residual never exceeds b's entries or the sums of a's rows by more than 1. If that is below half
// of a second prime, it is kept modulo that prime, and a step is two products of word matrices.
class Residual {
 public:
  Residual(const IntegerMatrix& a, IntegerMatrix b, const WordField& p, const Job& job)
      : a_(a),
        exact_(std::move(b)),
        p_(p),
        job_(job),
        bits_(std::max(longest_bits(a), longest_bits(exact_))) {
    if (!in_words()) return;
    a_words_ = reduced(a, spare_, job);
    words_ = reduced(exact_, spare_, job);
  }

  /// Of the longest entry of a or b.
  size_t bits() const { return bits_; }

  Words modulo_p() const {
    if (!in_words()) return reduced(exact_, p_, job_);
    Words result(words_.rows(), words_.columns());
    for_rows(job_, result.rows(), result.columns(), [&](size_t i) {
      for (size_t j = 0; j < result.columns(); ++j) {
        const u64 r = words_.get(i, j);
        result.set(i, j, r > kSparePrime / 2 ? r - kSparePrime + p_.modulus() : r);
      }
    });
    return result;
  }

  void remove(const Words& digit) {
    const size_t n = digit.rows(), columns = digit.columns();
    if (in_words()) {
      Product<WordField>{spare_, job_}.subtract(words_.block(), a_words_.block(), digit.block());
      for_rows(job_, n, columns, [&](size_t i) {
        for (size_t j = 0; j < columns; ++j) words_.set(i, j, spare_.mul(words_.get(i, j), inverse_of_p_));
      });
      return;
    }
    for_rows(job_, n * columns, n * (16 + bits_ / 64), [&](size_t entry) {
      const size_t i = entry / columns, j = entry % columns;
      mpz_ptr r = exact_.row(i)[j].mpz();
      for (size_t k = 0; k < n; ++k) mpz_submul_ui(r, a_.row(i)[k].mpz(), digit.get(k, j));
      mpz_divexact_ui(r, r, p_.modulus());
    });
  }

 private:
  bool in_words() const { return bits_ + std::bit_width(a_.rows()) <= 48; }

  const IntegerMatrix& a_;
  IntegerMatrix exact_;
  WordField p_, spare_{kSparePrime};
  const Job& job_;
  size_t bits_;
  u64 inverse_of_p_ = spare_.inv(p_.modulus());
  Words a_words_, words_;
};

// The denominators have much in common, so most entries are integers once multiplied by those so far.
std::optional<Fractions> reconstruct(const IntegerMatrix& x, const Integer& modulus, const Job& job) {
  const size_t columns = x.columns(), limit = reconstruction_bits(modulus);
  std::vector<Integer> numerators;
  Integer denominator = 1;
  for (size_t entry = 0; entry < x.rows() * columns; ++entry) {
    poll(job);
    Integer n = centred(x.row(entry / columns)[entry % columns] * denominator, modulus);
    if (n.bits() > limit) {
      const std::optional<Rational> fraction = reconstruct_rational(n, modulus, job);
      if (!fraction || (denominator *= fraction->denominator()).bits() > limit) return std::nullopt;
      for_rows(job, entry, limit, [&](size_t i) { numerators[i] *= fraction->denominator(); });
      n = fraction->numerator();
    }
    numerators.push_back(std::move(n));
  }
  Fractions result{IntegerMatrix(x.rows(), columns), std::move(denominator)};
  for (size_t i = 0; i < numerators.size(); ++i)
    result.numerators.set(i / columns, i % columns, std::move(numerators[i]));
  return result;
}

}  // namespace

size_t longest_bits(const IntegerMatrix& a) {
  size_t bits = 0;
  for (size_t i = 0; i < a.rows(); ++i) {
    for (size_t j = 0; j < a.columns(); ++j) bits = std::max(bits, a.row(i)[j].bits());
  }
  return bits;
}

DenseMatrix<WordField> reduced(const IntegerMatrix& a, const WordField& field, const Job& job) {
  Words result(a.rows(), a.columns());
  for_rows(job, a.rows(), 16 * a.columns(), [&](size_t i) {
    for (size_t j = 0; j < a.columns(); ++j) {
      const Integer& n = a.row(i)[j];
      if (mpz_size(n.mpz()) > 1) {
        result.set(i, j, field.from_integer(n));
      } else {
        const u64 magnitude = field.from_word(mpz_getlimbn(n.mpz(), 0));
        result.set(i, j, n.sign() < 0 ? field.neg(magnitude) : magnitude);
      }
    }
  });
  return result;
}

Fractions solve_by_lifting(const IntegerMatrix& a, IntegerMatrix b, const WordField& p, const Job& job) {
  const size_t n = a.rows(), columns = b.columns();
  if (n == 0 || columns == 0) return {std::move(b)};
  const Words inverse = negated_inverse(a, p, job);
  Residual residual(a, std::move(b), p, job);
  IntegerMatrix x(n, columns);
  Integer modulus = 1;
  for (size_t digits = 1, attempt = 1;; ++digits) {
    poll(job);
    Words digit(n, columns);
    Product<WordField>{p, job}.subtract(digit.block(), inverse.block(), residual.modulo_p().block());
    for_rows(job, n, columns * (16 + digits), [&](size_t i) {
      for (size_t j = 0; j < columns; ++j) mpz_addmul_ui(x.row(i)[j].mpz(), modulus.mpz(), digit.get(i, j));
    });
    modulus *= p.modulus();
    if (digits == attempt) {
      attempt += attempt / 8 + 1;
      if (job.wants_progress()) job.report({"p-adic lifting", fmt::format("{} bits", modulus.bits())});
      if (std::optional<Fractions> found = reconstruct(x, modulus, job)) {
        const size_t bits = std::max(longest_bits(found->numerators), found->denominator.bits());
        if (bits + residual.bits() + std::bit_width(n + 1) < modulus.bits()) return std::move(*found);
      }
    }
    residual.remove(digit);
  }
}

}  // namespace crible::dense
