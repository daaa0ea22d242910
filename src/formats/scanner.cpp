#include "formats/scanner.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>

namespace crible {
namespace {

// No-break, figure, thin, narrow and zero-width spaces, and the byte-order mark.
constexpr std::string_view kWideSpaces[] = {"\u00a0", "\u2007", "\u2009", "\u202f", "\u200b", "\ufeff"};
constexpr std::pair<std::string_view, std::string_view> kPastedSigns[] = {
    {"*", "\u00d7"}, {"*", "\u00b7"}, {"*", "\u22c5"}, {"-", "\u2212"}};

bool is_digit(char c, int base = 10) {
  if (c >= '0' && c <= '9') return c - '0' < base;
  return base == 16 && (c | 32) >= 'a' && (c | 32) <= 'f';
}

bool is_letter(char c) { return (c | 32) >= 'a' && (c | 32) <= 'z'; }
bool is_continuation_byte(char c) { return (c & 0xc0) == 0x80; }

// The length and value of the UTF-8 character that starts `text`; the length is 0 if it is malformed.
std::pair<size_t, u32> first_character(std::string_view text) {
  const auto lead = static_cast<u8>(text[0]);
  if (lead < 0x80) return {1, lead};
  const size_t length = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
  if (lead < 0xc2 || lead > 0xf4 || text.size() < length) return {0, lead};
  u32 code = lead & (0x7f >> length);
  for (size_t i = 1; i < length; ++i) {
    if (!is_continuation_byte(text[i])) return {0, lead};
    code = code << 6 | (text[i] & 0x3f);
  }
  const bool overlong = code < (length == 4 ? 0x10000U : length == 3 ? 0x800U : 0x80U);
  if (overlong || code > 0x10ffff || code >> 11 == 0xd800 >> 11) return {0, lead};
  return {length, code};
}

// C0 and C1 controls, and the marks that hide, break or reorder text.
bool is_control(u32 code) {
  return code < 0x20 || (code >= 0x7f && code < 0xa0) || (code >= 0x200b && code <= 0x200f) ||
         (code >= 0x2028 && code <= 0x202e) || (code >= 0x2060 && code <= 0x2069) || code == 0xfeff;
}

std::pair<size_t, size_t> place_of(std::string_view before) {
  const std::string_view line = before.substr(before.rfind('\n') + 1);
  return {1 + std::count(before.begin(), before.end(), '\n'),
          1 + line.size() - std::count_if(line.begin(), line.end(), is_continuation_byte)};
}

}  // namespace

TextError::TextError(std::string_view text, size_t offset, const std::string& cause)
    : TextError(place_of(text.substr(0, offset)), cause) {}

TextError::TextError(std::pair<size_t, size_t> place, const std::string& cause)
    : InvalidInput(fmt::format("{}column {}: {}",
                               place.first > 1 ? fmt::format("line {}, ", place.first) : "", place.second,
                               cause)),
      line_(place.first),
      column_(place.second),
      cause_offset_(std::strlen(what()) - cause.size()) {}

std::string printable(std::string_view text, size_t most) {
  std::string result;
  for (size_t count = 0; !text.empty(); ++count) {
    if (count == most) return result + "...";
    const auto [length, code] = first_character(text);
    if (length != 0 && !is_control(code)) {
      result += text.substr(0, length);
    } else {
      result += length > 1 ? fmt::format("\\u{:04x}", code) : fmt::format("\\x{:02x}", code);
    }
    text.remove_prefix(std::max<size_t>(length, 1));
  }
  return result;
}

size_t Scanner::after_continuation(size_t offset) const {
  while (peek(offset) == '\\') {
    const size_t end = offset + 1 + (peek(offset + 1) == '\r');
    if (peek(end) != '\n') break;
    offset = end + 1;
  }
  return offset;
}

size_t Scanner::after_spaces(size_t offset) const {
  for (size_t before = ~offset; before != offset;) {
    before = offset;
    offset = after_continuation(offset);
    const char c = peek(offset);
    if (c == ' ' || (c >= '\t' && c <= '\r')) ++offset;
    if ((c & 0x80) == 0) continue;
    for (const std::string_view space : kWideSpaces) {
      if (text_.substr(offset).starts_with(space)) offset += space.size();
    }
  }
  return offset;
}

size_t Scanner::position() { return at_ = after_spaces(at_); }

bool Scanner::at_digit() {
  const char c = peek(position());
  return is_digit(c) || (c == '.' && is_digit(peek(at_ + 1)));
}

bool Scanner::accept(std::string_view sign) {
  const std::string_view rest = text_.substr(position());
  size_t length = rest.starts_with(sign) ? sign.size() : 0;
  for (const auto& [plain, pasted] : kPastedSigns) {
    if (sign == plain && rest.starts_with(pasted)) length = pasted.size();
  }
  at_ += length;
  return length != 0;
}

std::string_view Scanner::name() {
  const size_t start = position();
  if (!is_letter(peek(start))) return {};
  while (is_letter(peek(at_)) || is_digit(peek(at_)) || peek(at_) == '_') ++at_;
  return text_.substr(start, at_ - start);
}

size_t Scanner::digits_at(size_t offset, int base) const {
  size_t end = offset;
  while (is_digit(peek(end), base)) ++end;
  return end - offset;
}

void Scanner::read_digits(Numeral& numeral, Grouping grouping) {
  for (size_t next = at_, run = digits_at(at_, numeral.base); run != 0;) {
    numeral.digits += text_.substr(next, run);
    at_ = next + run;
    const bool after_short_run = run <= 3;
    next = after_continuation(at_);
    bool threes_only = false;
    if (peek(next) == '_') {
      ++next;
    } else if (grouping != Grouping::none && peek(next) == ',' && numeral.base == 10) {
      ++next;
      threes_only = true;
    } else if (grouping != Grouping::none && !is_digit(peek(next), numeral.base)) {
      next = after_spaces(next);
      threes_only = grouping == Grouping::threes;
    }
    if (grouping == Grouping::any && peek(next - 1) == ',' && (peek(next) == '\n' || peek(next) == '\r')) {
      next = after_spaces(next);  // a long number wrapped after a comma
    }
    next = after_continuation(next);
    run = digits_at(next, numeral.base);
    if (run != 0 && threes_only && (run != 3 || !after_short_run)) {
      fail(at_, peek(at_) == ',' ? "a comma must group digits in threes; separate numbers with spaces"
                                 : "a line holds either bare integers or one expression");
    }
  }
}

// A fraction is taken only with an exponent, as in 2.5e6: by itself, 1.000 could mean a thousand.
void Scanner::read_exponent(Numeral& numeral, size_t start) {
  const bool has_point = peek(at_) == '.';
  if (has_point) {
    const size_t places = digits_at(++at_, 10);
    numeral.digits += text_.substr(at_, places);
    numeral.exponent = -static_cast<i64>(places);
    at_ += places;
  }
  const char sign = peek(at_ + 1);
  const size_t first = at_ + 1 + (sign == '+' || sign == '-');
  if ((peek(at_) | 32) != 'e' || !is_digit(peek(first))) {
    if (has_point) fail(start, "not an integer: it has a decimal point");
    return;
  }
  i64 exponent = 0;
  for (at_ = first; is_digit(peek(at_)); ++at_) {
    exponent = std::min(10 * exponent + (peek(at_) - '0'), i64{1} << 50);  // far past any limit
  }
  numeral.exponent += sign == '-' ? -exponent : exponent;
}

Numeral Scanner::numeral(Grouping grouping) {
  const size_t start = position();
  Numeral result;
  const int prefix = peek(start) == '0' ? peek(start + 1) | 32 : 0;
  if (prefix == 'x' || prefix == 'b') {
    result.base = prefix == 'x' ? 16 : 2;
    at_ += 2;
  }
  read_digits(result, grouping);
  if (result.base == 10) {
    read_exponent(result, start);
  } else if (result.digits.empty() || is_digit(peek(at_))) {
    fail(at_, result.base == 16 ? "expected a hexadecimal digit" : "expected a binary digit");
  }
  return result;
}

void Scanner::fail(size_t offset, const std::string& cause) const { throw TextError(text_, offset, cause); }

void Scanner::expected(std::string_view wanted) {
  if (at_end()) fail(at_, fmt::format("expected {} at the end", wanted));
  const std::string_view rest = text_.substr(at_);
  const size_t length = first_character(rest).first;
  fail(at_, fmt::format("expected {}, found '{}'{}", wanted,
                        printable(rest.substr(0, std::max<size_t>(length, 1))),
                        length == 0 ? ", which is not UTF-8" : ""));
}

}  // namespace crible
