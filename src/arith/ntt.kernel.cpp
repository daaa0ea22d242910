// Two levels of butterflies in each pass, depth first until a block fits the first-level cache. The
// forward transform takes and gives wide residues, and the inverse narrow ones: see simd/residues.hpp.
#include "arith/ntt.hpp"
#include "simd/residues.hpp"

namespace crible::CRIBLE_TARGET {
namespace {

constexpr size_t kCachedLength = 2048 / Words::kLanes;

struct Root {
  CRIBLE_INLINE explicit Root(NttFactor factor)
      : value(Words::all(factor.value)), quotient(Words::all(factor.quotient)) {}
  Words value, quotient;
};

/// The first node of each level has the root 1, and a reduction stands in for its product.
template <bool kOne>
CRIBLE_INLINE Words times(const Residues& field, Words x, const Root& root) {
  return kOne ? field.reduce(x) : field.scale(x, root.value, root.quotient);
}

template <bool kForward, bool kFirst>
CRIBLE_INLINE void pass(u64* data, size_t quarter, size_t node, const Residues& field,
                        const NttFactor* roots) {
  const Root top(roots[node]), left(roots[2 * node]), right(roots[2 * node + 1]);
  for (size_t i = 0; i < quarter; ++i) {
    Words a = load_at(data, i), b = load_at(data, i + quarter);
    Words c = load_at(data, i + 2 * quarter), d = load_at(data, i + 3 * quarter);
    const auto mix = [&](Words& x, Words& y) {
      const Words sum = field.add(x, y);
      y = field.sub(x, y);
      x = sum;
    };
    if constexpr (kForward) {
      a = field.reduce(a);
      b = field.reduce_if_integer(b);
      c = times<kFirst>(field, c, top);
      d = times<kFirst>(field, d, top);
      mix(a, c);
      mix(b, d);
      a = field.reduce_if_integer(a);
      c = field.reduce_if_integer(c);
      b = times<kFirst>(field, b, left);
      d = times<false>(field, d, right);
      mix(a, b);
      mix(c, d);
    } else {
      mix(a, b);
      mix(c, d);
      a = field.reduce_if_integer(a);
      c = field.reduce_if_integer(c);
      b = times<kFirst>(field, b, left);
      d = times<false>(field, d, right);
      mix(a, c);
      mix(b, d);
      a = field.reduce(a);
      b = field.reduce_if_integer(b);
      c = times<kFirst>(field, c, top);
      d = times<kFirst>(field, d, top);
    }
    store_at(data, i, a);
    store_at(data, i + quarter, b);
    store_at(data, i + 2 * quarter, c);
    store_at(data, i + 3 * quarter, d);
  }
}

/// A pass over each of `count` consecutive blocks of `length`, the first of which is `node`.
template <bool kForward>
CRIBLE_INLINE void passes(u64* data, size_t length, size_t node, size_t count, const Residues& field,
                          const NttFactor* roots) {
  if (node == 0) pass<kForward, true>(data, length / 4, 0, field, roots);
  for (size_t i = node == 0 ? 1 : 0; i < count; ++i) {
    pass<kForward, false>(data + i * length * Words::kLanes, length / 4, node + i, field, roots);
  }
}

/// `count` consecutive subtrees, each of a length that is a power of four.
template <bool kForward>
void subtrees(u64* data, size_t length, size_t node, size_t count, const NttTable& table) {
  const Residues field(table.p);
  const NttFactor* roots = kForward ? table.roots : table.inverse_roots;
  if (length > kCachedLength) {
    for (size_t i = 0; i < count; ++i, data += length * Words::kLanes) {
      if (kForward) passes<true>(data, length, node + i, 1, field, roots);
      for (size_t j = 0; j < 4; ++j) {
        subtrees<kForward>(data + j * length / 4 * Words::kLanes, length / 4, 4 * (node + i) + j, 1, table);
      }
      if (!kForward) passes<false>(data, length, node + i, 1, field, roots);
    }
    return;
  }
  const int depth = __builtin_ctzll(length);
  for (int level = 0; level < depth; level += 2) {
    const int shift = kForward ? level : depth - 2 - level;
    passes<kForward>(data, length >> shift, node << shift, count << shift, field, roots);
  }
}

template <bool kForward>
void transform(u64* data, size_t length, const NttTable& table) {
  if (__builtin_ctzll(length) % 2 == 0) return subtrees<kForward>(data, length, 0, 1, table);
  const Residues field(table.p);
  const size_t half = length / 2;
  if (!kForward) subtrees<false>(data, half, 0, 2, table);
  for (size_t i = 0; i < half; ++i) {
    const auto before = [&](Words x) { return kForward ? field.reduce(x) : x; };
    const auto after = [&](Words x) { return kForward ? x : field.reduce(x); };
    const Words x = before(load_at(data, i)), y = before(load_at(data, i + half));
    store_at(data, i, after(field.add(x, y)));
    store_at(data, i + half, after(field.sub(x, y)));
  }
  if (kForward) subtrees<true>(data, half, 0, 2, table);
}

void load(u64* data, size_t length, u64 p) {
  const Residues field(p);
  for (size_t i = 0; i < length; ++i) store_at(data, i, field.from_signed(load_at(data, i)));
}

void store(u64* data, size_t length, u64 p, NttFactor factor) {
  const Residues field(p);
  const Root root(factor);
  for (size_t i = 0; i < length; ++i) {
    const Words x = field.to_integer(times<false>(field, load_at(data, i), root));
    store_at(data, i, x + ((Words::all(0) - (x >> 63)) & Words::all(p)));
  }
}

void multiply_lanes(u64* a, const u64* b, size_t length, const NttTable& table) {
  const Residues field(table.p);
  for (size_t i = 0; i < length; ++i) store_at(a, i, field.mul(load_at(a, i), load_at(b, i)));
}

// Modulo X^lanes - w, multiplying b by X^j slides it along (w * b, b). Those pairs are stored a chunk
// ahead, because a load that straddles two recent stores would stall.
void multiply_packed(u64* a, const u64* b, size_t length, const NttTable& table) {
  constexpr size_t kChunk = 16, kLanes = Words::kLanes;
  const Residues field(table.p);
  alignas(64) u64 pairs[2 * kChunk * kLanes];
  for (size_t begin = 0; begin < length; begin += kChunk) {
    const size_t count = length - begin < kChunk ? length - begin : kChunk;
    for (size_t i = 0; i < count; ++i) {
      const Words x = load_at(b, begin + i),
                  turned = times<false>(field, x, Root(table.roots[(begin + i) / 2]));
      store_at(pairs, 2 * i, i % 2 == 0 ? turned : field.sub(Words::all(0), turned));
      store_at(pairs, 2 * i + 1, x);
    }
    for (size_t i = 0; i < count; ++i) {
      Words sum = Words::all(0);
      for (size_t j = 0; j < kLanes; ++j) {
        const Words term =
            field.mul(Words::all(a[(begin + i) * kLanes + j]), Words::load(pairs + (2 * i + 1) * kLanes - j));
        sum = field.reduce_if_integer(field.add(sum, term));
      }
      store_at(a, begin + i, field.reduce(sum));
    }
  }
}

}  // namespace

const NttKernels ntt_kernels = {Words::kLanes,  kFloatResidues,  kFloatResidues ? 0 : 52, load,
                                store,          transform<true>, transform<false>,        multiply_lanes,
                                multiply_packed};

}  // namespace crible::CRIBLE_TARGET
