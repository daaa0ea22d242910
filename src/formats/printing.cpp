#include "formats/printing.hpp"

#include "crible/recurrence.hpp"
#include "formats/decimal.hpp"
#include "linear/matrix_data.hpp"

namespace crible {
namespace {

// From the highest power down. The coefficients are Rationals or Scalars.
template <class Coefficient>
std::string sum_of_powers(const std::vector<Coefficient>& coefficients, const std::string& variable) {
  std::string text;
  const Coefficient zero;
  for (size_t i = coefficients.size(); i-- > 0;) {
    if (coefficients[i] == zero) continue;
    std::string factor = coefficients[i].to_string();
    if (factor.find(' ') != factor.npos && (i != 0 || !text.empty())) factor.insert(0, 1, '(').push_back(')');
    const bool negative = factor[0] == '-';
    factor.erase(0, negative);
    text += text.empty() ? (negative ? "-" : "") : (negative ? " - " : " + ");
    if (i == 0 || factor != "1") text.append(factor).append(i == 0 ? "" : "*");
    if (i > 0) text += variable;
    if (i > 1) text.append("^").append(std::to_string(i));
  }
  return text.empty() ? "0" : text;
}

void append_entry(std::string& text, const Scalar& value) {
  std::string entry = value.to_string();
  std::erase(entry, ' ');
  text += entry;
}

template <class Values, class Append>
void append_entries(std::string& text, const Values& values, ListStyle style, Append append) {
  const bool json = style == ListStyle::json;
  for (size_t j = 0; j < values.size(); ++j) {
    if (j != 0) text += json ? ',' : ' ';
    if (json) text += '"';
    append(text, values[j]);
    if (json) text += '"';
  }
}

}  // namespace

std::string Scalar::to_string() const {
  return coefficients_.size() == 1 ? coefficients_[0].to_string() : sum_of_powers(coefficients_, "t");
}

std::string Polynomial::to_string() const { return sum_of_powers(coefficients, variable); }

std::string GeneratingFraction::to_string() const {
  std::string top = numerator.to_string();
  if (denominator.coefficients.size() == 1 || numerator.coefficients.empty()) return top;
  if (top.find(' ') != top.npos) top.insert(0, 1, '(').push_back(')');
  return top + "/(" + denominator.to_string() + ")";
}

std::string entries_text(const std::vector<Scalar>& values, ListStyle style) {
  std::string text;
  append_entries(text, values, style, append_entry);
  return text;
}

std::string matrix_text(const Matrix& a, ListStyle style) {
  std::string text = "[";
  visit_field(a.field(), [&]<class F>(const F& field) {
    Vector<F> values;
    for (size_t i = 0; i < a.rows(); ++i) {
      text += i == 0 ? "[" : style == ListStyle::json ? ",[" : "\n[";
      load_row<F>(a.data(), i, values);
      append_entries(text, values, style, [&](std::string& out, const typename F::Element& value) {
        if constexpr (std::integral<typename F::Element>) {
          char digits[kDecimalRoom + 8];
          out.append(digits, write_decimal(digits, value) - digits);
        } else {
          append_entry(out, to_scalar(field, value));
        }
      });
      text += ']';
    }
  });
  text += ']';
  return text;
}

std::string Matrix::to_string() const { return matrix_text(*this, ListStyle::fplll); }

}  // namespace crible
