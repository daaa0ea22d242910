// The process's ties to the outside: its three streams, its signals and its exit. Any thread may
// call these.
#pragma once

#include <functional>
#include <stop_token>
#include <string>
#include <string_view>

#include "command.hpp"

namespace crible::cli {

/// Catches Ctrl-C, and makes GMP's running out of memory an orderly exit.
void prepare_process();
/// Stopped by Ctrl-C or SIGTERM.
std::stop_token interrupt_token();

/// Adds to standard output, which is buffered. A closed pipe ends the process quietly, and any
/// other failure with Exit::machine_failed.
void print(std::string_view text);
void flush();
/// Writes "crible: message" to standard error, after all that was printed before. Control
/// characters are escaped.
void complain(std::string_view message);
/// Flushes and exits, without waiting for other threads.
[[noreturn]] void leave(Exit code);

/// Draws a progress line if standard error is a terminal, from a second after the last answer.
/// When verbose, it also logs each change of stage. Empty if there is nothing to show.
std::function<void(const Progress&)> progress_listener(bool quiet, bool verbose);

/// A file to read, or standard input for "-".
class InputFile {
 public:
  /// InvalidInput if it cannot be opened.
  explicit InputFile(const std::string& path);
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;
  ~InputFile();

  const std::string& name() const { return name_; }
  /// Whether read() would return without waiting.
  bool ready() const;
  /// Waits for some bytes; 0 at the end. Ctrl-C while waiting ends the process.
  size_t read(char* buffer, size_t capacity);

 private:
  std::string name_;
  int descriptor_;
};

/// `text` as a JSON string, in quotes, with control characters spelled out.
std::string json_string(std::string_view text);

}  // namespace crible::cli
