#include "split/fermat.hpp"

#include <array>
#include <vector>

#include "arith/number.hpp"
#include "arith/poll.hpp"
#include "split/trial.hpp"

namespace crible {
namespace {

// Each lets about half the values of a through, or fewer; together one in several million.
constexpr std::array<u32, 18> kModuli = {64, 63, 65, 11, 17, 19, 23, 29, 31,
                                         37, 41, 43, 47, 53, 59, 61, 67, 71};
constexpr u32 kLargestModulus = 71;
constexpr size_t kChunkWords = 256;

// Which of a = start, start + 1, ... make a^2 - n a square modulo m, 64 values to a word.
// The words repeat after m of them, so a chunk starting anywhere is a slice of one short list.
class SquareFilter {
 public:
  SquareFilter(u32 m, const Integer& n, const Integer& start) : m_(m) {
    std::array<bool, kLargestModulus> square{}, passes{};
    for (u32 x = 0; x <= m / 2; ++x) square[x * x % m] = true;
    const auto minus_n = static_cast<u32>(m - residue(n, m)), first = static_cast<u32>(residue(start, m));
    for (u32 i = 0; i < m; ++i) passes[i] = square[((first + i) * (first + i) + minus_n) % m];
    std::array<u64, kLargestModulus> from{};  // from[i] covers start + i ... start + i + 63
    for (u32 i = 0; i < 64; ++i) from[0] |= u64{passes[i % m]} << i;
    for (u32 i = 1; i < m; ++i) from[i] = from[i - 1] >> 1 | u64{passes[(i + 63) % m]} << 63;
    for (u32 i = 0; i < words_.size(); ++i) words_[i] = i < m ? from[64 * i % m] : words_[i - m];
  }

  void apply(u64 first_word, std::array<u64, kChunkWords>& chunk) const {
    const u64* words = words_.data() + first_word % m_;
    for (size_t i = 0; i < kChunkWords; ++i) chunk[i] &= words[i];
  }

 private:
  u32 m_;
  std::array<u64, kChunkWords + kLargestModulus> words_;
};

// If n = pq with both above the cube root, then a^2 - 4kn is a square for some k <= n^(1/3) and
// some a <= sqrt(4kn) + n^(1/6) / (4 sqrt k); and a is odd for even k, else a = k + n mod 4.
template <class Number>
std::optional<Integer> lehman_search(const Number& n, u64 cube_root, const Job& job) {
  Poll stop(job, bit_length(n));
  const u64 n_mod_4 = residue(n, 4);
  for (u64 k = 1; k <= cube_root; ++k) {
    const Number target = n * (4 * k), root = isqrt(Number(target - 1)) + 1;
    const auto reach =
        static_cast<u64>(std::sqrt(static_cast<double>(cube_root) / static_cast<double>(k)) / 4);
    const u64 step = k % 2 == 0 ? 2 : 4, wanted = k % 2 == 0 ? 1 : k + n_mod_4;
    if (stop(1 + reach)) return std::nullopt;
    for (u64 offset = (wanted - residue(root, 4)) % step; offset <= reach; offset += step) {
      const Number a = root + offset;
      const auto b = exact_sqrt(Number(a * a - target));
      if (!b) continue;
      Integer divisor = gcd(to_integer(Number(a + *b)), to_integer(n));
      if (divisor != 1 && divisor != to_integer(n)) return divisor;
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<Integer> fermat(const Integer& n, u64 steps, const Job& job) {
  const Integer start = isqrt(n - 1) + 1;
  std::vector<SquareFilter> filters;
  filters.reserve(kModuli.size());
  for (const u32 m : kModuli) filters.emplace_back(m, n, start);
  Poll stop(job, n.bits());
  std::array<u64, kChunkWords> chunk;
  for (u64 word = 0; word <= steps / 64 && !job.stopped(); word += kChunkWords) {
    chunk.fill(~u64{0});
    for (const SquareFilter& filter : filters) filter.apply(word, chunk);
    for (size_t i = 0; i < kChunkWords; ++i) {
      for (u64 left = chunk[i]; left != 0; left &= left - 1) {
        const Integer a = start + (64 * (word + i) + trailing_zeros(left));
        if (const auto b = exact_sqrt(a * a - n)) return a - *b == 1 ? std::nullopt : std::optional(a - *b);
        if (stop()) return std::nullopt;
      }
    }
  }
  return std::nullopt;
}

std::optional<Integer> lehman(const Integer& n, const Job& job) {
  const u64 cube_root = std::min(iroot(n, 3) + 1, Integer(u64{1} << 61)).to_u64();
  // Lehman's theorem needs n > 21; below that, primes to 3 do.
  for (u64 from = 3, end = std::max<u64>(cube_root, 3) + 1; from < end;) {
    Integer rest = n;
    const TrialResult trial = trial_divide(rest, from, std::min(end, 64 * from), job);
    if (!trial.factors.empty()) return Integer(trial.factors[0].prime);
    if (job.stopped()) return std::nullopt;
    from = trial.reached;
  }
  return n.bits() <= 93 ? lehman_search(narrow<u128>(n), cube_root, job) : lehman_search(n, cube_root, job);
}

}  // namespace crible
