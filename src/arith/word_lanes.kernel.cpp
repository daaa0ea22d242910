// LaneRing's operations on moduli of one word, with the scalar multiplier. Where a vector unit needs
// three limbs and 21 products for 64 bits, three scalar products do, and the independent lanes keep the
// multiplier full. Elements are always fully reduced.
#include "arith/word_lanes.hpp"
#include "simd/target.hpp"

namespace crible::CRIBLE_TARGET {
namespace {

constexpr size_t kLanes = kWordLanes.lanes;

// Two vectors of SSE2 or NEON would spend more on the comparison than scalars do.
#if defined(CRIBLE_TARGET_AVX2) || (defined(CRIBLE_TARGET_AVX512) && !defined(CRIBLE_AVX512_MODEL))
using Group = u64 __attribute__((vector_size(8 * kLanes)));
Group minus(Group a, Group b, Group n) { return a - b + (n & __builtin_bit_cast(Group, a < b)); }
#else
using Group = u64;
Group minus(Group a, Group b, Group n) { return a - b + (n & -static_cast<u64>(a < b)); }
#endif
constexpr size_t kGroup = sizeof(Group) / 8;

Group load(const u64* from) {
  Group group;
  __builtin_memcpy(&group, from, sizeof group);
  return group;
}
void store(u64* to, Group group) { __builtin_memcpy(to, &group, sizeof group); }

// ab - qn is a multiple of 2^64, so only the high words are subtracted. Three short passes keep the
// multiplier's queue full, where one long chain for each lane would clog it.
void mul(u64* r, const u64* a, const u64* b, const LaneModuli& moduli) {
  const u64 *const n = moduli.n, *const inverse = moduli.inverse;
  u64* const cancelled = moduli.scratch;
  const size_t end = kLanes * moduli.vectors;
  for (size_t at = 0; at < end; at += kLanes) {
    for (size_t i = at; i != at + kLanes; ++i) {
      const u128 product = u128{a[i]} * b[i];
      cancelled[i] = static_cast<u64>(product) * inverse[i];
      r[i] = static_cast<u64>(product >> 64);
    }
  }
  for (size_t at = 0; at < end; at += kLanes) {
    for (size_t i = at; i != at + kLanes; ++i)
      cancelled[i] = static_cast<u64>(u128{cancelled[i]} * n[i] >> 64);
  }
  for (size_t i = 0; i < end; i += kGroup) store(r + i, minus(load(r + i), load(cancelled + i), load(n + i)));
}

void sqr(u64* r, const u64* a, const LaneModuli& moduli) { mul(r, a, a, moduli); }

template <bool kSum, bool kDifference>
void combine(u64* sum, u64* difference, const u64* a, const u64* b, const LaneModuli& moduli) {
  const u64* const moduli_n = moduli.n;
  for (size_t i = 0, end = kLanes * moduli.vectors; i < end; i += kGroup) {
    const Group x = load(a + i), y = load(b + i), n = load(moduli_n + i);
    if constexpr (kSum) store(sum + i, minus(x, n - y, n));
    if constexpr (kDifference) store(difference + i, minus(x, y, n));
  }
}

void add(u64* r, const u64* a, const u64* b, const LaneModuli& moduli) {
  combine<true, false>(r, nullptr, a, b, moduli);
}
void sub(u64* r, const u64* a, const u64* b, const LaneModuli& moduli) {
  combine<false, true>(nullptr, r, a, b, moduli);
}

void select(u64* r, const u64* a, const u64* words, unsigned bit, const LaneModuli& moduli) {
  for (size_t i = 0, end = kLanes * moduli.vectors; i < end; ++i)
    r[i] ^= (r[i] ^ a[i]) & -((words[i] >> bit) & 1);
}

}  // namespace

const LaneOperations word_lane_operations = {mul, sqr, add, sub, combine<true, true>, select};

}  // namespace crible::CRIBLE_TARGET
