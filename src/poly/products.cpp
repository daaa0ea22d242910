#include "poly/products.hpp"

#include <mutex>

#include "arith/ntt.hpp"
#include "poly/carryless.hpp"

namespace crible {
namespace {

// Crossovers, in coefficients of the shorter factor.
constexpr size_t kKaratsubaAbove = 48;
constexpr size_t kTransformFromEachPrime = 56;
constexpr size_t kKroneckerAbove = 6;
constexpr size_t kCarrylessKaratsubaAbove = 24;  // words

size_t most_bits(std::span<const Integer> values) {
  size_t bits = 0;
  for (const Integer& value : values) bits = std::max(bits, value.bits());
  return bits;
}

// The polynomial's value at 2^(64 limbs).
Integer pack(std::span<const Integer> values, size_t limbs) {
  Integer parts[2];  // the positive and the negative coefficients
  const auto size = static_cast<mp_size_t>(values.size() * limbs);
  for (const int sign : {1, -1}) {
    if (std::ranges::none_of(values, [&](const Integer& value) { return value.sign() == sign; })) continue;
    mpz_ptr part = parts[sign < 0].mpz();
    mp_ptr to = mpz_limbs_write(part, size);
    std::fill_n(to, size, 0);
    for (const Integer& value : values) {
      if (value.sign() == sign) std::copy_n(mpz_limbs_read(value.mpz()), mpz_size(value.mpz()), to);
      to += limbs;
    }
    mpz_limbs_finish(part, size);
  }
  return std::move(parts[0] -= parts[1]);
}

struct PackedBits {
  using Element = u64;
  static u64 add(u64 a, u64 b) { return a ^ b; }
  static u64 sub(u64 a, u64 b) { return a ^ b; }
};

}  // namespace

std::vector<Integer> integer_product(std::span<const Integer> a, std::span<const Integer> b) {
  std::vector<Integer> product(a.size() + b.size() - 1);
  if (std::min(a.size(), b.size()) <= kKroneckerAbove) {
    for (size_t i = 0; i < a.size(); ++i) {
      for (size_t j = 0; j < b.size(); ++j) mpz_addmul(product[i + j].mpz(), a[i].mpz(), b[j].mpz());
    }
    return product;
  }
  const size_t limbs = (most_bits(a) + most_bits(b) + bit_length(u64{std::min(a.size(), b.size())})) / 64 + 1;
  const Integer packed = pack(a, limbs) * pack(b, limbs), base = Integer(1) << (64 * limbs);
  const mp_srcptr digits = mpz_limbs_read(packed.mpz());
  const size_t size = mpz_size(packed.mpz());
  bool borrowed = false;
  for (size_t k = 0; k < product.size(); ++k) {
    const size_t at = std::min(k * limbs, size);
    mpz_t view;
    Integer& digit = product[k] =
        Integer(mpz_roinit_n(view, digits + at, static_cast<mp_size_t>(std::min(limbs, size - at))));
    mpz_add_ui(digit.mpz(), digit.mpz(), borrowed);
    borrowed = digit.bits() >= 64 * limbs;
    if (borrowed) digit -= base;
    if (packed.sign() < 0) mpz_neg(digit.mpz(), digit.mpz());
  }
  return product;
}

std::vector<u64> carryless_product(std::span<const u64> a, std::span<const u64> b, Isa isa) {
  const CarrylessKernels& kernels = carryless_kernels(isa);
  const size_t least = isa == Isa::portable ? 3 : kCarrylessKaratsubaAbove;
  return karatsuba_product(PackedBits(), a, b, least, [&](std::span<const u64> x, std::span<const u64> y) {
    std::vector<u64> product(x.size() + y.size());
    kernels.multiply(product.data(), x.data(), x.size(), y.data(), y.size());
    return product;
  });
}

// Tables that grow with the products asked for.
class Multiplier<WordField>::Transforms {
 public:
  explicit Transforms(Isa isa) : isa_(isa) {}

  std::shared_ptr<const Ntt> at_least(size_t primes, size_t coefficients) {
    const size_t length = std::bit_ceil(coefficients / ntt_kernels(isa_).lanes + 1);
    const std::lock_guard lock(mutex_);
    if (primes > primes_ || length > length_) {
      primes_ = std::max(primes_, primes);
      length_ = std::max(length_, length);
      ntt_ = std::make_shared<const Ntt>(isa_, primes_, length_);
    }
    return ntt_;
  }

 private:
  Isa isa_;
  std::mutex mutex_;
  size_t primes_ = 0, length_ = 0;
  std::shared_ptr<const Ntt> ntt_;
};

Multiplier<WordField>::Multiplier(Isa isa) : transforms_(std::make_shared<Transforms>(isa)) {}

std::vector<u64> Multiplier<WordField>::operator()(const WordField& field, std::span<const u64> a,
                                                   std::span<const u64> b) const {
  const size_t shorter = std::min(a.size(), b.size());
  const auto leaf = [&](std::span<const u64> x, std::span<const u64> y) {
    return schoolbook_product(field, x, y);
  };
  if (shorter <= kKaratsubaAbove) return leaf(a, b);
  const double bits =
      2 * std::log2(static_cast<double>(field.modulus())) + std::log2(static_cast<double>(shorter));
  const auto primes = static_cast<size_t>(bits / Ntt::kPrimeBits) + 1;
  if (shorter < kTransformFromEachPrime * primes)
    return karatsuba_product(field, a, b, kKaratsubaAbove, leaf);

  // Garner: the product is d_0 + q_0 (d_1 + q_1 (d_2 + ...)), and each prime q_i gives the digit d_i.
  const auto ntt = transforms_->at_least(primes, a.size() + b.size());
  std::vector<std::vector<u64>> digits;
  std::vector<u64> product(a.size() + b.size() - 1);
  u64 weight = field.one();
  for (size_t i = 0; i < primes; ++i) {
    const WordField small(ntt->tables()[i].p);
    const auto reduced = [&](std::span<const u64> x) {
      std::vector<u64> copy(x.begin(), x.end());
      for (u64& value : copy) value = small.from_word(value);
      return copy;
    };
    std::vector<u64> digit = field.modulus() <= small.modulus() ? ntt->multiply(a, b, i)
                                                                : ntt->multiply(reduced(a), reduced(b), i);
    for (size_t j = 0; j < i; ++j) {
      const u64 inverse = small.inv(small.from_word(ntt->tables()[j].p));
      // The primes are so close that twice one exceeds any other.
      for (size_t k = 0; k < digit.size(); ++k)
        digit[k] = small.mul(digit[k] + 2 * small.modulus() - digits[j][k], inverse);
    }
    for (size_t k = 0; k < digit.size(); ++k) product[k] = field.add(product[k], field.mul(digit[k], weight));
    weight = field.mul(small.modulus(), weight);
    digits.push_back(std::move(digit));
  }
  return product;
}

std::vector<Integer> Multiplier<BigField>::operator()(const BigField& field, std::span<const Integer> a,
                                                      std::span<const Integer> b) const {
  std::vector<Integer> product = integer_product(a, b);
  for (Integer& value : product) value = field.from_integer(value);
  return product;
}

std::vector<Rational> Multiplier<Rationals>::operator()(const Rationals& /*field*/,
                                                        std::span<const Rational> a,
                                                        std::span<const Rational> b) const {
  const Cleared x = clear_denominators(a), y = clear_denominators(b);
  const Integer denominator = x.denominator * y.denominator;
  std::vector<Rational> product;
  for (Integer& value : integer_product(x.numerators, y.numerators))
    product.emplace_back(std::move(value), denominator);
  return product;
}

}  // namespace crible
