// The operations of LaneRing for each limb count.
#include <utility>

#include "arith/lane_kernels.hpp"
#include "arith/lane_product.hpp"

namespace crible::CRIBLE_TARGET {
namespace {

/// Beyond this the rows are long enough for loops to do as well, in far less code.
constexpr size_t kMaxUnrolled = kIsa == Isa::avx512 ? 14 : kIsa == Isa::avx2 ? 20 : 6;

/// R / n must reach 24 for balanced limbs and 48 for unsigned ones: see lane_ring.hpp.
constexpr size_t kSpareBits = kBalancedLimbs ? 5 : 6;

/// As many vectors in step as the registers hold, where one would leave the multipliers waiting.
constexpr size_t ways(size_t limbs) {
  if (kIsa == Isa::portable || limbs == 0) return 1;
  if (kIsa == Isa::avx512) return limbs == 1 ? 6 : limbs == 2 ? 3 : limbs == 3 ? 2 : 1;
  return limbs <= 3 ? 3 : limbs <= 5 ? 2 : 1;
}

template <size_t kLimbs, size_t kRest, bool kSquare, bool kSpecial>
CRIBLE_INLINE void product(u64* r, const u64* a, const u64* b, const LaneModuli& moduli) {
  constexpr size_t kWays = ways(kLimbs);
  const size_t end = moduli.vectors, in_step = kWays == 1 ? 0 : end - end % kWays;
  if constexpr (kWays > 1)
    LaneProduct<kLimbs, kRest, kWays, kSquare, kSpecial>::run(r, a, b, moduli, 0, in_step);
  LaneProduct<kLimbs, kRest, 1, kSquare, kSpecial>::run(r, a, b, moduli, in_step, end);
}

template <size_t kLimbs, size_t kRest, bool kSpecial>
void mul(u64* r, const u64* a, const u64* b, const LaneModuli& moduli) {
  product<kLimbs, kRest, false, kSpecial>(r, a, b, moduli);
}

template <size_t kLimbs, size_t kRest, bool kSpecial>
void sqr(u64* r, const u64* a, const LaneModuli& moduli) {
  product<kLimbs, kRest, true, kSpecial>(r, a, a, moduli);
}

/// Passes limbs through, and carries between them where limbs are unsigned.
class Carrier {
 public:
  CRIBLE_INLINE Words operator()(Words limb) {
#ifdef CRIBLE_TARGET_AVX512
    limb = limb + carry_;
    carry_ = shift_signed(limb, 52);
    return limb & Words::all((u64{1} << 52) - 1);
#else
    return limb;
#endif
  }

 private:
  [[maybe_unused]] Words carry_ = Words::all(0);
};

/// Writes a + b and a - b, as asked. With unsigned limbs the difference gains n * 2^kOffset.
template <size_t kLimbs, bool kSum, unsigned kOffset>
CRIBLE_INLINE void combine(u64* sum, u64* difference, const u64* a, const u64* b, const LaneModuli& moduli) {
  const size_t limbs = kLimbs != 0 ? kLimbs : moduli.limbs, end = limbs * moduli.vectors;
  const u64* n = moduli.n;
  for (size_t run = 0; run < end; run += limbs) {
    Carrier sums, differences;
    for (size_t j = 0; j < limbs; ++j) {
      const size_t i = run + j;
      const Words x = load_at(a, i), y = load_at(b, i);
      if constexpr (kSum) store_at(sum, i, sums(x + y));
      if constexpr (kOffset != 0) {
        store_at(difference, i, differences(kBalancedLimbs ? x - y : x - y + (load_at(n, i) << kOffset)));
      }
    }
  }
}

template <size_t kLimbs>
void add(u64* r, const u64* a, const u64* b, const LaneModuli& moduli) {
  combine<kLimbs, true, 0>(r, nullptr, a, b, moduli);
}

template <size_t kLimbs>
void sub(u64* r, const u64* a, const u64* b, const LaneModuli& moduli) {
  combine<kLimbs, false, 2>(nullptr, r, a, b, moduli);
}

template <size_t kLimbs>
void add_sub(u64* sum, u64* difference, const u64* a, const u64* b, const LaneModuli& moduli) {
  combine<kLimbs, true, 1>(sum, difference, a, b, moduli);
}

void select(u64* r, const u64* a, const u64* words, unsigned bit, const LaneModuli& moduli) {
  const size_t limbs = moduli.limbs, vectors = moduli.vectors;
  for (size_t v = 0; v < vectors; ++v) {
    const Words chosen = Words::all(0) - ((load_at(words, v) >> bit) & Words::all(1));
#pragma GCC unroll 1
    for (size_t i = v * limbs; i < (v + 1) * limbs; ++i) {
      store_at(r, i, load_at(r, i) + ((load_at(a, i) - load_at(r, i)) & chosen));
    }
  }
}

template <size_t kLimbs, size_t kRest, bool kSpecial>
constexpr LaneOperations kOperations = {mul<kLimbs, kRest, kSpecial>,
                                        sqr<kLimbs, kRest, kSpecial>,
                                        add<kLimbs>,
                                        sub<kLimbs>,
                                        add_sub<kLimbs>,
                                        select};

template <size_t... kIndex>
LaneOperations unrolled(size_t limbs, std::index_sequence<kIndex...> /*counts*/) {
  static constexpr LaneOperations kTable[] = {kOperations<kIndex + 1, (kIndex + 1) % kColumnBlock, false>...};
  return kTable[limbs - 1];
}

template <bool kSpecial, size_t... kRest>
LaneOperations looped(size_t limbs, std::index_sequence<kRest...> /*rests*/) {
  static constexpr LaneOperations kTable[] = {kOperations<0, kRest, kSpecial>...};
  return kTable[limbs % kColumnBlock];
}

LaneOperations operations(size_t limbs, bool special) {
  if (special) return looped<true>(limbs, std::make_index_sequence<kColumnBlock>());
  if (limbs > kMaxUnrolled) return looped<false>(limbs, std::make_index_sequence<kColumnBlock>());
  return unrolled(limbs, std::make_index_sequence<kMaxUnrolled>());
}

LaneFormat format(size_t bits) {
  for (size_t limbs = 1; limbs <= kMaxLimbs; ++limbs) {
    const unsigned width = limb_width(limbs);
    if (limbs * width >= bits + kSpareBits)
      return {Words::kLanes, limbs, width, inverse_shift(width), kBalancedLimbs};
  }
  return {};
}

}  // namespace

const LaneKernels lane_kernels = {format, operations};

}  // namespace crible::CRIBLE_TARGET
