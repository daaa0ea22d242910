#include "arith/ntt.hpp"

#include <algorithm>
#include <bit>

#include "arith/word.hpp"
#include "core/aligned.hpp"

namespace crible {
namespace {

/// A root of unity of order 2^32 if p = c * 2^32 + 1 is shown prime by Proth's theorem, else 0.
u64 proth_root(u64 p) {
  for (const u64 base : {3, 5, 7, 11, 13, 17, 19, 23, 29, 31}) {
    const int symbol = jacobi(base, p);
    if (symbol == 1) continue;
    return symbol != 0 && pow_mod(base, p / 2, p) == p - 1 ? pow_mod(base, p >> 32, p) : 0;
  }
  return 0;
}

}  // namespace

Ntt::Ntt(Isa isa, size_t count, size_t max_length) : kernels_(&ntt_kernels(isa)) {
  const size_t nodes = std::max<size_t>(max_length / 2, 2);
  roots_.resize(2 * nodes * count);
  std::vector<u64> powers(nodes);
  for (u64 p = (u64{1} << 50) + 1; tables_.size() < count;) {
    p -= u64{1} << 32;
    const u64 root = proth_root(p);
    if (root == 0) continue;
    NttFactor *roots = &roots_[2 * nodes * tables_.size()], *inverses = roots + nodes;
    // Powers in bit-reversed order. Reversing each octave and negating gives their inverses.
    powers[0] = 1;
    roots[0] = inverses[0] = factor(1, p);
    for (size_t octave = 1; octave < nodes; octave *= 2) {
      const u64 w = pow_mod(root, (u64{1} << 30) / octave, p);
      for (size_t k = 0; k < octave; ++k) {
        powers[octave + k] = mul_mod(powers[k], w, p);
        roots[octave + k] = factor(powers[octave + k], p);
        inverses[2 * octave - 1 - k] = factor(p - powers[octave + k], p);
      }
    }
    tables_.push_back({p, roots, inverses});
  }
}

NttFactor Ntt::factor(u64 value, u64 p) const {
  if (!kernels_->floats) return {value, static_cast<u64>((u128{value} << 52) / p)};
  const auto balanced = static_cast<double>(static_cast<i64>(value > p / 2 ? value - p : value));
  return {std::bit_cast<u64>(balanced), std::bit_cast<u64>(balanced / static_cast<double>(p))};
}

NttFactor Ntt::final_factor(u64 value, u64 p, size_t length) const {
  const u64 shifted = mul_mod(value, u64{1} << kernels_->product_shift, p);
  return factor(mul_mod(shifted, p - (p - 1) / length, p), p);
}

std::vector<u64> Ntt::multiply(std::span<const u64> a, std::span<const u64> b, size_t index) const {
  if (a.empty() || b.empty()) return {};
  const NttTable& table = tables_[index];
  const size_t size = a.size() + b.size() - 1, length = std::bit_ceil((size - 1) / kernels_->lanes + 1);
  const auto transform = [&](std::span<const u64> coefficients) {
    AlignedVector<u64> data(length * kernels_->lanes);
    std::copy(coefficients.begin(), coefficients.end(), data.begin());
    kernels_->load(data.data(), length, table.p);
    kernels_->forward(data.data(), length, table);
    return data;
  };
  AlignedVector<u64> product = transform(a);
  kernels_->multiply_packed(product.data(), transform(b).data(), length, table);
  kernels_->inverse(product.data(), length, table);
  kernels_->store(product.data(), length, table.p, final_factor(1, table.p, length));
  return {product.data(), product.data() + size};
}

}  // namespace crible
