#include "formats/matrix_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <istream>

#include "formats/coordinate_formats.hpp"
#include "formats/functions.hpp"
#include "formats/gzip.hpp"
#include "formats/scanner.hpp"

namespace crible {
namespace {

constexpr size_t kLongestTitle = 1 << 16;
constexpr size_t kMostTitles = 10;

bool is_letter(char c) { return (c | 32) >= 'a' && (c | 32) <= 'z'; }
bool opens(char c) { return c == '[' || c == '{'; }
bool closes(char c) { return c == ']' || c == '}'; }

// Whether a cell starts with a word that no entry starts with.
bool is_label(std::string_view cell) {
  Scanner in(cell);
  if (in.accept("-") || in.at_end()) return false;
  if ((cell[in.position()] & 0x80) != 0) return true;
  const std::string_view name = in.name();
  if (name.empty() || name == "t") return false;
  return !((name == "mod" || find_function(name) != nullptr) && in.accept("("));
}

bool is_number(std::string_view cell) {
  return cell.find_first_not_of("0123456789+-/.") == cell.npos && EntryCursor::is_digit(cell.back());
}

// The length of what code puts before a matrix's bracket, such as "A = np.array("; else 0.
size_t code_prefix(std::string_view line) {
  const size_t bracket = line.find_first_of("[{"), last = line.find_last_not_of(' ', bracket - 1);
  if (bracket == line.npos || bracket == 0 || !is_letter(line[0])) return 0;
  const bool plain = std::all_of(line.begin(), line.begin() + bracket, [](char c) {
    return is_letter(c) || EntryCursor::is_digit(c) ||
           std::string_view("_.:=( ").find(c) != std::string_view::npos;
  });
  return plain && (line[last] == '=' || line[last] == '(') ? bracket : 0;
}

// The formats that spell out every entry: in brackets, or as plain rows.
class RowReader {
 public:
  RowReader(EntryCursor& in, const ExactField& field, bool as_list)
      : in_(in), builder_(RowBuilder::over(field)), as_list_(as_list) {}

  Matrix read() {
    opens(in_.peek()) ? read_brackets() : read_plain();
    if (as_list_) builder_->end_row();
    return builder_->finish();
  }

 private:
  // Takes entries up to a line's end, a bracket, a comment, or a semicolon that ends a row.
  void read_entries(bool plain) {
    for (char c = in_.peek();; c = in_.peek()) {
      if (EntryCursor::is_blank(c)) {
        in_.advance(1);
      } else if (c == ',' || (c == ';' && plain)) {
        if (gap_ != ' ' || length_ == 0) empty_cell_ = empty_cell_.value_or(in_.place());
        gap_ = c;
        in_.advance(1);
      } else if (!EntryCursor::is_digit(c) &&
                 (c == '\n' || c == ';' || opens(c) || closes(c) || in_.at_comment() || in_.at_end())) {
        return;
      } else {
        read_entry();
      }
    }
  }

  // Mixed separators are refused, since "1,5;2,5" and "1,000 2,000" may well be two entries each.
  void read_entry() {
    if (empty_cell_) EntryCursor::fail(*empty_cell_, "an entry is missing; write 0 for zero");
    if (length_ == 1) separator_ = gap_;
    if (length_ > 1 && gap_ != separator_) {
      EntryCursor::fail(in_.place(),
                        "the row mixes separators; use only spaces, commas or semicolons between "
                        "entries and none inside them, or brackets as in [1,2;3,4]");
    }
    if (length_ == 0) row_place_ = in_.place();
    builder_->append(in_.entry());
    ++length_;
    gap_ = ' ';
  }

  void end_row(bool even_if_empty) {
    if (!as_list_ && (length_ != 0 || even_if_empty)) {
      if (rows_++ == 0) columns_ = length_;
      if (length_ != columns_) {
        EntryCursor::fail(length_ != 0 ? row_place_ : in_.place(),
                          fmt::format("row {} has {} {}, but row 1 has {}", rows_, length_,
                                      length_ == 1 ? "entry" : "entries", columns_));
      }
      builder_->end_row();
    }
    length_ = 0;
    gap_ = ' ';
    empty_cell_.reset();
  }

  void read_plain() {
    for (; !in_.at_end(); in_.skip_space()) {
      read_entries(true);
      if (in_.peek() != '\n' && !in_.at_comment()) in_.expected("an entry");
      end_row(false);
    }
  }

  void close_bracket() {
    if (!closes(in_.peek())) in_.expected("an entry or ']'");
    in_.skip();
  }

  // After the bracket of a row among rows, which may run over several lines.
  void read_inner_row() {
    do {
      in_.skip_space();
      read_entries(false);
    } while (in_.peek() == '\n' || in_.at_comment());
    end_row(closes(in_.peek()));
    close_bracket();
  }

  // After the bracket of [1,2;3,4]. A line's end also ends a row, unless a comma carries it on.
  void read_flat_rows() {
    for (;;) {
      read_entries(false);
      const bool semicolon = in_.peek() == ';';
      if (!semicolon && in_.peek() != '\n' && !in_.at_comment()) break;
      semicolon ? in_.skip() : in_.skip_space();
      if (semicolon || (gap_ != ',' && in_.peek() != ',')) end_row(false);
    }
    if (closes(in_.peek())) end_row(false);
    close_bracket();
  }

  void skip_any(std::string_view marks) {
    for (in_.skip_space(); marks.find(in_.peek()) != marks.npos; in_.skip_space()) in_.skip();
  }

  void read_brackets() {
    in_.skip();
    in_.skip_space();
    if (opens(in_.peek())) {
      for (; opens(in_.peek()); skip_any(",;")) {
        in_.skip();
        read_inner_row();
      }
      if (!closes(in_.peek())) in_.expected("'[' or ']'");
      in_.skip();
    } else {
      read_flat_rows();
      // PARI/GP and Sage print a bracket for each row, and none around them.
      for (skip_any(","); opens(in_.peek()); skip_any(",")) {
        in_.skip();
        read_inner_row();
      }
    }
    skip_any(");");
    // PARI/GP's mark of a column is harmless on a vector, but on a matrix it would mean the transpose.
    if (rows_ <= 1) skip_any("~;");
    if (!in_.at_end()) in_.expected("nothing after the matrix");
  }

  EntryCursor& in_;
  std::unique_ptr<RowBuilder> builder_;
  bool as_list_;
  size_t rows_ = 0, columns_ = 0;
  size_t length_ = 0;  // of the open row
  TextPlace row_place_{};
  char separator_ = ' ';  // of the open row
  char gap_ = ' ';        // what has come since the last entry
  std::optional<TextPlace> empty_cell_;
};

Matrix read_any(TextReader::Source source, const ExactField& field, const TitleListener& on_title,
                bool as_list) {
  EntryCursor in(gunzipped(std::move(source)), field);
  // A title with enough numbers for all columns but one may be a row with a slip in it.
  TextPlace suspect_place{};
  size_t numbers = 0, words = 0;  // in the last title
  size_t titles = 0;
  const auto finished = [&](Matrix a) {
    if (numbers != 0 && (as_list ? words == 1 : numbers + 1 == a.columns() || numbers == a.columns()))
      EntryCursor::fail(suspect_place, "this is not an entry; if the line is a title, start it with #");

    return a;
  };
  for (;; in.skip()) {
    in.skip_blanks();
    if (in.at_end()) in.expected(as_list ? "some numbers" : "a matrix");
    if (auto a = read_matrix_market(in, field)) return finished(std::move(*a));
    if (!in.at_comment()) {
      in.skip(code_prefix(in.line_ahead(100)));
      const auto cells = lower_case_words(in.line_ahead(kLongestTitle), " \t,;\"'");
      if (!cells.empty() && !(on_title && titles < kMostTitles && is_label(cells[0]))) break;
      if (!cells.empty()) {
        suspect_place = in.place();
        ++titles;
        on_title(suspect_place.line);
        numbers = std::ranges::count_if(cells, is_number);
        words = cells.size() - numbers;
      }
    }
    in.skip_line();
  }
  std::optional<Matrix> sms = read_sms(in, field);
  if (sms || opens(in.peek())) numbers = 0;
  if (sms) return finished(std::move(*sms));
  return finished(RowReader(in, field, as_list).read());
}

std::vector<Scalar> vector_of(const Matrix& a) {
  if (a.rows() == 1) return a.row(0);
  if (a.columns() == 1) return a.transposed().row(0);
  if (a.rows() == 0) return {};
  EntryCursor::fail({1, 1},
                    fmt::format("expected one row or one column, found {} x {}", a.rows(), a.columns()));
}

}  // namespace

Matrix read_matrix(TextReader::Source source, const ExactField& field, const TitleListener& on_title) {
  return read_any(std::move(source), field, on_title, false);
}

std::vector<Scalar> read_vector(TextReader::Source source, const ExactField& field,
                                const TitleListener& on_title) {
  return vector_of(read_any(std::move(source), field, on_title, false));
}

std::vector<Scalar> read_list(TextReader::Source source, const ExactField& field,
                              const TitleListener& on_title) {
  return vector_of(read_any(std::move(source), field, on_title, true));
}

TextReader::Source source_of(std::string_view text) {
  return [text](char* buffer, size_t capacity) mutable {
    const size_t count = text.copy(buffer, capacity);
    text.remove_prefix(count);
    return count;
  };
}

Matrix read_matrix(std::istream& in, const ExactField& field) {
  if (!in) throw InvalidInput("the stream cannot be read");
  const auto source = [&](char* buffer, size_t capacity) {
    return static_cast<size_t>(in.rdbuf()->sgetn(buffer, static_cast<std::streamsize>(capacity)));
  };
  return read_matrix(source, field, [](u64 /*line*/) {});
}

Matrix parse_matrix(std::string_view text, const ExactField& field) {
  return read_matrix(source_of(text), field, [](u64 /*line*/) {});
}

}  // namespace crible
