// A position in streamed text, and the entries of a matrix that stand there.
//
// Only a window of the text is held, so a matrix may be one line of any length. Integers that fit a word
// are converted eight digits at a time, inside a register; anything else goes to the polynomial parser.
#pragma once

#include <bit>
#include <cstring>

#include "formats/polynomial_parser.hpp"
#include "formats/text_reader.hpp"
#include "linear/matrix_builder.hpp"

namespace crible {

struct TextPlace {
  u64 line, column;
};

/// Bad input at a place of a streamed text.
class PlacedError : public InvalidInput {
 public:
  PlacedError(TextPlace place, const std::string& cause);

  TextPlace place() const { return place_; }
  const char* cause() const { return std::strchr(what(), ':') + 2; }

 private:
  TextPlace place_;
};

class EntryCursor {
 public:
  EntryCursor(TextReader::Source source, const ExactField& field)
      : reader_(std::move(source)), parser_(field) {}

  static bool is_digit(char c) { return static_cast<u8>(c - '0') < 10; }
  static bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\v' || c == '\f'; }

  /// Zero past the end. The text's last line has its line feed.
  char peek(size_t ahead = 0) { return has(ahead + 1) ? text_[at_ + ahead] : '\0'; }
  bool at_end() { return !has(1); }
  /// Up to `most` bytes of the rest of the line, valid until the cursor is next used.
  std::string_view line_ahead(size_t most);
  TextPlace place() const { return {line_, static_cast<u64>(static_cast<i64>(at_) - line_start_ + 1)}; }

  /// Over a byte that peek has shown.
  void skip() {
    const char c = text_[at_++];
    line_start_ += (c & 0xc0) == 0x80;
    if (c != '\n') return;
    ++line_;
    line_start_ = static_cast<i64>(at_);
  }
  void skip(size_t count) {
    while (count-- > 0) skip();
  }
  void skip_blanks() {
    while (is_blank(peek())) ++at_;
  }
  /// Up to the line feed.
  void skip_line();
  /// Whether #, %, // or Markdown's fence comes next. A spreadsheet's #N/A is no comment.
  bool at_comment() {
    const char c = peek();
    return c == '%' || (c == '#' && !at_failed_cell()) || ((c == '/' || c == '`') && peek(1) == c);
  }
  /// Blanks, line ends and comments.
  void skip_space() {
    if (peek() == '\n') skip();
    if (!is_digit(peek())) skip_more_space();
  }

  struct Digits {
    u64 value;
    size_t length;
  };
  /// The digits that start `ahead`, if they are at most 19; else their length is given as 0.
  Digits short_digits(size_t ahead) {
    if (!has(ahead + 24)) return digits_near_end(ahead);
    const char* const start = text_.data() + at_ + ahead;
    u64 value = 0;
    for (size_t length = 0; length < 24; length += 8) {
      u64 bytes = 0;
      std::memcpy(&bytes, start + length, 8);
      bytes ^= 0x3030303030303030;
      const u64 others = (bytes | (bytes + 0x7676767676767676)) & 0x8080808080808080;
      if (others == 0) {
        value = value * 100'000'000 + eight_digits(bytes);
        continue;
      }
      const size_t count = std::countr_zero(others) / 8;
      if (length + count > 19) break;
      return {value * kPowersOfTen[count] + eight_digits(bytes << 8 << (56 - 8 * count)), length + count};
    }
    return {};
  }
  /// Over digits and other plain characters that have been seen.
  void advance(size_t count) { at_ += count; }

  /// Reads an entry, which is valid until the next one is read.
  const RawEntry& entry() {
    const bool negative = peek() == '-';
    const Digits digits = short_digits(negative);
    if (digits.length != 0 && ends_entry(digits.length + negative)) {
      at_ += digits.length + negative;
      entry_.word = digits.value;
      entry_.negative = negative;
      entry_.other = nullptr;
    } else {
      entry_ = long_entry();
    }
    return entry_;
  }
  /// From here on 1.000 is one, as the format says, and not perhaps a thousand.
  void trust_decimal_points() { trust_points_ = true; }

  [[noreturn]] static void fail(TextPlace place, const std::string& cause) {
    throw PlacedError(place, cause);
  }
  /// Says that `wanted` should have come next, and what came.
  [[noreturn]] void expected(std::string_view wanted);

 private:
  static constexpr u64 kPowersOfTen[] = {1, 10, 100, 1000, 10'000, 100'000, 1'000'000, 10'000'000};

  // The first digit is in the lowest byte.
  static u64 eight_digits(u64 bytes) {
    const u64 twos = (bytes * 10 + (bytes >> 8)) & 0x00ff00ff00ff00ff;
    const u64 fours = (twos * 100 + (twos >> 16)) & 0x0000ffff0000ffff;
    return (fours * 10000 + (fours >> 32)) & 0xffffffff;
  }

  bool has(size_t count) { return at_ + count <= text_.size() || fill(count); }
  bool ends_entry(size_t ahead) {
    const char c = peek(ahead);
    if (is_blank(c)) return is_digit(peek(ahead + 1)) || !operator_follows(ahead);
    return c == '\n' || c == ',' || c == ']' || c == ';';
  }

  bool fill(size_t count);
  void skip_more_space();
  bool at_failed_cell();
  Digits digits_near_end(size_t ahead);
  bool operator_follows(size_t ahead);
  size_t entry_length();
  RawEntry long_entry();

  TextReader reader_;
  ScalarParser parser_;
  RawEntry entry_;
  Scalar scalar_;
  std::string text_;
  size_t at_ = 0;
  u64 line_ = 1;
  i64 line_start_ = 0;  // as an offset in the window, moved up by the line's continuation bytes
  bool trust_points_ = false;
};

}  // namespace crible
