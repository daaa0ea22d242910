#include "relations/large_primes.hpp"

#include <algorithm>

#include "relations/filter.hpp"

namespace crible {
namespace {

// A prime that would take more relations than this to cancel stays as a column of the matrix.
constexpr size_t kLongestChain = 16;

// Breadth-first peeling. A prime is settled once some relation has it as its only unsettled prime:
// that relation and the chains of its other primes form the chain that cancels it. A relation whose
// primes are all settled closes a combination. When nothing is left to peel, the commonest unsettled
// prime is settled with an empty chain.
class Peeling {
 public:
  explicit Peeling(const SparseF2& incidence)
      : incidence_(incidence),
        uses_(incidence.transposed()),
        open_(incidence.rows()),
        chain_of_(uses_.rows(), kNone) {
    for (u32 r = 0; r < incidence.rows(); ++r) {
      open_[r] = static_cast<u8>(incidence.row(r).size());
      if (open_[r] <= 1) queue_.push_back(r);
    }
  }

  SparseF2 run() {
    drain();
    const std::vector<u32> order = uses_.rows_by_weight();
    for (auto prime = order.rbegin(); prime != order.rend() && !uses_.row(*prime).empty(); ++prime) {
      if (chain_of_[*prime] != kNone) continue;
      settle(*prime, {});
      drain();
    }
    return std::move(closed_);
  }

 private:
  static constexpr u32 kNone = ~u32{0};

  void settle(u32 prime, std::span<const u32> chain) {
    chain_of_[prime] = static_cast<u32>(chains_.rows());
    chains_.add_row(chain);
    for (const u32 r : uses_.row(prime)) {
      if (--open_[r] == 1) queue_.push_back(r);
    }
  }

  void drain() {
    for (; next_ < queue_.size(); ++next_) {
      const u32 r = queue_[next_];
      u32 unsettled = kNone;
      sum_.assign(1, r);
      for (const u32 prime : incidence_.row(r)) {
        if (chain_of_[prime] == kNone) {
          unsettled = prime;
        } else {
          const auto chain = chains_.row(chain_of_[prime]);
          sum_.insert(sum_.end(), chain.begin(), chain.end());
        }
      }
      keep_odd(sum_);
      const bool extends = unsettled != kNone && sum_.size() <= kLongestChain;
      if (!extends) closed_.add_row(sum_);
      if (unsettled != kNone)
        settle(unsettled, extends ? std::span<const u32>(sum_) : std::span<const u32>());
    }
  }

  const SparseF2& incidence_;
  SparseF2 uses_;
  std::vector<u8> open_;  // unsettled primes of each relation
  std::vector<u32> chain_of_, queue_, sum_;
  size_t next_ = 0;
  SparseF2 chains_{incidence_.rows()}, closed_{incidence_.rows()};
};

}  // namespace

u32 LargePrimeGraph::find(u32 vertex) {
  while (parent_[vertex] != vertex) vertex = parent_[vertex] = parent_[parent_[vertex]];
  return vertex;
}

void LargePrimeGraph::add(const LargePrimes& primes) {
  std::array<u32, 3> row{};
  size_t count = 0;
  for (const u32 prime : primes) {
    if (prime == 1) continue;
    const auto [number, is_new] = numbers_.insert(prime);
    if (is_new) {
      parent_.push_back(number + 1);
      incidence_.add_columns(1);
    }
    auto* const twin = std::find(row.begin(), row.begin() + count, number);
    if (twin == row.begin() + count) {
      row[count++] = number;
    } else {
      *twin = row[--count];
    }
  }
  incidence_.add_row({row.data(), count});
  if (count == 3) return;
  const u32 a = find(count > 0 ? row[0] + 1 : 0), b = find(count > 1 ? row[1] + 1 : 0);
  closed_ += a == b;
  parent_[std::max(a, b)] = std::min(a, b);
}

void LargePrimeGraph::recount() { recounted_ = std::max<i64>(0, remove_singletons(incidence_).excess()); }

LargePrimeGraph::Combinations LargePrimeGraph::combine() const {
  const Core core = remove_singletons(incidence_);
  SparseF2 incidence(core.columns);
  std::vector<u32> row;
  Numbering<u32> in_core, left_over;
  for (const u32 r : core.rows) {
    row.clear();
    for (const u32 prime : incidence_.row(r)) row.push_back(in_core.insert(prime + 1).first);
    incidence.add_row(row);
  }

  const SparseF2 closed = Peeling(incidence).run();
  Combinations result{SparseF2(relations()), SparseF2()};
  for (size_t i = 0; i < closed.rows(); ++i) {
    row.clear();
    for (const u32 r : closed.row(i)) row.insert(row.end(), incidence.row(r).begin(), incidence.row(r).end());
    keep_odd(row);
    for (u32& prime : row) prime = left_over.insert(prime + 1).first;
    result.leftover.add_columns(left_over.size() - result.leftover.columns());
    result.leftover.add_row(row);
    row.clear();
    for (const u32 r : closed.row(i)) row.push_back(core.rows[r]);
    result.members.add_row(row);
  }
  return result;
}

}  // namespace crible
