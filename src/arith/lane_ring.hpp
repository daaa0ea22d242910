// Arithmetic modulo odd numbers, one residue in each SIMD lane: many moduli of one size, or many
// residues of one modulus. Residues are in Montgomery's form, x * R mod n.
//
// Reduction is lazy. Every element has a weight, which the caller keeps track of:
//
//   mul, sqr      need weights of at most 4 that multiply to at most 12; the result has weight 1
//   add           the weights add up
//   sub           needs b of weight at most 2; the result has the weight of a, plus 2
//   add_sub       needs weights of 1; both results have weight 2
//
// Weight w means a value in [0, 2wn) where limbs are unsigned, so that R >= 48n closes the cycle,
// and in [-wn, wn] where they are balanced, with R >= 24n. Results may overwrite operands.
#pragma once

#include <algorithm>
#include <span>

#include "arith/lane_kernels.hpp"
#include "core/aligned.hpp"
#include "crible/integer.hpp"

namespace crible {

/// Consecutive elements of a ring, at first zero.
class LaneArray {
 public:
  LaneArray() = default;
  LaneArray(size_t stride, size_t count) : stride_(stride), words_(stride * count) {}

  u64* operator[](size_t index) { return words_.data() + index * stride_; }
  const u64* operator[](size_t index) const { return words_.data() + index * stride_; }
  size_t size() const { return words_.size() / stride_; }
  /// Makes room for `count` elements; earlier pointers become invalid.
  void grow(size_t count) { words_.resize(std::max(words_.size(), count * stride_)); }

 private:
  size_t stride_ = 1;
  AlignedVector<u64> words_;
};

/// Holds scratch space, so each thread needs its own.
class LaneRing {
 public:
  /// Enough independent vectors to hide the latency of short products, which take 2, 3 or 6 in step.
  static constexpr size_t kBatchVectors = 6;

  /// For odd moduli of up to `bits` bits, which set_modulus puts in the lanes.
  LaneRing(Isa isa, size_t bits, size_t vectors);
  /// The odd n > 1 in every lane of one vector. If n divides 2^k + 1 or 2^k - 1 and that is cheaper,
  /// the arithmetic is modulo that multiple.
  LaneRing(Isa isa, const Integer& n);
  LaneRing(const LaneRing&) = delete;
  LaneRing& operator=(const LaneRing&) = delete;

  const LaneFormat& format() const { return format_; }
  const LaneModuli& moduli() const { return moduli_; }
  size_t lanes() const { return format_.lanes * moduli_.vectors; }
  /// The size that the ring was made for, or that of its special multiple.
  size_t bits() const { return bits_; }
  /// R is 2 to this power.
  size_t radix_bits() const {
    return format_.width == 64 && format_.lanes == 1 ? 0 : format_.limbs * format_.width;
  }
  /// Words from one element of an array to the next.
  size_t stride() const { return stride_; }
  LaneArray array(size_t count) const { return {stride_, count}; }

  void set_modulus(size_t lane, std::span<const u64> n);
  /// Leaves all but the first `vectors` vectors idle.
  void use_vectors(size_t vectors) { moduli_.vectors = vectors; }

  void mul(u64* r, const u64* a, const u64* b) const { operations_.mul(r, a, b, moduli_); }
  void sqr(u64* r, const u64* a) const { operations_.sqr(r, a, moduli_); }
  void add(u64* r, const u64* a, const u64* b) const { operations_.add(r, a, b, moduli_); }
  void sub(u64* r, const u64* a, const u64* b) const { operations_.sub(r, a, b, moduli_); }
  void add_sub(u64* sum, u64* difference, const u64* a, const u64* b) const {
    operations_.add_sub(sum, difference, a, b, moduli_);
  }
  /// r = a in the lanes whose word has `bit` set.
  void select(u64* r, const u64* a, const u64* words, unsigned bit) const {
    operations_.select(r, a, words, bit, moduli_);
  }
  void copy(u64* r, const u64* a, size_t count = 1) const { std::copy_n(a, count * stride_, r); }

  /// r = value in every lane, for value < 2^24.
  void set_small(u64* r, u32 value) const;
  /// Turns plain integers below the modulus into residues.
  void to_residue(u64* r, const u64* a) const { mul(r, a, constants_[kRSquared]); }

  /// Stores a plain integer below R / 2 in one lane.
  void write(u64* r, size_t lane, std::span<const u64> value) const;
  void write(u64* r, size_t lane, const Integer& value) const;
  /// The absolute value in one lane, which is below R; returns whether it is negative.
  bool read(std::span<u64> value, const u64* a, size_t lane) const;
  /// The integer in one lane: the residue times R, not reduced.
  Integer read(const u64* a, size_t lane) const;

 private:
  enum Constant { kModulus, kRSquared, kInverse, kConstants };

  void prepare(Isa isa, size_t bits, size_t vectors);
  size_t offset(size_t lane) const {
    const size_t within = lane & (format_.lanes - 1);
    return (lane - within) * format_.limbs + within;
  }

  LaneFormat format_;
  LaneModuli moduli_;
  LaneOperations operations_{};
  size_t bits_ = 0, stride_ = 0;
  LaneArray constants_;
  AlignedVector<u64> scratch_;
};

/// The words of |n|.
inline std::span<const u64> words_of(const Integer& n) {
  return {mpz_limbs_read(n.mpz()), mpz_size(n.mpz())};
}

}  // namespace crible
