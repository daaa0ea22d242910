#include "formats/gzip.hpp"

#include <fmt/core.h>
#include <zlib.h>

#include <algorithm>
#include <memory>
#include <vector>

#include "crible/error.hpp"

namespace crible {
namespace {

class Inflater {
 public:
  explicit Inflater(TextReader::Source source) : source_(std::move(source)) {}
  Inflater(const Inflater&) = delete;
  Inflater& operator=(const Inflater&) = delete;
  ~Inflater() {
    if (gzipped_) inflateEnd(&stream_);
  }

  size_t read(char* buffer, size_t capacity) {
    if (input_.empty()) start();
    if (gzipped_) return inflate_into(buffer, capacity);
    if (stream_.avail_in == 0) return ended_ ? 0 : source_(buffer, capacity);
    const auto count = static_cast<uInt>(std::min<size_t>(capacity, stream_.avail_in));
    std::copy_n(stream_.next_in, count, buffer);
    stream_.next_in += count;
    stream_.avail_in -= count;
    return count;
  }

 private:
  // Reads to the input buffer from `offset` on.
  bool refill(size_t offset) {
    const size_t count =
        ended_ ? 0 : source_(reinterpret_cast<char*>(input_.data()) + offset, input_.size() - offset);
    stream_.next_in = input_.data();
    stream_.avail_in = static_cast<uInt>(offset + count);
    ended_ = count == 0;
    return !ended_;
  }

  void start() {
    input_.resize(size_t{1} << 16);
    if (refill(0) && stream_.avail_in == 1) refill(1);
    if (input_[0] != 0x1f || input_[1] != 0x8b) return;
    if (inflateInit2(&stream_, 16 + MAX_WBITS) != Z_OK) throw std::bad_alloc();
    gzipped_ = true;
  }

  // Several members may follow one another, as `cat a.gz b.gz` leaves them, and zeros may pad the last.
  size_t inflate_into(char* buffer, size_t capacity) {
    stream_.next_out = reinterpret_cast<Bytef*>(buffer);
    stream_.avail_out = static_cast<uInt>(capacity);
    while (stream_.avail_out == capacity) {
      if (stream_.avail_in == 0 && !refill(0) && between_members_) return 0;
      if (between_members_ && *stream_.next_in == 0) {
        ++stream_.next_in;
        --stream_.avail_in;
        continue;
      }
      const int status = inflate(&stream_, Z_NO_FLUSH);
      between_members_ = status == Z_STREAM_END;
      if (status == Z_MEM_ERROR) throw std::bad_alloc();
      if (status == Z_BUF_ERROR) throw InvalidInput("the gzip data is cut short: unexpected end of file");
      if (between_members_) {
        inflateReset(&stream_);
      } else if (status != Z_OK) {
        throw InvalidInput(
            fmt::format("the gzip data is damaged: {}", stream_.msg ? stream_.msg : "unreadable"));
      }
    }
    return capacity - stream_.avail_out;
  }

  TextReader::Source source_;
  std::vector<Bytef> input_;
  z_stream stream_{};
  bool gzipped_ = false, between_members_ = false, ended_ = false;
};

}  // namespace

TextReader::Source gunzipped(TextReader::Source source) {
  return [inflater = std::make_shared<Inflater>(std::move(source))](char* buffer, size_t capacity) {
    return inflater->read(buffer, capacity);
  };
}

}  // namespace crible
