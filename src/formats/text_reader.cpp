#include "formats/text_reader.hpp"

#include <algorithm>

#include "crible/error.hpp"

namespace crible {
namespace {

using namespace std::string_view_literals;

constexpr size_t kChunkBytes = 1 << 16;
constexpr std::string_view kByteOrderMark = "\ufeff", kNoBreakSpace = "\u00a0";
constexpr u32 kReplacement = 0xfffd;

void append_utf8(std::string& text, u32 code) {
  const int tail = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
  text += static_cast<char>(tail == 0 ? code : (0xff80 >> tail) | code >> 6 * tail);
  for (int i = tail; i-- > 0;) text += static_cast<char>(0x80 | (code >> 6 * i & 0x3f));
}

bool is_plain(std::string_view bytes) {
  u8 special = 0;
  for (const char c : bytes) special |= static_cast<u8>(c | (c == '\r' ? 0x80 : 0));
  return special < 0x80;
}

}  // namespace

// Without a mark, UTF-16 shows in its zero bytes: half of those of any ASCII text.
void TextReader::detect_encoding() {
  const std::string_view head = std::string_view(raw_).substr(0, 256);
  if (!ended_ && head.size() < (head.starts_with('\xff') || head.starts_with('\0') ? 4U : 2U)) return;
  if (head.starts_with("\xff\xfe\0\0"sv) || head.starts_with("\0\0\xfe\xff"sv)) {
    throw InvalidInput("the text is UTF-32; save it as UTF-8");
  }
  size_t zeros[2] = {};
  for (size_t i = 0; i < head.size(); ++i) zeros[i % 2] += head[i] == '\0';
  encoding_ = Encoding::utf8;
  if (head.starts_with("\xff\xfe") || 4 * zeros[1] > head.size()) encoding_ = Encoding::utf16le;
  if (head.starts_with("\xfe\xff") || 4 * zeros[0] > head.size()) encoding_ = Encoding::utf16be;
}

// Returns the bytes used. A character cut by the end of the chunk waits for the next.
size_t TextReader::decode_utf16(std::string& utf8) const {
  const size_t high = encoding_ == Encoding::utf16le ? 1 : 0;
  const auto unit = [&](size_t i) -> u32 {
    return static_cast<u8>(raw_[i + high]) << 8 | static_cast<u8>(raw_[i + 1 - high]);
  };
  size_t i = 0;
  for (; i + 2 <= raw_.size(); i += 2) {
    u32 code = unit(i);
    if (code >> 10 == 0xd800 >> 10) {
      if (i + 4 > raw_.size()) break;
      if (unit(i + 2) >> 10 == 0xdc00 >> 10) code = 0x10000 + ((code & 0x3ff) << 10 | (unit(i += 2) & 0x3ff));
    }
    append_utf8(utf8, code >> 11 == 0xd800 >> 11 ? kReplacement : code);
  }
  if (ended_ && i < raw_.size()) append_utf8(utf8, kReplacement);
  return i;
}

// Returns the bytes used, likewise. A CR ends its line at once, so that a typist need not wait.
size_t TextReader::normalise(std::string_view utf8, std::string& text) {
  if (!after_cr_ && is_plain(utf8)) {
    text += utf8;
    return utf8.size();
  }
  const size_t start = text.size();
  text.resize(start + utf8.size());
  char* out = text.data() + start;
  size_t i = 0;
  for (; i < utf8.size(); ++i) {
    char c = utf8[i];
    if (c == kByteOrderMark[0] || c == kNoBreakSpace[0]) {
      const std::string_view rest = utf8.substr(i),
                             sought = c == kNoBreakSpace[0] ? kNoBreakSpace : kByteOrderMark;
      if (rest.size() < sought.size() && sought.starts_with(rest) && !ended_) break;
      if (rest.starts_with(sought)) {
        i += sought.size() - 1;
        if (sought == kByteOrderMark) continue;
        c = ' ';
      }
    }
    if (c != '\n' || !after_cr_) *out++ = c == '\r' ? '\n' : c;
    after_cr_ = c == '\r';
  }
  text.resize(out - text.data());
  return i;
}

bool TextReader::read(std::string& text) {
  if (ended_) return false;
  const size_t kept = raw_.size(), before = text.size();
  raw_.resize(kept + kChunkBytes);
  raw_.resize(kept + source_(raw_.data() + kept, kChunkBytes));
  ended_ = raw_.size() == kept;
  if (encoding_ == Encoding::unknown) detect_encoding();
  if (encoding_ == Encoding::utf8) {
    raw_.erase(0, normalise(raw_, text));
  } else if (encoding_ != Encoding::unknown) {
    std::string utf8;
    raw_.erase(0, decode_utf16(utf8));
    normalise(utf8, text);
  }
  if (text.size() > before) line_open_ = text.back() != '\n';
  if (ended_ && line_open_) text += '\n';
  return true;
}

}  // namespace crible
