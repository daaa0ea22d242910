#include "process.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <gmp.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <mutex>
#include <system_error>
#include <utility>

#include "crible/error.hpp"
#include "formats/scanner.hpp"

namespace crible::cli {
namespace {

using Clock = std::chrono::steady_clock;
using namespace std::chrono_literals;

constexpr size_t kBufferBytes = 1 << 16;
constexpr unsigned kSecondsToDie = 2;  // after Ctrl-C, if a reader that has stalled holds us up

struct Streams {
  std::recursive_mutex mutex;
  std::string buffer;
  bool line_drawn = false;
  Clock::time_point next_draw = Clock::now() + 1s;
  std::string stage;
};

Streams streams;
std::stop_source interruption;

// Returns 0, or the error number.
int write_all(int descriptor, std::string_view text) {
  while (!text.empty()) {
    const ssize_t written = write(descriptor, text.data(), text.size());
    if (written >= 0) {
      text.remove_prefix(written);
    } else if (errno == EAGAIN) {
      pollfd wait{descriptor, POLLOUT, 0};
      poll(&wait, 1, -1);
    } else if (errno != EINTR) {
      return errno;
    }
  }
  return 0;
}

void erase_progress() {
  if (std::exchange(streams.line_drawn, false)) write_all(STDERR_FILENO, "\r\033[K");
}

void write_out(std::string_view text) {
  if (text.empty()) return;
  erase_progress();
  streams.next_draw = Clock::now() + 1s;
  streams.stage.clear();
  const int error = write_all(STDOUT_FILENO, text);
  if (error == 0) return;
  if (error == EPIPE) _exit(128 + SIGPIPE);  // as if the signal had not been ignored
  write_all(STDERR_FILENO, fmt::format("crible: cannot write the output: {}\n", std::strerror(error)));
  _exit(static_cast<int>(Exit::machine_failed));
}

// GMP cannot recover from a failed allocation, and would abort.
void* allocated(void* memory) {
  if (memory != nullptr) return memory;
  flush();
  write_all(STDERR_FILENO, "crible: out of memory\n");
  leave(Exit::machine_failed);
}

// No callback is ever registered with the stop source, so a request only sets a flag.
void on_interrupt(int /*signal*/) {
  if (interruption.request_stop()) alarm(kSecondsToDie);
}

void on_alarm(int /*signal*/) { _exit(static_cast<int>(Exit::gave_up)); }

std::string describe(const Progress& progress) {
  std::string line = fmt::format("{}: {}", progress.stage, progress.detail);
  if (progress.fraction) line += fmt::format(", {:.0f}%", 100 * *progress.fraction);
  if (const auto left = progress.seconds_left) {
    line += *left < 100    ? fmt::format(", {:.0f} s left", *left)
            : *left < 6000 ? fmt::format(", {:.0f} min left", *left / 60)
                           : fmt::format(", {:.1f} h left", *left / 3600);
  }
  return line;
}

void draw(const Progress& progress) {
  if (Clock::now() < streams.next_draw) return;
  streams.next_draw = Clock::now() + 100ms;
  winsize size{};
  const size_t width = ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 1 ? size.ws_col : 80;
  write_all(STDERR_FILENO, fmt::format("\r{}\033[K", describe(progress).substr(0, width - 1)));
  streams.line_drawn = true;
}

}  // namespace

void prepare_process() {
  mp_set_memory_functions([](size_t size) { return allocated(std::malloc(size)); },
                          [](void* old, size_t, size_t size) { return allocated(std::realloc(old, size)); },
                          nullptr);
  for (const int number : {SIGINT, SIGTERM}) {
    if (std::signal(number, on_interrupt) == SIG_IGN) std::signal(number, SIG_IGN);
  }
  std::signal(SIGALRM, on_alarm);
  std::signal(SIGXFSZ, SIG_IGN);
}

std::stop_token interrupt_token() { return interruption.get_token(); }

void print(std::string_view text) {
  const std::lock_guard lock(streams.mutex);
  if (streams.buffer.size() + text.size() > kBufferBytes) {
    flush();
    write_out(text);
  } else {
    streams.buffer += text;
  }
}

void flush() {
  const std::lock_guard lock(streams.mutex);
  write_out(streams.buffer);
  streams.buffer.clear();
}

void complain(std::string_view message) {
  const std::lock_guard lock(streams.mutex);
  flush();
  erase_progress();
  write_all(STDERR_FILENO, "crible: " + printable(message) + "\n");
}

void leave(Exit code) {
  const std::lock_guard lock(streams.mutex);
  flush();
  erase_progress();
  _exit(static_cast<int>(code));
}

std::function<void(const Progress&)> progress_listener(bool quiet, bool verbose) {
  const char* terminal = std::getenv("TERM");
  const bool draws =
      !quiet && isatty(STDERR_FILENO) && (terminal == nullptr || std::strcmp(terminal, "dumb") != 0);
  if (!draws && !verbose) return nullptr;
  return [=](const Progress& progress) {
    const std::lock_guard lock(streams.mutex);
    if (verbose && streams.stage != progress.stage) {
      complain(describe(progress));
      streams.stage = progress.stage;
    }
    if (draws) draw(progress);
  };
}

InputFile::InputFile(const std::string& path)
    : name_(path == "-" ? "standard input" : path),
      descriptor_(path == "-" ? STDIN_FILENO : open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
  if (descriptor_ < 0) throw InvalidInput(fmt::format("{}: {}", name_, std::strerror(errno)));
}

InputFile::~InputFile() {
  if (descriptor_ != STDIN_FILENO) close(descriptor_);
}

bool InputFile::ready() const {
  pollfd wait{descriptor_, POLLIN, 0};
  return poll(&wait, 1, 0) > 0;
}

size_t InputFile::read(char* buffer, size_t capacity) {
  for (;;) {
    // Another thread may have taken the signal, so the wait is in slices.
    pollfd wait{descriptor_, POLLIN, 0};
    if (interruption.stop_requested()) leave(Exit::gave_up);
    if (poll(&wait, 1, 200) <= 0) continue;
    const ssize_t count = ::read(descriptor_, buffer, capacity);
    if (count >= 0) return count;
    if (errno == EISDIR || errno == EBADF) throw InvalidInput(std::strerror(errno));
    if (errno != EINTR && errno != EAGAIN) throw std::system_error(errno, std::generic_category(), name_);
  }
}

std::string json_string(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : printable(text)) {
    if (c == '"' || c == '\\') quoted += '\\';
    quoted += c;
  }
  return quoted += '"';
}

}  // namespace crible::cli
