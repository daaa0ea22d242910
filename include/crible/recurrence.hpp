// Sequences that obey a linear recurrence with constant coefficients, over Q and finite fields.
//
// The recurrence of a monic f of degree L is f_0 s_i + f_1 s_(i+1) + ... + s_(i+L) = 0.
#pragma once

#include "crible/matrix.hpp"

namespace crible {

struct RecurrenceOptions {
  bool profile = false;  ///< also find the linear-complexity profile
};

struct ShortestRecurrence {
  /// Monic. Its degree is the linear complexity.
  Polynomial polynomial;
  /// False if there are too few terms to single it out among the recurrences of its degree.
  bool unique = true;
  /// If it was asked for: the linear complexity of the first 1, 2, 3, ... terms.
  std::vector<std::size_t> profile;
};

Outcome<ShortestRecurrence> find_recurrence(const ExactField& field, const std::vector<Scalar>& terms,
                                            const RecurrenceOptions& options = {},
                                            const Context& context = {});

/// For a sequence of vectors, one in each row.
Outcome<ShortestRecurrence> find_recurrence(const Matrix& terms, const Context& context = {});

/// numerator / denominator is the sum of s_i x^i. The denominator's constant term is 1.
struct GeneratingFraction {
  Polynomial numerator, denominator;

  /// Such as "x/(-x^2 - x + 1)".
  std::string to_string() const;
};

/// The endless sequence that a recurrence and its first terms define: a linear feedback shift register.
class LinearSequence {
 public:
  /// The polynomial need not be monic. Fewer terms than its degree are InvalidInput, as are further
  /// ones that do not obey it.
  LinearSequence(ExactField field, const Polynomial& polynomial, const std::vector<Scalar>& first_terms);

  /// Counted from 0, in time logarithmic in the index. Over Q, a term past 2^28 bits is InvalidInput.
  Outcome<Scalar> term(const Integer& index, const Context& context = {}) const;
  /// `count` terms from that index on. More than memory can hold are InvalidInput.
  Outcome<std::vector<Scalar>> terms(const Integer& first, std::size_t count,
                                     const Context& context = {}) const;
  /// In lowest terms if the polynomial is the sequence's minimal one.
  Outcome<GeneratingFraction> generating_fraction(const Context& context = {}) const;

 private:
  ExactField field_;
  std::vector<Scalar> polynomial_, known_;
};

}  // namespace crible
