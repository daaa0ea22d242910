// How a call may run. The library has no global state, so threads may call it at once.
#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <optional>
#include <stop_token>
#include <string>
#include <string_view>

namespace crible {

/// The instruction set that the vector kernels use.
enum class Isa { automatic, portable, avx2, avx512 };

/// "auto", "portable", "avx2" or "avx512".
std::string_view to_string(Isa isa);
/// Whether this CPU can run `isa`.
bool is_supported(Isa isa);
/// What Isa::automatic stands for on this CPU.
Isa best_isa();

/// A snapshot of a long computation. The texts are for people and may change between releases.
struct Progress {
  std::string stage;                   ///< the running algorithm, such as "ecm" or "siqs"
  std::string detail;                  ///< such as "5120/20064 relations"
  std::optional<double> fraction;      ///< of this stage, from 0 to 1, when known
  std::optional<double> seconds_left;  ///< of this stage, when known
};

struct Context {
  /// 0 means every core that the process may use.
  unsigned threads = 0;
  /// Counted from the start of each call. A call that runs out returns what it knows.
  std::optional<std::chrono::duration<double>> timeout;
  /// The same seed on one thread repeats a run exactly. Without one a fixed seed is used.
  std::optional<std::uint64_t> seed;
  /// One that the CPU lacks is InvalidInput.
  Isa isa = Isa::automatic;
  /// A stop request acts as a timeout.
  std::stop_token stop;
  /// Called from any thread of the call, one at a time.
  std::function<void(const Progress&)> on_progress;
};

}  // namespace crible
