#include "formats/coordinate_formats.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/scanner.hpp"

namespace crible {
namespace {

constexpr size_t kLongestHeader = 200;
constexpr RawEntry kOne{1};

[[noreturn]] void refuse_count(EntryCursor& in, size_t length, std::string_view what) {
  if (length != 0 || !EntryCursor::is_digit(in.peek())) in.expected(what);
  EntryCursor::fail(in.place(), fmt::format("this is too large for {}", what));
}

inline u64 read_count(EntryCursor& in, std::string_view what) {
  in.skip_blanks();
  const auto [value, length] = in.short_digits(0);
  if (const char next = in.peek(length); length == 0 || !(next == '\n' || EntryCursor::is_blank(next)))
    refuse_count(in, length, what);
  in.advance(length);
  return value;
}

void end_line(EntryCursor& in) {
  if (in.peek() != '\n') {
    in.skip_blanks();
    if (in.peek() != '\n' && !in.at_comment()) in.expected("the end of the line");
  }
  in.skip_space();
}

const RawEntry& read_value(EntryCursor& in) {
  in.skip_blanks();
  return in.entry();
}

// A line's row and column, from 1.
struct Position {
  TextPlace row_place, column_place;
  u64 row, column;

  explicit Position(EntryCursor& in) : row_place(in.place()), row(read_count(in, "a row index")) {
    in.skip_blanks();
    column_place = in.place();
    column = read_count(in, "a column index");
  }
};

struct Shape {
  TextPlace place;
  u64 rows, columns;

  explicit Shape(EntryCursor& in)
      : place(in.place()),
        rows(read_count(in, "the number of rows")),
        columns(read_count(in, "the number of columns")) {}

  std::unique_ptr<CoordinateBuilder> builder(const ExactField& field, double entries) const {
    try {
      return CoordinateBuilder::over(field, rows, columns, entries);
    } catch (const InvalidInput& error) {
      EntryCursor::fail(place, error.what());
    }
  }

  void check(const Position& at) const {
    if (at.row - 1 >= rows)
      EntryCursor::fail(at.row_place,
                        fmt::format("the row index {} is out of the range 1 to {}", at.row, rows));
    if (at.column - 1 >= columns) {
      EntryCursor::fail(at.column_place,
                        fmt::format("the column index {} is out of the range 1 to {}", at.column, columns));
    }
  }
};

struct Banner {
  bool array, pattern, mirrored, skew;
};

Banner read_banner(EntryCursor& in, std::vector<std::string> words) {
  if (words.size() == 4) words.emplace_back("general");
  words.resize(5);
  const auto require = [&](size_t i, std::initializer_list<std::string_view> known, std::string_view wanted) {
    if (std::ranges::find(known, words[i]) != known.end()) return;
    EntryCursor::fail(in.place(), fmt::format("expected {} in the MatrixMarket header, found '{}'", wanted,
                                              printable(words[i], 20)));
  };
  require(1, {"matrix"}, "matrix");
  require(2, {"coordinate", "array"}, "coordinate or array");
  require(3, {"integer", "unsigned-integer", "real", "double", "rational", "pattern"},
          "integer, real or pattern");
  require(4, {"general", "symmetric", "skew-symmetric"}, "general, symmetric or skew-symmetric");
  if (words[3] == "pattern") require(2, {"coordinate"}, "coordinate, for a pattern,");
  in.skip_space();
  return {words[2] == "array", words[3] == "pattern", words[4] != "general", words[4] == "skew-symmetric"};
}

class MarketReader {
 public:
  MarketReader(EntryCursor& in, Banner banner) : in_(in), banner_(banner), shape_(in) {}

  Matrix read(const ExactField& field) {
    if (banner_.mirrored && shape_.rows != shape_.columns)
      EntryCursor::fail(shape_.place, "a symmetric or skew-symmetric matrix must be square");
    if (banner_.array) {
      builder_ =
          shape_.builder(field, static_cast<double>(shape_.rows) * static_cast<double>(shape_.columns));
      const u64 all = shape_.rows * shape_.columns;
      total_ = !banner_.mirrored ? all : (banner_.skew ? all - shape_.rows : all + shape_.rows) / 2;
    } else {
      total_ = read_count(in_, "the number of entries");
      builder_ = shape_.builder(field, static_cast<double>(total_));
    }
    end_line(in_);
    banner_.array ? read_array() : read_triples();
    if (!in_.at_end())
      EntryCursor::fail(in_.place(),
                        fmt::format("there are more entries than the {} that the header promises", total_));
    return builder_->finish();
  }

 private:
  void require_entry() {
    if (in_.at_end())
      EntryCursor::fail(in_.place(),
                        fmt::format("the text ends after {} of the {} entries expected", done_, total_));
    ++done_;
  }

  void add(u64 row, u64 column, const RawEntry& entry) {
    builder_->add(row, column, entry);
    if (banner_.mirrored && row != column)
      builder_->add(column, row, {entry.word, entry.negative != banner_.skew, entry.other});
  }

  void read_array() {
    for (u64 j = 0; done_ < total_; ++j) {
      for (u64 i = banner_.mirrored ? j + banner_.skew : 0; i < shape_.rows; ++i) {
        require_entry();
        add(i, j, in_.entry());
        in_.skip_space();
      }
    }
  }

  void read_triples() {
    bool lower = false, upper = false;
    while (done_ < total_) {
      require_entry();
      const Position at(in_);
      shape_.check(at);
      const RawEntry& entry = banner_.pattern ? kOne : read_value(in_);
      lower |= at.row > at.column;
      upper |= at.row < at.column;
      if (banner_.mirrored && lower && upper)
        EntryCursor::fail(at.row_place, "a symmetric or skew-symmetric matrix must store only one triangle");
      if (banner_.skew && at.row == at.column && (entry.other ? *entry.other != Scalar() : entry.word != 0))
        EntryCursor::fail(at.row_place, "a skew-symmetric matrix must have zeros on its diagonal");
      add(at.row - 1, at.column - 1, entry);
      end_line(in_);
    }
  }

  EntryCursor& in_;
  Banner banner_;
  Shape shape_;
  std::unique_ptr<CoordinateBuilder> builder_;
  u64 total_ = 0, done_ = 0;
};

}  // namespace

std::vector<std::string> lower_case_words(std::string_view line, std::string_view separators) {
  std::vector<std::string> words;
  for (size_t at = 0; (at = line.find_first_not_of(separators, at)) != line.npos; at += words.back().size()) {
    words.emplace_back(line.substr(at, line.find_first_of(separators, at) - at));
    for (char& c : words.back()) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c | 32) : c;
  }
  return words;
}

std::optional<Matrix> read_sms(EntryCursor& in, const ExactField& field) {
  const auto words = lower_case_words(in.line_ahead(kLongestHeader));
  // LinBox also writes I, R and P, for the type of the entries.
  if (words.size() != 3 || words[2].size() != 1 || words[2].find_first_of("mirp") != 0) return std::nullopt;
  if ((words[0] + words[1]).find_first_not_of("-0123456789") != std::string::npos) return std::nullopt;
  const Shape shape(in);
  const auto builder = shape.builder(field, 0);
  in.skip_line();
  for (in.skip_space();; end_line(in)) {
    if (in.at_end())
      EntryCursor::fail(in.place(), "the text ends before the closing line 0 0 0: it is cut short");
    const Position at(in);
    const RawEntry& entry = read_value(in);
    if (at.row == 0 && at.column == 0 && entry.word == 0 && entry.other == nullptr) break;
    shape.check(at);
    builder->add(at.row - 1, at.column - 1, entry);
  }
  in.skip_space();
  if (!in.at_end()) in.expected("nothing after the closing line 0 0 0");
  return builder->finish();
}

std::optional<Matrix> read_matrix_market(EntryCursor& in, const ExactField& field) {
  if (in.peek() != '%') return std::nullopt;
  auto words = lower_case_words(in.line_ahead(kLongestHeader), "% \t");
  if (words.empty() || words[0] != "matrixmarket") return std::nullopt;
  in.trust_decimal_points();
  const Banner banner = read_banner(in, std::move(words));
  return MarketReader(in, banner).read(field);
}

}  // namespace crible
