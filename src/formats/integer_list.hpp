// A stream of integer inputs. A line holds bare integers, each an input, or else one expression.
// Blank lines and those that start with # or // are skipped, and a backslash continues a line.
// Plain decimals that fit a word, which may come by the million, are converted on the spot.
#pragma once

#include <string>
#include <vector>

#include "formats/text_reader.hpp"

namespace crible {

struct IntegerBatch {
  struct Text {
    size_t words_before;  ///< its place among the words
    std::string text;
    u64 line;
    u64 column;
  };

  std::vector<u64> words;
  std::vector<Text> texts;

  size_t size() const { return words.size() + texts.size(); }
};

class IntegerListReader {
 public:
  explicit IntegerListReader(TextReader::Source source) : reader_(std::move(source)) {}

  /// Asks the source once and appends the inputs that are complete. False at the end.
  /// A line too long to be an expression within the limits is InvalidInput.
  bool read(IntegerBatch& batch);

  /// The line being read.
  u64 line() const { return line_; }

 private:
  size_t take_word_lines(size_t at, IntegerBatch& batch);
  void take_line(std::string_view line, IntegerBatch& batch);
  void take_tokens(std::string_view tokens, IntegerBatch& batch);
  void shorten_open_line(IntegerBatch& batch);

  TextReader reader_;
  std::string text_;     // from the start of the line being read
  size_t searched_ = 0;  // the part of it known not to hold the line's end
  u64 line_ = 1;
  u64 column_ = 1;  // above 1 once the start of an overlong list has been delivered
  bool shortening_ = true;
};

}  // namespace crible
