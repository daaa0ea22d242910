#include "formats/integer_list.hpp"

#include <algorithm>
#include <charconv>

#include "crible/error.hpp"
#include "formats/expression.hpp"

namespace crible {
namespace {

constexpr std::string_view kSpaces = " \t\v\f";
// A line that is still all bare integers at this length is taken to be a list, and not held whole.
constexpr size_t kLongLine = 1 << 20;
constexpr size_t kLongestLine = 2 * kMaxExpressionBits;

bool is_space(char c) { return c == ' ' || c == '\t' || c == '\v' || c == '\f'; }

// Calls visit(token, offset) until it returns false, and says whether it never did.
template <class Visit>
bool each_token(std::string_view text, Visit visit) {
  for (size_t at = 0, end = 0; at < text.size(); at = end + 1) {
    end = std::find_if(text.begin() + at, text.end(), is_space) - text.begin();
    if (end != at && !visit(text.substr(at, end - at), at)) return false;
  }
  return true;
}

bool is_bare_integer(std::string_view token, size_t /*offset*/) {
  for (const std::string_view sign : {"+", "-", "\u2212"}) {
    if (!token.starts_with(sign)) continue;
    token.remove_prefix(sign.size());
    break;
  }
  if (token.empty() || token[0] < '0' || token[0] > '9') return false;
  const bool prefixed =
      token.size() > 2 && token[0] == '0' && ((token[1] | 32) == 'x' || (token[1] | 32) == 'b');
  return std::all_of(token.begin() + (prefixed ? 2 : 0), token.end(), [&](char c) {
    return (c >= '0' && c <= '9') || c == '_' || (prefixed && (c | 32) >= 'a' && (c | 32) <= 'f');
  });
}

bool is_comment(std::string_view line) {
  line.remove_prefix(std::min(line.find_first_not_of(kSpaces), line.size()));
  return line.starts_with('#') || line.starts_with("//");
}

std::string joined(std::string_view line) {
  std::string result;
  for (size_t end = 0; (end = line.find("\\\n")) != line.npos; line.remove_prefix(end + 2)) {
    result += line.substr(0, end);
  }
  return result += line;
}

}  // namespace

// The fast path: lines of 1 to 19 digits. The string's final NUL ends the scan.
size_t IntegerListReader::take_word_lines(size_t at, IntegerBatch& batch) {
  const size_t before = batch.words.size();
  for (const char* text = text_.c_str();;) {
    size_t end = at;
    u64 value = 0;
    for (u8 digit = 0; (digit = text[end] - '0') < 10; ++end) value = 10 * value + digit;
    if (text[end] != '\n' || end - at - 1 >= 19) break;
    batch.words.push_back(value);
    at = end + 1;
  }
  line_ += batch.words.size() - before;
  return at;
}

void IntegerListReader::take_tokens(std::string_view tokens, IntegerBatch& batch) {
  each_token(tokens, [&](std::string_view token, size_t offset) {
    u64 value = 0;
    const auto [end, error] = std::from_chars(token.begin(), token.end(), value);
    if (end == token.end() && error == std::errc()) {
      batch.words.push_back(value);
    } else {
      batch.texts.push_back({batch.words.size(), std::string(token), line_, column_ + offset});
    }
    return true;
  });
}

void IntegerListReader::take_line(std::string_view line, IntegerBatch& batch) {
  const auto continuations = std::count(line.begin(), line.end(), '\n');
  if (column_ > 1 || !is_comment(line)) {
    const std::string whole = continuations != 0 ? joined(line) : std::string();
    const std::string_view tokens = continuations != 0 ? whole : line;
    if (column_ > 1 || each_token(tokens, is_bare_integer)) {
      take_tokens(tokens, batch);
    } else {
      batch.texts.push_back({batch.words.size(), std::string(line), line_, 1});
    }
  }
  line_ += 1 + continuations;
  column_ = 1;
  shortening_ = true;
}

void IntegerListReader::shorten_open_line(IntegerBatch& batch) {
  if (text_.size() > kLongestLine) throw InvalidInput("the line is longer than the limit of 2^29 bytes");
  if (!shortening_ || (column_ == 1 && text_.size() < kLongLine)) return;
  if (column_ == 1 && is_comment(text_)) {
    text_.assign(1, '#');
    return;
  }
  const std::string_view head = std::string_view(text_).substr(0, text_.find_last_of(kSpaces) + 1);
  const bool is_list = column_ > 1 ? head.find('\n') == head.npos : each_token(head, is_bare_integer);
  if (is_list) {
    take_tokens(head, batch);
    column_ += head.size();
    text_.erase(0, head.size());
  }
  shortening_ = is_list && text_.size() < kLongLine;
}

bool IntegerListReader::read(IntegerBatch& batch) {
  const bool more = reader_.read(text_);
  if (!more && text_.empty()) return false;
  if (!more) text_ += '\n';  // the last line ended in a backslash
  size_t at = 0;
  for (size_t from = searched_;; from = at) {
    if (from == at && column_ == 1) from = at = take_word_lines(at, batch);
    size_t end = text_.find('\n', from);
    const bool comment = is_comment(std::string_view(text_).substr(at));
    while (end != text_.npos && end > at && text_[end - 1] == '\\' && !comment)
      end = text_.find('\n', end + 1);
    if (end == text_.npos) break;
    take_line(std::string_view(text_).substr(at, end - at), batch);
    at = end + 1;
  }
  text_.erase(0, at);
  shorten_open_line(batch);
  searched_ = text_.size();
  return true;
}

}  // namespace crible
