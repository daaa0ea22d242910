// The matrix formats that open with their shape: SMS and MatrixMarket.
#pragma once

#include <optional>

#include "formats/entry_cursor.hpp"

namespace crible {

/// Each reads to the end of the text if its header comes next, and else leaves the cursor alone.
std::optional<Matrix> read_sms(EntryCursor& in, const ExactField& field);
std::optional<Matrix> read_matrix_market(EntryCursor& in, const ExactField& field);

/// The words of a line, in lower case.
std::vector<std::string> lower_case_words(std::string_view line, std::string_view separators = " \t");

}  // namespace crible
