// The result of a computation that may have no answer, or may be stopped.
#pragma once

#include <optional>
#include <utility>

#include "crible/error.hpp"

namespace crible {

enum class Verdict {
  found,    ///< there is a value
  none,     ///< it is proven that there is none
  gave_up,  ///< the context stopped the call
};

template <class T>
class [[nodiscard]] Outcome {
 public:
  Outcome(T value) : value_(std::move(value)), verdict_(Verdict::found) {}
  static Outcome none() { return Outcome(Verdict::none, std::nullopt); }
  static Outcome gave_up() { return Outcome(Verdict::gave_up, std::nullopt); }

  Verdict verdict() const noexcept { return verdict_; }
  bool found() const noexcept { return verdict_ == Verdict::found; }

  /// Error unless found().
  const T& value() const& {
    if (!value_) refuse();
    return *value_;
  }
  T value() && {
    if (!value_) refuse();
    return std::move(*value_);
  }

 private:
  Outcome(Verdict verdict, std::nullopt_t /*value*/) : verdict_(verdict) {}
  [[noreturn]] void refuse() const {
    throw Error(verdict_ == Verdict::none ? "there is no answer" : "the call gave up before its answer");
  }

  std::optional<T> value_;
  Verdict verdict_;
};

}  // namespace crible
