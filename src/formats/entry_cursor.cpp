#include "formats/entry_cursor.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "formats/expression.hpp"

namespace crible {
namespace {

constexpr size_t kLongestEntry = kMaxExpressionBits;  // in bytes
constexpr std::string_view kDigits = "0123456789";

bool is_among(char c, std::string_view set) { return set.find(c) != set.npos; }

// The offset of the point, if the text is a decimal such as -1.25; else npos.
size_t decimal_point(std::string_view text) {
  const size_t point = text.find_first_not_of(kDigits, text.starts_with('-') || text.starts_with('+'));
  const bool is_decimal = point != text.npos && text[point] == '.' &&
                          text.find_first_of(kDigits) != text.npos &&
                          text.find_first_not_of(kDigits, point + 1) == text.npos;
  return is_decimal ? point : text.npos;
}

bool may_be_thousands(std::string_view text, size_t point) {
  const size_t first = text.find_first_of(kDigits);
  return text.size() == point + 4 && first < point && point - first <= 3 && text[first] != '0';
}

}  // namespace

PlacedError::PlacedError(TextPlace place, const std::string& cause)
    : InvalidInput(fmt::format("line {}, column {}: {}", place.line, place.column, cause)), place_(place) {}

bool EntryCursor::fill(size_t count) {
  text_.erase(0, at_);
  line_start_ -= static_cast<i64>(std::exchange(at_, 0));
  try {
    while (text_.size() < count && reader_.read(text_)) {
    }
  } catch (const InvalidInput& error) {
    fail(place(), error.what());
  }
  return text_.size() >= count;
}

std::string_view EntryCursor::line_ahead(size_t most) {
  size_t length = 0;
  while (length < most && has(length + 1) && peek(length) != '\n') ++length;
  return std::string_view(text_).substr(at_, length);
}

void EntryCursor::skip_line() {
  while (!at_end() && peek() != '\n') skip();
}

void EntryCursor::skip_more_space() {
  for (;; skip()) {
    skip_blanks();
    if (at_comment()) skip_line();
    if (peek() != '\n') return;
  }
}

bool EntryCursor::at_failed_cell() {
  constexpr std::string_view kErrors[] = {"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!"};
  const std::string_view rest = line_ahead(8);
  return std::ranges::any_of(kErrors, [&](std::string_view error) { return rest.starts_with(error); });
}

EntryCursor::Digits EntryCursor::digits_near_end(size_t ahead) {
  Digits digits{};
  for (; is_digit(peek(ahead + digits.length)); ++digits.length)
    digits.value = 10 * digits.value + (peek(ahead + digits.length) - '0');
  return digits.length <= 19 ? digits : Digits{};
}

// Spaces inside an entry are told from those between entries as Julia does: "t - 1" is one, "t -1" two.
bool EntryCursor::operator_follows(size_t ahead) {
  while (peek(ahead) == ' ') ++ahead;
  const char c = peek(ahead);
  if (c == '+' || c == '-') return peek(ahead + 1) == ' ';
  return c == '*' || c == '^' || (c == '/' && peek(ahead + 1) != '/');
}

size_t EntryCursor::entry_length() {
  size_t length = 0;
  for (int depth = 0; length <= kLongestEntry; ++length) {
    const char c = peek(length);
    if (is_digit(c)) continue;
    depth += (c == '(') - (c == ')');
    if (c == '\n' || c == '\0' || (depth <= 0 && is_among(c, ",;[]{}\t"))) return length;
    if (depth > 0 || !is_blank(c)) continue;
    if (length == 0 || !(is_among(peek(length - 1), "+-*/^") || operator_follows(length))) return length;
    while (peek(length + 1) == ' ') ++length;
  }
  fail(place(), "the entry is longer than the limit of 2^28 bytes");
}

RawEntry EntryCursor::long_entry() {
  const char quote = peek();
  const bool quoted = quote == '"' || quote == '\'';
  size_t length = 0;
  if (quoted) {
    skip();
    for (; peek(length) != quote; ++length) {
      if (peek(length) == '\n' || peek(length) == '\0') fail(place(), "the quotation has no end");
    }
  } else {
    length = entry_length();
  }
  if (length == 0) expected("an entry");

  std::string_view text = std::string_view(text_).substr(at_, length);
  RawEntry result{.negative = text.starts_with('-')};
  const auto [end, error] = std::from_chars(text.begin() + result.negative, text.end(), result.word);
  if (end != text.end() || error != std::errc()) {
    if (text.starts_with('(') && text.find_first_not_of("0123456789.", 1) + 1 == text.size() &&
        text.ends_with(')'))
      fail(place(), "a spreadsheet means a negative number by parentheses: write a minus sign, or drop them");
    std::string decimal;
    if (const size_t point = decimal_point(text); point != text.npos) {
      if (!trust_points_ && may_be_thousands(text, point))
        fail(place(),
             fmt::format("the point in {0} may group thousands: drop it, or write {0}0 for a decimal", text));
      text = decimal = std::string(text) + "e0";
    }
    try {
      scalar_ = parser_.parse(text);
    } catch (const TextError& bad) {
      fail({line_, place().column + bad.column() - 1}, bad.cause());
    }
    result = {.other = &scalar_};
  }
  skip(length + quoted);
  return result;
}

void EntryCursor::expected(std::string_view wanted) {
  if (at_end()) fail(place(), fmt::format("expected {}, found the end of the text", wanted));
  if (peek() == '\n') fail(place(), fmt::format("expected {}, found the end of the line", wanted));
  const std::string found = printable(line_ahead(100), 20);
  fail(place(), fmt::format("expected {}, found '{}'", wanted, found));
}

}  // namespace crible
