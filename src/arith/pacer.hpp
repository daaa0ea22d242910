// Lets deeply nested arithmetic be abandoned: loops report their work, and now and then the pacer
// asks whether to stop and, if so, unwinds them.
#pragma once

#include <functional>
#include <utility>

#include "core/types.hpp"

namespace crible {

class Pacer {
 public:
  /// Thrown by `spend`, and caught by whoever made the pacer.
  struct Stopped {};

  /// Never stops.
  Pacer() = default;
  /// Asks `stop` once in every `interval` units of work.
  Pacer(std::function<bool()> stop, size_t interval) : stop_(std::move(stop)), interval_(interval) {}

  void spend(size_t work) {
    if ((spent_ += work) < interval_) return;
    spent_ = 0;
    if (stop_ && stop_()) throw Stopped{};
  }

 private:
  std::function<bool()> stop_;
  size_t interval_ = ~size_t{0};
  size_t spent_ = 0;
};

}  // namespace crible
