// The tokens of an expression: spaces, signs in their typed and pasted forms, names and numerals.
#pragma once

#include <string>
#include <string_view>

#include "core/types.hpp"
#include "crible/error.hpp"

namespace crible {

/// Bad text, with its place. Lines and columns count from 1, in characters.
class TextError : public InvalidInput {
 public:
  TextError(std::string_view text, size_t offset, const std::string& cause);

  size_t line() const { return line_; }
  size_t column() const { return column_; }
  const char* cause() const { return what() + cause_offset_; }

 private:
  TextError(std::pair<size_t, size_t> place, const std::string& cause);

  size_t line_, column_, cause_offset_;
};

/// `text` made safe for a terminal: control characters and bytes that are not UTF-8 are escaped,
/// and anything past `most` characters becomes "...".
std::string printable(std::string_view text, size_t most = ~size_t{0});

/// What may stand between the digits of a numeral, besides underscores.
enum class Grouping {
  none,    ///< where spaces and commas separate values
  threes,  ///< spaces or commas, before each three digits
  any,     ///< also spaces and line breaks anywhere
};

/// digits * 10^exponent. Only decimals have an exponent.
struct Numeral {
  std::string digits;
  int base = 10;
  i64 exponent = 0;
};

class Scanner {
 public:
  explicit Scanner(std::string_view text) : text_(text) {}

  /// Skips spaces and gives the offset of the next token.
  size_t position();
  bool at_end() { return position() == text_.size(); }
  bool at_digit();
  /// Takes `sign` if it comes next. "*" and "-" also match their pasted forms.
  bool accept(std::string_view sign);
  /// Empty if no name comes next.
  std::string_view name();
  Numeral numeral(Grouping grouping);

  [[noreturn]] void fail(size_t offset, const std::string& cause) const;
  /// Says that `wanted` should have come next, and what came.
  [[noreturn]] void expected(std::string_view wanted);

 private:
  char peek(size_t offset) const { return offset < text_.size() ? text_[offset] : '\0'; }
  size_t after_spaces(size_t offset) const;
  size_t after_continuation(size_t offset) const;
  size_t digits_at(size_t offset, int base) const;
  void read_digits(Numeral& numeral, Grouping grouping);
  void read_exponent(Numeral& numeral, size_t start);

  std::string_view text_;
  size_t at_ = 0;
};

}  // namespace crible
