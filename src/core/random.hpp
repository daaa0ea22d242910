// SplitMix64: small, fast, and the same on every platform, which the standard distributions are not.
#pragma once

#include "core/types.hpp"
#include "crible/integer.hpp"

namespace crible {

class Random {
 public:
  /// Different streams of one seed are independent; a work unit uses its index as the stream.
  explicit Random(u64 seed, u64 stream = 0) : state_(mix(seed) ^ mix(~stream * kStep)) {}

  u64 next() { return mix(state_ += kStep); }
  /// In [0, bound).
  u64 below(u64 bound) { return static_cast<u64>((u128{next()} * bound) >> 64); }
  /// In [0, 2^count).
  Integer bits(size_t count) {
    Integer value;
    const auto words = static_cast<mp_size_t>(count / 64 + 1);
    mp_ptr limbs = mpz_limbs_write(value.mpz(), words);
    for (mp_size_t i = 0; i < words; ++i) limbs[i] = next();
    limbs[words - 1] &= (u64{1} << (count % 64)) - 1;
    mpz_limbs_finish(value.mpz(), words);
    return value;
  }

  /// A bijection that scatters nearby values; also serves as a hash.
  static constexpr u64 mix(u64 x) {
    x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
    x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
    return x ^ (x >> 31);
  }

 private:
  static constexpr u64 kStep = 0x9e3779b97f4a7c15;
  u64 state_;
};

}  // namespace crible
