// Matrices and vectors from text, in every format of docs/matrix.md. The first line that is no comment or
// title tells the format.
#pragma once

#include "crible/matrix.hpp"
#include "formats/text_reader.hpp"

namespace crible {

/// Told the number of each line that is skipped as a title. Where it is empty, titles are not allowed.
using TitleListener = std::function<void(u64 line)>;

/// These throw PlacedError.
Matrix read_matrix(TextReader::Source source, const ExactField& field, const TitleListener& on_title);
/// One row or one column.
std::vector<Scalar> read_vector(TextReader::Source source, const ExactField& field,
                                const TitleListener& on_title);
/// Entries in the order they come, however they are laid out in lines and brackets.
std::vector<Scalar> read_list(TextReader::Source source, const ExactField& field,
                              const TitleListener& on_title);

/// `text` must outlive it.
TextReader::Source source_of(std::string_view text);

}  // namespace crible
