// Sample fields for typed tests.
#pragma once

#include <gtest/gtest.h>

#include "extension/extension_field.hpp"

namespace crible::test {

/// A job without limits, on one thread.
inline Job plain_job() {
  static const Context context{.threads = 1};
  return Job(context);
}

inline Integer mersenne(size_t bits) { return (Integer(1) << bits) - 1; }

template <class F>
std::vector<F> sample_fields() {
  if constexpr (std::same_as<F, WordField>) {
    return {WordField(3), WordField(65537), WordField((u64{1} << 50) - 27), WordField(-u64{59})};
  } else if constexpr (std::same_as<F, BigField>) {
    return {BigField(mersenne(127))};
  } else if constexpr (std::same_as<F, ExtensionField>) {
    return {*F::of_degree(2, 70, plain_job()), *F::of_degree(3, 2, plain_job()),
            *F::of_degree(mersenne(89), 2, plain_job())};
  } else {
    return {F()};
  }
}

using FiniteFields = testing::Types<BinaryField, WordField, BigField, ExtensionField>;

}  // namespace crible::test
