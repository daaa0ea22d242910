#include "arith/lane_polynomials.hpp"

#include <algorithm>
#include <bit>

#include "arith/number.hpp"
#include "arith/word.hpp"

namespace crible {
namespace {

/// Coefficients converted between two reports to the pacer.
constexpr size_t kChunk = 32;

}  // namespace

// Operands are below 8n, and a product's coefficients must stay below M / 4.
size_t LaneTransformTables::primes_for(size_t bits, size_t length) {
  return static_cast<size_t>(static_cast<double>(2 * (bits + 3) + std::countr_zero(length) + 2) /
                             Ntt::kPrimeBits) +
         1;
}

LaneTransformTables::LaneTransformTables(const LaneRing& ring, size_t max_length, Isa isa)
    : kernels_(&conversion_kernels(isa)), ntt_(isa, primes_for(ring.bits(), max_length), max_length) {
  const size_t limbs = ring.format().limbs, pieces = kernels_->pieces, primes = ntt_.tables().size();
  const unsigned width = ring.format().width, piece_bits = kernels_->piece_bits;
  const Integer n = ring.read(ring.moduli().n, 0);
  Integer all = 1, scale;
  for (const NttTable& table : ntt_.tables()) all *= table.p;
  mpz_invert(scale.mpz(), (Integer(1) << ring.radix_bits()).mpz(), n.mpz());
  scale <<= size_t{2} * width;

  LaneArray element = ring.array(1);
  const auto append_cofactor = [&](const Integer& value) {
    ring.write(element[0], 0, modulo(value * scale, n));
    for (size_t i = 0; i < limbs; ++i) cofactors_.push_back(element[0][i * ring.lanes()]);
  };
  limb_weights_.resize(limbs * primes * pieces);
  final_factors_.resize(primes * std::bit_width(max_length));
  for (size_t j = 0; j < primes; ++j) {
    const u64 p = ntt_.tables()[j].p;
    u64 weight = pow_mod(2, u64{2} * piece_bits, p);
    for (size_t i = 0; i < limbs; ++i, weight = mul_mod(weight, u64{1} << width, p)) {
      u64* to = &limb_weights_[(i * primes + j) * pieces];
      to[0] = weight & ((u64{1} << piece_bits) - 1);
      if (pieces == 2) to[1] = weight >> piece_bits;
    }
    const Integer cofactor = all / p;
    for (size_t piece = 0; piece < pieces; ++piece) append_cofactor(cofactor << (piece * piece_bits));
    reciprocals_.push_back(static_cast<u64>((u128{1} << 70) / p));
    const u64 inverse = inverse_mod(residue(cofactor, p), p);
    for (size_t length = 1; length <= max_length; length *= 2) {
      final_factors_[std::countr_zero(length) * primes + j] = ntt_.final_factor(inverse, p, length);
    }
  }
  append_cofactor(-all);
}

LanePolynomials::LanePolynomials(const LaneRing& ring, const LaneTransformTables& tables, Pacer& pacer)
    : ring_(ring),
      tables_(tables),
      pacer_(pacer),
      primes_(tables.ntt_.tables().size()),
      scratch_(4 * (tables.kernels_->pieces * primes_ + ring.format().limbs + 1) * ring.lanes()) {}

Conversion LanePolynomials::conversion(size_t length) {
  return {&ring_.moduli(),
          tables_.ntt_.tables().data(),
          primes_,
          row(length),
          tables_.limb_weights_.data(),
          tables_.cofactors_.data(),
          tables_.reciprocals_.data(),
          &tables_.final_factors_[std::countr_zero(length) * primes_],
          scratch_.data()};
}

void LanePolynomials::forward(Spectrum& to, size_t length, const u64* coefficients, size_t count,
                              const u64* leading) {
  const Conversion setup = conversion(length);
  const size_t lanes = ring_.lanes();
  to.length = length;
  for (size_t i = 0; i < count; i += kChunk) {
    const size_t part = std::min(kChunk, count - i);
    tables_.kernels_->to_residues(&to.words[i * lanes], coefficients + i * ring_.stride(), part, setup);
    pacer_.spend(part);
  }
  if (leading != nullptr) tables_.kernels_->to_residues(&to.words[count++ * lanes], leading, 1, setup);
  for (size_t j = 0; j < primes_; ++j) {
    u64* data = &to.words[j * setup.row];
    std::fill(data + count * lanes, data + length * lanes, 0);
    tables_.ntt_.kernels().forward(data, length, setup.tables[j]);
    pacer_.spend(length / 16);
  }
}

void LanePolynomials::product(u64* coefficients, Spectrum& a, const Spectrum& b, size_t first, size_t count) {
  const Conversion setup = conversion(a.length);
  for (size_t j = 0; j < primes_; ++j) {
    u64* data = &a.words[j * setup.row];
    tables_.ntt_.kernels().multiply_lanes(data, &b.words[j * setup.row], a.length, setup.tables[j]);
    tables_.ntt_.kernels().inverse(data, a.length, setup.tables[j]);
    pacer_.spend(a.length / 16);
  }
  for (size_t i = 0; i < count; i += kChunk) {
    const size_t part = std::min(kChunk, count - i);
    tables_.kernels_->from_residues(coefficients + i * ring_.stride(), &a.words[(first + i) * ring_.lanes()],
                                    part, setup);
    pacer_.spend(part);
  }
}

}  // namespace crible
