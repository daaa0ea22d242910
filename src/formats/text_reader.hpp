// Text as people save it, streamed as plain UTF-8. Byte-order marks are dropped, UTF-16 is decoded
// with or without one, CRLF and CR become LF, a no-break space becomes a space, and the last line
// gets its line feed. ASCII with LF, the usual case, is only scanned once and passed on.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "core/types.hpp"

namespace crible {

class TextReader {
 public:
  /// Fills a buffer with the bytes at hand, waiting for at least one; returns 0 at the end.
  using Source = std::function<size_t(char* buffer, size_t capacity)>;

  explicit TextReader(Source source) : source_(std::move(source)) {}

  /// Asks the source once and appends the text, which may be empty or end in mid-line. False once
  /// everything has been delivered. UTF-32 is InvalidInput.
  bool read(std::string& text);

 private:
  enum class Encoding { unknown, utf8, utf16le, utf16be };

  void detect_encoding();
  size_t decode_utf16(std::string& utf8) const;
  size_t normalise(std::string_view utf8, std::string& text);

  Source source_;
  Encoding encoding_ = Encoding::unknown;
  std::string raw_;  // bytes not yet decoded
  bool after_cr_ = false;
  bool line_open_ = false;
  bool ended_ = false;
};

}  // namespace crible
