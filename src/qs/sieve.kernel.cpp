// The sieve's inner loops: roots, buckets, logarithms, candidates, divisors. kernels.hpp has the plan.
#include "qs/factor_base.hpp"
#include "qs/kernels.hpp"
#include "simd/ints.hpp"

namespace crible::CRIBLE_TARGET {
namespace {

using namespace ints;
using namespace qs;

// a - b modulo p, for p below 2^31.
U32s subtract(U32s a, U32s b, U32s p) { return min(a - b, a - b + p); }

void step_medium(const Tables& tables, const Workspace& work, u32 sign, bool to_negative) {
  const u16* const primes = tables.primes16;
  const u16* const steps = work.steps16[sign];
  u16* const roots[] = {work.roots[0], work.roots[1]};
  for (size_t i = 0, end = tables.medium; i < end; i += kLanes16) {
    const U16s p = load(primes + i), step = to_negative ? load(steps + i) : p - load(steps + i);
    for (u16* const root : roots) {
      const U16s r = load(root + i);
      store(root + i, r - step + (as<U16s>(r < step) & p));
    }
  }
}

// The roots of one vector of large primes, for each polynomial of the batch in turn.
class BatchRoots {
 public:
  BatchRoots(const Tables& tables, const Workspace& work, size_t i, u32 sign, bool to_negative)
      : p_(load(tables.shifted + i)), gap_(load(work.gap + i)), root_(load(work.root + i)) {
    if (sign != 0) {
      const U32s step = load(work.steps[sign] + i);
      root_ = subtract(root_, to_negative ? step : p_ - step, p_);
      store(work.root + i, root_);
    }
    for (size_t j = 0; j < kBatchSigns; ++j) steps_[j] = load(work.steps[j] + i);
  }

  // Moves to the polynomial with the signs `t ^ (t >> 1)` from the one before.
  void advance(u32 t) {
    const int j = __builtin_ctz(t);
    const U32s moved = (t >> (j + 1)) & 1 ? root_ + steps_[j] : root_ - steps_[j];
    root_ = min(moved, (t >> (j + 1)) & 1 ? moved - p_ : moved + p_);
  }
  U32s first() const { return root_; }
  U32s second() const { return subtract(root_, gap_, p_); }
  // If the second root wraps it is the larger, so it needs no reduction.
  U32s lesser() const { return min(root_, root_ - gap_); }

 private:
  U32s p_, gap_, root_, steps_[kBatchSigns];
};

template <u32 Merged>
void fill_slice(const Tables tables, const Workspace& work, u32** ends, size_t begin, size_t end, u32 sign,
                bool to_negative) {
  const U32s limit = U32s{} + (tables.interval << kTagBits);
  u32* out[kBatch];
  for (size_t b = 0; b < kBatch; ++b) out[b] = ends[b];
  // Four merged roots pair each prime with the one half a group on, whatever the vector's width.
  constexpr size_t kHalf = kPrimeGroup / 2;
  for (size_t i = begin; i < end; i += kLanes32, i += Merged == 4 ? i & kHalf : 0) {
    BatchRoots roots(tables, work, i, sign, to_negative);
    BatchRoots others = Merged == 4 ? BatchRoots(tables, work, i + kHalf, sign, to_negative) : roots;
#pragma GCC unroll 16
    for (u32 t = 0; t < kBatch; ++t) {
      if (t != 0) {
        roots.advance(t);
        others.advance(t);
      }
      u32*& bucket = out[t ^ (t >> 1)];
      if constexpr (Merged == 1) {
        bucket = append_below(append_below(bucket, roots.first(), limit), roots.second(), limit);
      } else {
        bucket =
            append_below(bucket, Merged == 2 ? roots.lesser() : min(roots.lesser(), others.lesser()), limit);
      }
    }
  }
  for (size_t b = 0; b < kBatch; ++b) ends[b] = out[b];
}

void fill_buckets(const Tables& tables, const Workspace& shared, u32 sign, bool to_negative) {
  const Workspace work = shared;  // a copy cannot alias the stores
  u32* ends[kBatch];
  for (size_t b = 0; b < kBatch; ++b) ends[b] = work.buckets[b];
  for (u32 s = 0, begin = tables.medium; s < tables.slice_count; begin = tables.slices[s++].end) {
    const Slice slice = tables.slices[s];
    if (slice.merged == 1) fill_slice<1>(tables, work, ends, begin, slice.end, sign, to_negative);
    if (slice.merged == 2) fill_slice<2>(tables, work, ends, begin, slice.end, sign, to_negative);
    if (slice.merged == 4) fill_slice<4>(tables, work, ends, begin, slice.end, sign, to_negative);
    for (size_t b = 0; b < kBatch; ++b) work.marks[b][s] = static_cast<u32>(ends[b] - work.buckets[b]);
  }
}

// A hit past the end goes to the spare line instead, so that the loops below have no branch.
void place_last_hits(const Tables& tables, const Workspace& work) {
  U16s spare{};
  for (size_t i = 0; i < kLanes16; ++i) spare[i] = static_cast<u16>(tables.interval + 2 * i);
  for (size_t side = 0; side < 2; ++side) {
    const u16 *const spans = tables.spans, *const roots = work.roots[side];
    u16* const lasts = work.lasts[side];
    for (size_t i = 0, end = tables.medium; i < end; i += kLanes16) {
      const U16s span = load(spans + i);
      store(lasts + i, span + min(load(roots + i), spare - span));
    }
    spare += 1;
  }
}

// Hits is 0 to 8, or -1 for any larger `hits`.
template <int Hits>
void sieve_stride(const Tables& tables, const Workspace& work, size_t i, size_t end, size_t hits) {
  u8* const sieve = work.sieve;
  const u8* const logs = work.logs;
  const u16 *const primes = tables.primes16, *const roots0 = work.roots[0], *const roots1 = work.roots[1];
  const u16 *const lasts0 = work.lasts[0], *const lasts1 = work.lasts[1];
  for (; i < end; ++i) {
    const size_t p = primes[i], last0 = lasts0[i], last1 = lasts1[i];
    const u8 log = logs[i];
    u8 *a = sieve + roots0[i], *b = sieve + roots1[i];
    const auto twice = [&] {
      a[0] += log;
      b[0] += log;
      a[p] += log;
      b[p] += log;
      a += 2 * p;
      b += 2 * p;
    };
    const size_t count = Hits < 0 ? hits : Hits;
    for (size_t pairs = count / 2; pairs != 0; --pairs) twice();
    if (count % 2 != 0) {
      *a += log;
      *b += log;
    }
    sieve[last0] += log;
    sieve[last1] += log;
  }
}

void sieve_medium(const Tables& tables, const Workspace& work) {
  using Loop = void (*)(const Tables&, const Workspace&, size_t, size_t, size_t);
  static constexpr Loop kUnrolled[] = {sieve_stride<0>, sieve_stride<1>, sieve_stride<2>,
                                       sieve_stride<3>, sieve_stride<4>, sieve_stride<5>,
                                       sieve_stride<6>, sieve_stride<7>, sieve_stride<8>};
  const Stride* stride = tables.strides;
  for (size_t i = tables.first_sieved; i < tables.medium; i = stride++->end) {
    if (stride->hits <= 8) {
      kUnrolled[stride->hits](tables, work, i, stride->end, stride->hits);
    } else {
      sieve_stride<-1>(tables, work, i, stride->end, stride->hits);
    }
  }
}

void empty_bucket(const Tables& tables, const Workspace& work, u32 bucket) {
  u8* const sieve = work.sieve;
  const u32* entry = work.buckets[bucket];
  const auto position = [](const u32* at) -> size_t {
    static_assert(kTagBits == 8 && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__);
    return load_as<u16>(reinterpret_cast<const u8*>(at) + 1);
  };
  for (u32 s = 0; s < tables.slice_count; ++s) {
    if (s + 1 < tables.slice_count && tables.slices[s + 1].log == tables.slices[s].log) continue;
    const u32* const end = work.buckets[bucket] + work.marks[bucket][s];
    const auto log = static_cast<u8>(tables.slices[s].log);
    for (; end - entry >= 8; entry += 8) {
      size_t at[8];
      for (size_t k = 0; k < 8; ++k) at[k] = position(entry + k);
      for (const size_t x : at) sieve[x] += log;
    }
    for (; entry != end; ++entry) sieve[position(entry)] += log;
  }
}

void sieve(const Tables& tables, const Workspace& work, u32 bucket) {
  place_last_hits(tables, work);
  u8* const bytes = work.sieve;
  const u8* const thresholds = tables.thresholds;
  for (size_t line = 0, end = tables.interval / kLine; line < end; ++line) {
    using Bytes = u8 __attribute__((vector_size(kBytes)));
    const Bytes start = Bytes{} + thresholds[line];
    for (size_t i = 0; i < kLine; i += kBytes) std::memcpy(bytes + line * kLine + i, &start, kBytes);
  }
  empty_bucket(tables, work, bucket);
  sieve_medium(tables, work);
}

// (x - root) / p modulo 2^16, for whichever root gives less: it is within the limit if p hits x.
// A root above x can pass too, but only if p + interval > 2^16.
U16s quotients(const Tables& tables, const Workspace& work, size_t i, U16s x) {
  const U16s inverse = load(tables.inverses + i);
  return min((x - load(work.roots[0] + i)) * inverse, (x - load(work.roots[1] + i)) * inverse);
}

// Lines, then positions: two passes that append without a branch.
size_t find_candidates(const u8* bytes, size_t interval, u16* positions) {
  u16 lines[65536 / kLine];
  size_t line_count = 0;
  for (size_t at = 0; at < interval; at += kLine) {
    lines[line_count] = static_cast<u16>(at);
    line_count += any_top_bit(bytes + at);
  }
  size_t count = 0;
  for (size_t k = 0; k < line_count; ++k) {
    const u32 at = lines[k];
    u64 bits = top_bits(bytes + at);
    do {
      for (int unrolled = 0; unrolled < 3; ++unrolled) {
        positions[count] = static_cast<u16>(at + __builtin_ctzll(bits | u64{1} << 63));
        count += bits != 0;
        bits &= bits - 1;
      }
    } while (bits != 0);
  }
  return count;
}

// Scores a vector of candidates at a time by the powers of two and the first few primes.
void score_early(const Tables& tables, const Workspace& work, const LowWords& low, const u16* positions,
                 size_t count) {
  struct Test {
    U16s inverse, roots[2], limit, weight;
  };
  Test tests[kEarlyPrimes];
  for (size_t i = 0; i < tables.early; ++i) {
    const u32 inverse = tables.inverses[i];
    tests[i] = {splat(inverse),
                {splat(work.roots[0][i] * inverse), splat(work.roots[1][i] * inverse)},
                splat(tables.limits[i]),
                splat(tables.weights[i])};
  }
  for (size_t k = 0; k < count; ++k) work.scores[k] = static_cast<u16>(4 * (work.sieve[positions[k]] - 128));
  const U16s slope = splat(low.slope), offset = splat(low.offset), kn = splat(low.kn),
             two = splat(tables.weight_of_two);
  for (size_t k = 0; k < count; k += kLanes16) {
    const U16s x = load(positions + k), y = slope * x + offset, value = y * y - kn;
    U16s score = load(work.scores + k), twos = ((value - 1) & ~value) >> low.fixed_twos;
    for (int bit = 0; bit < 12; ++bit, twos >>= 1) score += as<U16s>(twos != 0) & two;
    for (const Test* test = tests; test != tests + tables.early; ++test) {
      const U16s scaled = x * test->inverse;
      score += as<U16s>(min(scaled - test->roots[0], scaled - test->roots[1]) <= test->limit) & test->weight;
    }
    store(work.scores + k, score);
  }
}

size_t scan(const Tables& shared_tables, const Workspace& work, const LowWords& low, u16* positions) {
  const Tables tables = shared_tables;
  const size_t count = find_candidates(work.sieve, tables.interval, positions);
  score_early(tables, work, low, positions, count);
  u16* const scores = work.scores;
  size_t hopeful = 0;
  for (size_t k = 0; k < count; ++k) {
    const u16 score = scores[k];
    positions[hopeful] = positions[k];
    scores[hopeful] = score;
    hopeful += score >= tables.early_slack;
  }
  // The other unsieved primes, a vector of them at a time.
  size_t kept = 0;
  for (size_t k = 0; k < hopeful; ++k) {
    const u16 x = positions[k];
    U16s logs{};
    for (size_t i = tables.early; i < tables.first_sieved; i += kLanes16) {
      logs += as<U16s>(quotients(tables, work, i, splat(x)) <= load(tables.limits + i)) &
              load(tables.weights + i);
    }
    positions[kept] = x;
    kept += scores[k] + sum(logs) >= tables.slack;
  }
  return kept;
}

bool large_prime_hits(const Tables& tables, const Workspace& work, u32 bucket, size_t i, u32 position) {
  const u32 p = tables.shifted[i];
  const auto minus = [p](u32 a, u32 b) { return a - b + (a < b ? p : 0); };
  u32 root = work.root[i];
  for (size_t j = 0; j < kBatchSigns; ++j) root = (bucket >> j) & 1 ? minus(root, work.steps[j][i]) : root;
  return root >> kTagBits == position || minus(root, work.gap[i]) >> kTagBits == position;
}

size_t medium_divisors(const Tables tables, const Workspace& work, u32 position, u32* places) {
  struct Group {
    u32 first, hits;
  };
  Group groups[kMaxMedium / kPrimeGroup + 1];
  size_t group_count = 0;
  const U16s x = splat(position);
  for (u32 i = 0; i < tables.medium; i += kPrimeGroup) {
    U16s found[kPrimeGroup / kLanes16];
    for (size_t k = 0; k < kPrimeGroup / kLanes16; ++k)
      found[k] = quotients(tables, work, i + k * kLanes16, x);
    groups[group_count] = {i, at_most_32(found, tables.limits + i)};
    group_count += groups[group_count].hits != 0;
  }
  size_t count = 0;
  for (Group* group = groups; group != groups + group_count; group += group->hits == 0) {
    const u32 place = group->first + __builtin_ctz(group->hits), p = tables.primes16[place];
    group->hits &= group->hits - 1;
    const auto is_root = [&](u32 r) { return r == work.roots[0][place] || r == work.roots[1][place]; };
    places[count] = place;
    count += work.logs[place] != 0 && (p + tables.interval <= 65536 || is_root(position % p));
  }
  return count;
}

// Finds the large primes in the bucket, until they account for `logs`, their share of the sieve's byte.
size_t large_divisors(const Tables& tables, const Workspace& work, u32 bucket, u32 position, u8 logs,
                      u32* places) {
  const u32 *const entries = work.buckets[bucket], *const marks = work.marks[bucket];
  const size_t length = marks[tables.slice_count - 1];
  const U32s wanted = U32s{} + (position << kTagBits), tags = U32s{} + ((1 << kTagBits) - 1);
  constexpr size_t kRun = 64;  // reads past the end stay inside the bucket
  size_t count = 0, s = 0;
  for (size_t at = 0; at < length && logs != 0; at += kRun) {
    U32s nearest = load(entries + at) ^ wanted;
    for (size_t k = kLanes32; k < kRun; k += kLanes32)
      nearest = min(nearest, load(entries + at + k) ^ wanted);
    if (at_most(nearest, tags) == 0) continue;
    u64 hits = 0;
    for (size_t k = 0; k < kRun; k += kLanes32)
      hits |= u64{at_most(load(entries + at + k) ^ wanted, tags)} << k;
    for (; hits != 0 && at + __builtin_ctzll(hits) < length; hits &= hits - 1) {
      const size_t index = at + __builtin_ctzll(hits);
      while (marks[s] <= index) ++s;
      logs -= tables.slices[s].log;
      // The tag and the slice leave a few primes that can have made the entry. Two of them may hit.
      const u32 begin = s == 0 ? tables.medium : tables.slices[s - 1].end;
      for (u32 i = begin + (entries[index] - begin) % (1 << kTagBits); i < tables.slices[s].end;
           i += 1 << kTagBits) {
        bool is_new = large_prime_hits(tables, work, bucket, i, position);
        for (size_t k = 0; k < count; ++k) is_new &= places[k] != i;
        places[count] = i;
        count += is_new;
      }
    }
  }
  return count;
}

size_t divisors(const Tables& tables, const Workspace& work, u32 bucket, u32 position, u32* places) {
  const size_t count = medium_divisors(tables, work, position, places);
  if (tables.slice_count == 0) return count;
  u8 logs = work.sieve[position] - tables.thresholds[position / kLine];
  for (size_t k = 0; k < count; ++k) logs -= places[k] >= tables.first_sieved ? work.logs[places[k]] : 0;
  return count + large_divisors(tables, work, bucket, position, logs, places + count);
}

}  // namespace

const QsSieveKernels qs_sieve_kernels = {step_medium, fill_buckets, sieve, scan, divisors};

}  // namespace crible::CRIBLE_TARGET
