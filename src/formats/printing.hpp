// Scalars, polynomials and matrices as text. Polynomials look as in PARI/GP and matrices as in fplll.
// Where spaces separate entries, an entry has none of its own: t^2+1.
#pragma once

#include "crible/matrix.hpp"

namespace crible {

enum class ListStyle { fplll, json };

/// "1 2/3 t+1", or for JSON the same as strings with commas between; without brackets.
std::string entries_text(const std::vector<Scalar>& values, ListStyle style);
std::string matrix_text(const Matrix& a, ListStyle style);

}  // namespace crible
