#include "qs/collection.hpp"

#include <algorithm>

#include "qs/square_root.hpp"
#include "relations/filter.hpp"

namespace crible::qs {
namespace {

constexpr u32 kSignColumn = 0, kTwoColumn = 1, kFirstPrimeColumn = 2;
constexpr size_t kRowsPerTask = 4096;

// Collects the columns that are added an odd number of times.
class Parities {
 public:
  explicit Parities(size_t columns) : odd_(columns) {}

  void add(u32 column) {
    odd_[column] ^= 1;
    touched_.push_back(column);
  }
  void move_to(SparseF2& matrix) {
    size_t kept = 0;
    for (const u32 column : touched_) {
      touched_[kept] = column;
      kept += std::exchange(odd_[column], 0);
    }
    matrix.add_row({touched_.data(), kept});
    touched_.clear();
  }

 private:
  std::vector<u8> odd_;
  std::vector<u32> touched_;
};

}  // namespace

size_t Collection::add(Harvest harvest) {
  const size_t before = relations();
  for (u32 i = 0; i < harvest.relations.size(); ++i) {
    const Relation& relation = harvest.relations[i];
    if (!seen_.insert(relation.fingerprint).second) continue;
    where_.push_back({static_cast<u32>(harvests_.size()), i});
    graph_.add(relation.large);
    const auto unused = std::ranges::count(relation.large, 1);
    full_ += unused == 3;
    has_triples_ |= unused == 0;
  }
  if (relations() > before) harvests_.push_back(std::move(harvest));
  if (has_triples_ && relations() >= next_recount_) {
    graph_.recount();
    // Near the end the cycles grow as about the sixth power of the relations.
    const double done = static_cast<double>(cycles()) / static_cast<double>(base_.primes.size());
    next_recount_ = static_cast<size_t>(static_cast<double>(relations()) *
                                        (1 + std::max(0.005, (1 - done) * (1 - done) / 3)));
  }
  return relations() - before;
}

SparseF2 Collection::exponent_matrix(const LargePrimeGraph::Combinations& combinations,
                                     const Job& job) const {
  const auto first_large = static_cast<u32>(kFirstPrimeColumn + base_.primes.size());
  const size_t rows = combinations.members.rows(), columns = first_large + combinations.leftover.columns();
  std::vector<SparseF2> parts(rows / kRowsPerTask + 1, SparseF2(columns));
  parallel_for(job.threads(), parts.size(), [&](size_t task) {
    Parities parities(columns);
    for (size_t i = task * kRowsPerTask; i < std::min(rows, (task + 1) * kRowsPerTask); ++i) {
      for (const u32 member : combinations.members.row(i)) {
        const Harvest& harvest = harvests_[where_[member].harvest];
        const Relation& relation = harvest.relations[where_[member].index];
        if (relation.negative) parities.add(kSignColumn);
        if (relation.twos % 2 != 0) parities.add(kTwoColumn);
        for (const u32 place : harvest.a_factors) parities.add(kFirstPrimeColumn + place);
        for (const u32 place : harvest.places_of(relation)) parities.add(kFirstPrimeColumn + place);
      }
      for (const u32 prime : combinations.leftover.row(i)) parities.add(first_large + prime);
      parities.move_to(parts[task]);
    }
  });
  for (size_t task = 1; task < parts.size(); ++task) {
    for (size_t i = 0; i < parts[task].rows(); ++i) parts[0].add_row(parts[task].row(i));
  }
  return std::move(parts[0]);
}

Collection::Outcome Collection::solve(const Job& job) const {
  const auto combinations = graph_.combine();
  if (job.stopped()) return {{base_.n}};
  const SparseF2 matrix = exponent_matrix(combinations, job);
  const Core core = remove_singletons(matrix);
  if (core.excess() < kWantedExcess / 2)
    return {{base_.n}, static_cast<size_t>(kWantedExcess - core.excess())};
  const Dependencies dependencies = find_dependencies(matrix, core, job);

  std::vector<u64> uses(relations());
  for (size_t i = 0; i < matrix.rows(); ++i) {
    for (const u32 member : combinations.members.row(i)) uses[member] ^= dependencies.rows[i];
  }
  std::vector<UsedRelation> used;
  for (size_t i = 0; i < uses.size(); ++i) {
    const Harvest& harvest = harvests_[where_[i].harvest];
    if (uses[i] != 0) used.push_back({&harvest, &harvest.relations[where_[i].index], uses[i]});
  }
  return {split_by_squares(base_, used, dependencies.count, job)};
}

}  // namespace crible::qs
